"""Shows the reference engine's work."""
