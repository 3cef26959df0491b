"""Checking given values. A check takes a `Given` and returns the value to write."""
