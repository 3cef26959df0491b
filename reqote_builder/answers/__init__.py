"""Reading what comes back, and matching it to what was sent."""
