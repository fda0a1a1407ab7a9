"""Modules that are imported on first use, since a small run would otherwise spend most of its time on them.

A file names such modules twice. The first form is for mypy and for the check of the layers:

    if TYPE_CHECKING:
        from resqu.formats import blif, verilog
    else:
        blif, verilog = deferred("resqu.formats", "blif", "verilog")
"""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["Deferred", "aiger", "dataclasses", "deferred", "inspect", "json", "networkx", "pickle", "shutil"]
__all__ += ["subprocess", "tempfile", "tqdm"]


class Deferred:
    def __init__(self, name: str) -> None:
        self._name = name

    @property
    def __doc__(self) -> str | None:  # type: ignore[override]
        return importlib.import_module(self._name).__doc__

    def __getattr__(self, member: str) -> Any:
        return getattr(importlib.import_module(self._name), member)


def deferred(package: str, *modules: str) -> list[Deferred]:
    return [Deferred(f"{package}.{module}") for module in modules]


if TYPE_CHECKING:
    import dataclasses
    import inspect
    import json
    import pickle
    import shutil
    import subprocess
    import tempfile

    import aiger
    import networkx
    import tqdm
else:
    inspect, json, pickle, shutil = map(Deferred, ("inspect", "json", "pickle", "shutil"))
    dataclasses, subprocess, tempfile = map(Deferred, ("dataclasses", "subprocess", "tempfile"))
    aiger, networkx, tqdm = map(Deferred, ("aiger", "networkx", "tqdm"))
