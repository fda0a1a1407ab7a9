"""The door to code that is loaded on first use: slow libraries, and what a table's row names.

Together the libraries take over a second to import, and a small run of `resqu extract` needs none.
"""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["aiger", "copy", "json", "load", "networkx", "pickle", "pysat_card", "pysat_solvers", "pysolvers"]
__all__ += ["shutil", "subprocess", "tempfile", "tqdm", "urllib_parse"]


def load(location: str) -> Any:
    """The module ``package.module``, or the member ``package.module:name``."""
    module, _, name = location.partition(":")
    loaded = importlib.import_module(module)
    return getattr(loaded, name) if name else loaded


class _Library:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, member: str) -> Any:
        return getattr(load(self._name), member)


if TYPE_CHECKING:
    import copy
    import json
    import pickle
    import shutil
    import subprocess
    import tempfile
    from urllib import parse as urllib_parse

    import aiger
    import networkx
    import pysolvers
    import tqdm
    from pysat import card as pysat_card
    from pysat import solvers as pysat_solvers
else:
    json, pickle, shutil = _Library("json"), _Library("pickle"), _Library("shutil")
    subprocess, tempfile = _Library("subprocess"), _Library("tempfile")
    copy, urllib_parse = _Library("copy"), _Library("urllib.parse")
    aiger, networkx, tqdm = _Library("aiger"), _Library("networkx"), _Library("tqdm")
    pysat_card, pysat_solvers = _Library("pysat.card"), _Library("pysat.solvers")
    pysolvers = _Library("pysolvers")
