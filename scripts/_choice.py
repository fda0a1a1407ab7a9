"""Picks what `scripts/benchmark NAME` or `scripts/experiment NAME` runs."""

import sys
from pathlib import Path


def chosen(script, names):
    """Takes the name off the command line. A link called `SCRIPT-NAME` chooses it too."""
    name = Path(sys.argv[0]).name.removeprefix(f"{script}-")
    if name not in names and sys.argv[1:] and sys.argv[1] in names:
        name = sys.argv.pop(1)
    return name if name in names else None
