"""The benchmarks of solving and of SAT search print the rows that they say. Their times are not judged."""

import json
import re
import shutil
import subprocess
import sys

import pytest
from support.tools import ROOT

import resqu

pytestmark = pytest.mark.slow


def printed(name, *words):
    command = [sys.executable, ROOT / "scripts" / "benchmark", name, *words]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    summary = next((line for line in lines if line.startswith("Of ")), None)
    return [line[2:-2].split(" | ") for line in lines if line.startswith("| ")][1:], summary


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


def test_reach_gives_the_plain_ratio_of_times_beside_the_pace(tmp_path):
    (folder := tmp_path / "set").mkdir()
    shutil.copy(ROOT / "proofs" / "arbiter.qdimacs", folder)
    (table := tmp_path / "peer.tsv").write_text("file\tpeer_seconds\tpeer_gates\narbiter.qdimacs\t0.01\t\n")
    command = [sys.executable, ROOT / "scripts" / "benchmark", "reach", folder, "--peer", "cadet"]
    command += ["--table", table, "--timeout", "60"]
    done = subprocess.run(command, capture_output=True, text=True, check=True, env={"PATH": ""})
    plain, pace = map(float, re.findall(r"geometric mean ([^,]+)", done.stdout))
    assert plain / pace == pytest.approx(0.06 / 0.01, rel=0.02)


def test_reach_repeats_only_the_runs_that_had_too_little_time(tmp_path, monkeypatch):
    (folder := tmp_path / "set").mkdir()
    shutil.copy(ROOT / "proofs" / "arbiter.qdimacs", folder)
    for peer, status in (("cadet", 1), ("depqbf6", 10)):
        (tmp_path / peer).write_text(f"#!/bin/sh\necho {peer} >> '{tmp_path}/calls'; exit {status}\n")
        (tmp_path / peer).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    options = [folder, "--peer", "cadet", "--peer", "depqbf6", "--runs", tmp_path / "runs.json"]
    for seconds in ("60", "60", "90"):
        _, summary = printed("reach", *options, "--timeout", seconds)
        assert summary == "Of 1: resqu 1, cadet 0, depqbf6 1, peers together 1"
    assert (tmp_path / "calls").read_text().split() == ["cadet", "depqbf6", "cadet"]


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


def test_words_gives_the_answer_of_a_game():
    [row], _ = printed("words", "--only", "of 5", "--seconds", "60")
    assert row[:2] == ["take 1 to 3 of 5", "true"] and float(row[2]) > 0 and float(row[4]) > 0
