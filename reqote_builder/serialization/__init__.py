"""The dict form of a request, ready for JSON."""
