"""Prefix and matrix, QDIMACS, generated families. Private: import from ``resqu`` itself."""
