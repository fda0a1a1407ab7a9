"""Each experiment writes its table and its plot. Its times are never judged here."""

import subprocess
import sys

import pytest
from support.tools import ROOT, need, rows

from resqu import certify, generate

pytestmark = pytest.mark.slow

pytest.importorskip("matplotlib")


def experiment(name, folder, *options):
    command = [sys.executable, ROOT / "scripts" / f"experiment-{name}", "--output", folder, *options]
    printed = subprocess.check_output(command, text=True)
    assert (folder / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    return rows(folder / f"{name}.tsv"), printed


def test_kbkf_has_a_row_for_each_proof_and_size(tmp_path):
    need("depqbf")
    table, printed = experiment("kbkf", tmp_path, "--sizes", "10")
    assert [(row["proof"], row["t"]) for row in table] == [("plain", "10"), ("long-distance", "10")]
    assert int(table[0]["steps"]) > 2**10 > int(table[1]["steps"])
    assert "| 0.1 / 0.1 / 0.1 | 3,100 / 1,600 |" in printed


def test_long_distance_compares_the_formulas_of_a_folder(tmp_path):
    need("depqbf")
    (tmp_path / "k.qdimacs").write_text((formula := generate("kbkf", 4)).to_qdimacs())
    (tmp_path / "junk.qdimacs").write_text("junk")
    (junk, row), printed = experiment("long-distance", tmp_path, tmp_path)
    assert int(row["plain gates"]) == certify(formula, long_distance=False).certificate.gates
    assert int(row["long-distance gates"]) == certify(formula).certificate.gates
    assert (junk["plain status"], junk["plain gates"]) == ("error", "")
    assert "| with merges | 1 | 1 | 1 | 0 |" in printed


def test_qshifter_has_the_manuals_sizes(tmp_path):
    [row], _ = experiment("qshifter", tmp_path, "--sizes", "3")
    assert [row[name] for name in ("variables", "clauses", "nodes", "outcome")] == [
        "19",
        "128",
        "33",
        "VALID",
    ]
