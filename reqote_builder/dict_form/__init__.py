"""Requests as plain dicts, the form that JSON stores."""
