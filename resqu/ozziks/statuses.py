"""The exit statuses of ozziKs. A shell sees the negative ones as 255, 254 and 253."""

VALID, INVALID, TIMEOUT = 10, 20, 30
FAILED = -1
BAD_USAGE = NOT_FOUND = -2
BAD_BATCH_USAGE = -3
BAD_EXPRESSION = 6
"""0 to 5 are the values of a direct expression."""
MOST_COUNTED = 252
"""A batch returns a count, and a higher one would read as an error or wrap round to 0."""
