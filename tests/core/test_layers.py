"""The core's folders include only downwards, and the trusted one stands alone."""

import graphlib
import re

import pytest
from support.tools import ROOT

CORE = ROOT / "resqu" / "_core"

# What each folder may include besides itself.
BELOW = {
    "util": set(),
    "aig": {"util"},
    "trusted": {"util", "aig"},
    "gates": {"util", "aig"},
    "learn": {"util", "aig"},
    "abstraction": {"util", "aig", "trusted"},
    "shrink": {"util", "aig", "trusted"},
    "qdimacs": {"util"},
    "qcir": {"util", "aig"},
    "netlist": {"util", "aig"},
    "simplify": {"util"},
    "interpolate": {"util", "aig"},
    "evidence": {"util", "aig", "trusted", "interpolate"},
    "trace": {"util"},
    "calculus": {"util", "aig", "trace"},
    "extract": {"util", "aig", "trace", "calculus"},
    "hints": {"util", "aig", "trace", "calculus", "extract", "trusted"},
}
BELOW["bindings"] = set(BELOW)

INCLUDES = {
    path.relative_to(CORE).as_posix(): re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', path.read_text(), re.M)
    for path in CORE.rglob("*.[ch]pp")
}


def folder_of(name):
    return name.rpartition("/")[0]


def test_every_file_lies_in_a_known_folder():
    assert set(map(folder_of, INCLUDES)) == set(BELOW)


@pytest.mark.parametrize("folder", BELOW)
def test_a_folder_includes_only_those_below_it(folder):
    names = {name for file in INCLUDES if folder_of(file) == folder for name in INCLUDES[file]}
    assert {folder_of(name) for name in names if name.endswith("pp")} <= {folder, *BELOW[folder]}
    assert folder == "bindings" or not any(name.startswith(("nanobind/", "Python.h")) for name in names)


@pytest.mark.parametrize("graph", [BELOW, INCLUDES], ids=["folders", "files"])
def test_there_is_no_cycle(graph):
    assert set(graphlib.TopologicalSorter(graph).static_order()) >= set(graph)
