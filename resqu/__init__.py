"""Turns a QBF solver's proof into the winning strategy.

The names in `__all__` are the whole public API; every module below is private. Each name is imported
when first used, so that a command pays only for what it needs.
"""

from __future__ import annotations

__version__ = "0.1.0"
