"""Turns a QBF, or a solver's proof of it, into the winning strategy as a validated circuit.

The names in `__all__` are the whole public API; every module below is private. `__init__.pyi` lists them,
and each is imported when first used, so that a command pays only for what it needs.
"""

import importlib as _importlib


def _homes() -> dict[str, str]:
    with open(f"{__file__}i") as stub:
        return {words[3]: words[1] for words in map(str.split, stub) if words[:1] == ["from"]}


def __getattr__(name: str) -> object:
    if name == "__all__":
        return sorted(_homes().keys() - {"__version__"})
    if name not in _homes():
        raise AttributeError(f"module 'resqu' has no attribute {name!r}")
    return globals().setdefault(name, getattr(_importlib.import_module(_homes()[name]), name))


def __dir__() -> list[str]:
    return sorted(_homes())
