"""Sending each request once. `verdicts.py` has the rules.

Nothing here prints, or knows a flag of the command.
"""
