"""When scripts/resqu sets up, and what it leaves to the command. A stand-in does the building."""

import os
import shutil
import subprocess

import pytest
from support.tools import ROOT

BUILDER = r"""
import pathlib, sys
venv = pathlib.Path(__file__).parents[1] / ".venv"
(venv / "bin").mkdir(parents=True, exist_ok=True)
(venv / "bin" / "python").write_text('#!/bin/sh\nshift 3; printf "%s|" "$PWD" "$@"; cat')
(venv / "bin" / "python").chmod(0o755)
(venv / f"ready-{sys.argv[1]}").write_text(sys.argv[2] + "\n")
print("building", sys.stdin.read())
"""


@pytest.fixture
def checkout(tmp_path):
    root = tmp_path / "a checkout's [path]"
    (root / "resqu" / "_core" / "util").mkdir(parents=True)
    (root / "scripts").mkdir()
    for name in ("resqu", "_venv.sh"):
        shutil.copy(ROOT / "scripts" / name, root / "scripts")
    (root / "scripts" / "_venv.py").write_text(BUILDER)
    for name in ("pyproject.toml", "CMakeLists.txt", "resqu/_core/util/a.cpp", "resqu/_core/util/a.hpp"):
        (root / name).touch()
    return root


def builds(script):
    """Runs the script from elsewhere, and tells whether it built."""
    result = subprocess.run([script, "a b", ""], cwd="/", input="data", capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "/|a b||data"), result.stderr
    return "building" in result.stderr


def test_it_builds_once_even_through_a_link(tmp_path, checkout):
    (tmp_path / "link").symlink_to(checkout / "scripts" / "resqu")
    assert builds(tmp_path / "link")
    assert not builds(checkout / "scripts" / "resqu")


@pytest.mark.parametrize("change", ["edit", "delete", "move"])
def test_it_builds_again_after_a_change(checkout, change):
    assert builds(checkout / "scripts" / "resqu")
    header = checkout / "resqu" / "_core" / "util" / "a.hpp"
    if change == "edit":
        os.utime(header, (0, header.stat().st_mtime + 3600))
    elif change == "delete":
        header.unlink()
    else:
        checkout = checkout.rename(checkout.with_name("moved"))
    assert builds(checkout / "scripts" / "resqu")


def test_a_failed_build_stops_the_command(checkout):
    (checkout / "scripts" / "_venv.py").write_text("raise SystemExit(4)")
    assert subprocess.run([checkout / "scripts" / "resqu"]).returncode == 4
