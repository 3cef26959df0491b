"""Each message guide (MIG) as data, and the code that writes and checks by it."""
