"""scripts/benchmark simplify prints the rows that it says. Its times are not judged."""

import subprocess
import sys

import pytest
from support.tools import ROOT

from resqu import generate

pytestmark = pytest.mark.slow


def table(*words):
    command = [sys.executable, ROOT / "scripts" / "benchmark-simplify", *words]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return [line[2:-2].split(" | ") for line in lines if line.startswith("| ")][1:]


def test_growth_has_a_row_for_each_family():
    assert [row[:2] for row in table("300")] == [
        [name, "300"] for name in ("circuit", "alternations", "noise")
    ]


def test_ablation_names_what_a_technique_is_needed_for(tmp_path):
    (tmp_path / "parity.qdimacs").write_text(generate("parity", 20).to_qdimacs())
    rows = {row[0]: row[1:3] for row in table("--ablate", tmp_path)}
    assert (rows["nothing"], rows["expansion"]) == (["1", ""], ["0", "parity"])
