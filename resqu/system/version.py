"""The version of resqu."""

__version__ = "1.0.0"
