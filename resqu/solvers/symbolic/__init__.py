"""The solver on BDDs, and its inference log."""
