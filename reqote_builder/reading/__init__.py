"""Reading and checking REQOTE files as their receiver would."""
