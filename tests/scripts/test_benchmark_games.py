"""The benchmark of games, on two tiny ones."""

import shutil
import subprocess
import sys

import pytest
from support.tools import CASES, ROOT


@pytest.mark.slow
def test_it_counts_the_answers_and_compares_the_gates_with_the_record(tmp_path):
    (folder := tmp_path / "games").mkdir()
    for name in ("follow.aag", "foresee.aag"):
        shutil.copy(CASES / name, folder)
    rows = ["file family answer record_gates", "follow.aag toy true 1", "foresee.aag toy false "]
    (tmp_path / "games.tsv").write_text("\n".join(rows).replace(" ", "\t"))
    command = [sys.executable, ROOT / "scripts" / "benchmark", "games", folder, "--timeout=100"]
    summary = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[-1]
    assert summary.startswith("| all | 2 | 2 |") and "| 0.500 |" in summary
