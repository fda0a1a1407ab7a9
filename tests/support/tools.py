"""Where the test data is, and how tests run resqu and outside tools."""

import csv
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"
PROOFS = ROOT / "proofs"
SHARED = ROOT.parent / "shared"
PUBLIC = SHARED / "public"
RESQU = [sys.executable, "-P", "-m", "resqu"]


def need(*names):
    """The path of the first of these programs on PATH. Without one, the test skips."""
    for name in names:
        if path := shutil.which(name):
            return path
    pytest.skip(f"{names[0]} is not on PATH")


def run(*arguments, **options):
    """Runs the `resqu` command, capturing its output as text unless `text=False`."""
    options = {"capture_output": True, "text": True, "timeout": 300, **options}
    return subprocess.run([*RESQU, *map(str, arguments)], check=False, **options)


def python(script, **options):
    """Runs a script in an interpreter of its own."""
    options = {"capture_output": True, "text": True, "timeout": 120, **options}
    return subprocess.run([sys.executable, "-P", "-c", script], check=False, **options)


def rows(table):
    """The rows of a TSV file as dictionaries; none if the file is absent."""
    if not table.exists():
        return []
    with table.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def judge(formula, certificate):
    """Asserts that the independent checker beside the public data accepts a certificate."""
    script = SHARED / "tools" / "judge.py"
    if not script.exists():
        pytest.skip("../shared/tools/judge.py is absent")
    command = [sys.executable, script, formula, certificate]
    verdict = subprocess.run(command, capture_output=True, text=True, check=False, timeout=600)
    assert verdict.returncode == 0, verdict.stdout + verdict.stderr
