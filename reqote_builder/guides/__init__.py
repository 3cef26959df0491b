"""Each message guide (MIG) and each edition as data. Nothing here checks."""
