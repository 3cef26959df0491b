"""Bytes in and out: encodings, limits, and writing a file safely."""
