"""The benchmarks of solving and of SAT search print the rows that they say. Their times are not judged."""

import json
import shutil
import subprocess
import sys

from support.tools import ROOT

import resqu


def printed(name, *words):
    command = [sys.executable, ROOT / "scripts" / f"benchmark-{name}", *words]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return [line[2:-2].split(" | ") for line in lines if line.startswith("| ")][1:], lines[-1]


def test_reach_counts_what_each_tool_finishes(tmp_path, monkeypatch):
    (folder := tmp_path / "set").mkdir()
    for name in ("arbiter", "example-2"):
        shutil.copy(ROOT / "proofs" / f"{name}.qdimacs", folder)
    (peer := tmp_path / "cadet").write_text('#!/bin/sh\ncase "$3" in *arbiter*) exit 10;; esac\n')
    peer.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    options = ["--timeout", "60", "--times", tmp_path / "times.json", "--plot", tmp_path / "cactus.png"]
    rows, summary = printed("reach", folder, "--peer", "cadet", *options)
    assert [row[:2] for row in rows] == [["arbiter", "true"], ["example-2", "false"]]
    assert summary == "Of 2: resqu 2, cadet 1"
    assert len(json.loads((tmp_path / "times.json").read_text())["solve on set"]["resqu"]) == 2
    assert (tmp_path / "cactus.png").read_bytes().startswith(b"\x89PNG")


def test_arithmetic_has_gates_for_each_specification():
    rows, _ = printed("arithmetic", "--bits", "96", "--timeout", "60")
    assert [(row[0].split(":")[0], int(row[3]) > 0) for row in rows] == [
        (name, True) for name in ("adder", "subtractor", "comparator")
    ]


def test_search_counts_a_time_out_twice(tmp_path):
    formula = shutil.copy(ROOT / "proofs" / "kbkf-10.qdimacs", tmp_path)
    resqu.certify(formula, proof=ROOT / "proofs" / "kbkf-10.qrp", outputs=tmp_path / "kbkf-10.aig")
    (baseline := tmp_path / "slow").write_text("#!/bin/sh\nsleep 60\n")
    baseline.chmod(0o755)
    [(name, theirs, ours, ratio)], summary = printed(
        "search", tmp_path, "--baseline", baseline, "--timeout", "4"
    )
    assert (name, theirs, round(float(ours) * float(ratio))) == ("kbkf-10", "-", 8)
    assert summary.startswith("Of 1: the baseline 0, resqu 1.")
