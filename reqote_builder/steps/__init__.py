"""From the values that steps were given to checked values and problems."""
