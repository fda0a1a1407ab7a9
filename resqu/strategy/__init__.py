"""A strategy as it is found, with the hints that came with it."""
