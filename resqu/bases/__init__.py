"""Literal bases and their compilers."""
