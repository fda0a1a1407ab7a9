"""The version of resqu."""

__version__ = "0.1.0"
