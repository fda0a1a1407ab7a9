"""Literal bases and their compilers. Private: import from ``resqu`` itself."""
