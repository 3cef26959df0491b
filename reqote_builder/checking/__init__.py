"""Checking a REQOTE file against its guide and handbook, as its receiver would."""
