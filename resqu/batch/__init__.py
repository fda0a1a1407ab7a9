"""Many instances, and their reports."""
