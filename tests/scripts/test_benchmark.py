"""scripts/benchmark runs and measures what it says. Its figures are never judged here."""

import os
import runpy
import shlex
import shutil
import subprocess
import sys

import pytest
from support.strategies import beats_leaves
from support.tools import PROOFS, RESQU, ROOT, need
from support.traces import Trace

from resqu import certify, validate
from resqu.cli.main import COMMANDS
from resqu.extraction.reference.walk import walk
from resqu.pipeline.extract import extract
from resqu.pipeline.proofs import read_proof

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("merges", [False, True], ids=["plain", "with merges"])
def test_a_generated_trace_is_a_proof_that_uses_every_step(merges, tmp_path):
    write_trace = runpy.run_path(str(ROOT / "scripts" / "benchmarks" / "synthetic.py"))["write_trace"]
    path = tmp_path / "generated.qrp"
    with path.open("wb") as file:
        steps = write_trace(file, 50_000, merges=merges)
    assert 50_000 <= path.stat().st_size < 60_000
    vertices, _ = walk(read_proof(path))
    assert len(vertices) == steps
    assert any(vertex.merges for vertex in vertices) == merges
    assert beats_leaves(extract(path), Trace.parse(path.read_bytes()).leaves())


def benchmark(folder, resqu, *options):
    """Runs the script on one formula, with a shell script in place of the installed command."""
    need("depqbf")
    shutil.copy(PROOFS / "manual.qdimacs", folder)
    (folder / "resqu").write_text(f"#!/bin/sh\n{resqu}\n")
    (folder / "resqu").chmod(0o755)
    command = [sys.executable, ROOT / "scripts" / "benchmark", folder, "--resqu", folder / "resqu", *options]
    return subprocess.run([*command, "--repeats=1"], capture_output=True, text=True, check=False)


def row(result, label):
    [line] = (line for line in result.stdout.splitlines() if line.startswith(f"| {label} |"))
    return [cell.strip() for cell in line.split("|")[2:-1]]


def test_tables_have_a_row_for_each_input_and_traces_are_kept(tmp_path):
    parts = [f"--part={name}" for name in ("extract", "variants", "validate", "kbkf", "scale")]
    options = ["--kbkf=3", "--gigabytes=0.0001", "--traces", tmp_path / "traces"]
    result = benchmark(tmp_path, f'exec {shlex.join(RESQU)} "$@"', *parts, *options)
    assert result.returncode == 0, result.stdout + result.stderr
    assert result.stdout.count("\n## ") == 7
    assert result.stdout.count("\n| manual | ") == 4
    assert {"manual.qrp", "manual.bqrp"} <= set(os.listdir(tmp_path / "traces"))


def test_certify_is_set_against_depqbf_and_an_allowance(tmp_path):
    result = benchmark(tmp_path, f'exec {shlex.join(RESQU)} "$@"', "--part=certify")
    assert result.returncode == 0, result.stdout + result.stderr
    alone, whole, share = map(float, row(result, "manual"))
    assert share == pytest.approx(whole / (alone + 0.15), rel=0.02)
    assert float(row(result, "geometric mean")[-1]) == float(row(result, "largest")[-1]) == share


@pytest.mark.parametrize(("resqu", "why"), [("exit 1", "exit status 1"), ("sleep 60", "not done in 2 s")])
def test_a_failed_run_gives_no_figure(resqu, why, tmp_path):
    result = benchmark(tmp_path, resqu, "--part=extract", "--timeout=2")
    assert result.returncode == 1
    assert f"- manual, resqu: {why}" in result.stdout
    assert "| manual | 0.000356 | - |" in result.stdout


@pytest.mark.parametrize("shape", ["wide", "long", "gate"])
def test_a_shape_has_a_winning_circuit_and_a_proof(shape, tmp_path):
    runpy.run_path(str(ROOT / "scripts" / "benchmarks" / "shapes.py"))["write_shape"](tmp_path, shape, 4)
    verdict = validate(tmp_path / "true.qdimacs", tmp_path / "true.aag")
    assert verdict and verdict.answer is True
    assert certify(tmp_path / "false.qdimacs", proof=tmp_path / "false.qrp").answer is False


def test_growth_runs_the_commands_on_each_input(tmp_path):
    result = benchmark(tmp_path, f'echo "$1" >> {tmp_path}/commands', "--part=growth", "--growth", "2", "3")
    assert result.returncode == 0 and "## Growth from n = 3 to 30" in result.stdout, result.stderr
    commands = (tmp_path / "commands").read_text().split()
    assert {"check", "certify", "validate"} < set(commands) <= set(COMMANDS) and commands.count("check") == 6
