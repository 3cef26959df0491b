"""Accepting and declining a quote."""
