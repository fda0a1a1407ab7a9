"""Each experiment prints its figures beside the paper's. Its times are never judged here."""

import subprocess
import sys

import pytest
from support.tools import ROOT, need

from resqu import certify, generate

pytestmark = pytest.mark.slow

pytest.importorskip("matplotlib")


def experiment(name, *options):
    """The rows of the printed table, as dictionaries."""
    printed = subprocess.check_output(
        [sys.executable, ROOT / "scripts" / f"experiment-{name}", *options], text=True
    )
    header, *lines = (line[2:-2].split(" | ") for line in printed.splitlines() if line.startswith("| "))
    return [dict(zip(header, line, strict=True)) for line in lines]


def test_kbkf_has_a_row_for_each_proof_and_size(tmp_path):
    need("depqbf")
    plain, merged = experiment("kbkf", "--output", tmp_path, "--sizes", "10")
    assert int(plain["steps"].replace(",", "")) > 2**10 > int(merged["steps"])
    assert (plain["paper: times"], plain["paper: gates, depth"]) == ("0.1 / 0.1 / 0.1", "3,100 / 1,600")


def test_long_distance_compares_the_formulas_of_a_folder(tmp_path):
    need("depqbf")
    (tmp_path / "k.qdimacs").write_text((formula := generate("kbkf", 4)).to_qdimacs())
    (tmp_path / "junk.qdimacs").write_text("junk")
    without, merged, _ = experiment("long-distance", tmp_path)
    gates = [certify(formula, long_distance=choice).certificate.gates + 1 for choice in (True, False)]
    assert (without["certified both ways"], merged["certified both ways"]) == ("0", "1")
    assert float(merged["ratio of gates"]) == pytest.approx(gates[0] / gates[1], rel=0.01)


def test_qshifter_has_the_manuals_sizes():
    [row] = experiment("qshifter", "--sizes", "3")
    assert (row["variables"], row["clauses"], row["outcome"]) == ("19", "128", "VALID")
    assert row["nodes"] == row["manual: nodes"] == "33"
