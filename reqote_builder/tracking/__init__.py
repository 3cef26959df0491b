"""All that needs more than one file: what was sent, matching, deadlines and states."""
