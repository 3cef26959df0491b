"""Facts of the German energy market: identifiers, time and products."""
