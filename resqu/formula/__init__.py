"""Prefix and matrix, and generated families."""
