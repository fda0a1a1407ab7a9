"""Games against a strategy."""
