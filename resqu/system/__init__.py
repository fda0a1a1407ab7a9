"""Files, processes, limits, errors and progress."""
