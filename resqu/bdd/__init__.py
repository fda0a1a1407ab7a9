"""A strategy as a forest of BDDs, and the door to dd."""
