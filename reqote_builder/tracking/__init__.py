"""Following what was sent to its end. `states.py` explains the whole."""
