"""The two extraction engines."""
