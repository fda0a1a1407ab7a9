"""Tells whether a command's input is small enough for it to run without a supervisor."""

import argparse
import os

from resqu import tuning
from resqu.cli.netlist_options import netlist_options
from resqu.formats.sniff import kind_of
from resqu.formats.table import format_for
from resqu.system.input import open_input

_SLOW_KINDS = ("qlog", "verilog")  # they need BDDs or Yosys


def is_small(arguments: argparse.Namespace, *inputs: str | None) -> bool:
    """A pipe never is, since it cannot be read a second time."""
    paths = [path for path in inputs if path is not None]
    if arguments.optimize or any(netlist_options(arguments)) or "-" in paths:
        return False
    if any(format_for(path).form == "bdd" for path in arguments.outputs):
        return False
    if not all(os.path.isfile(path) and os.path.getsize(path) <= tuning.EASY_BYTES for path in paths):
        return False
    files = map(open_input, paths)
    return all(len(file.data) <= tuning.EASY_BYTES and kind_of(file) not in _SLOW_KINDS for file in files)
