"""The evidence for both answers, as the auditor and cake_lpr check it."""

import re
import shlex
import shutil
import subprocess

import pytest
from support.audit import audited, confirmed
from support.safety import random_game
from support.tools import CASES, need

import resqu


def audit_command(game, **options):
    """The auditor's arguments, as the run tells them."""
    result = resqu.synthesize(game, evidence="e.lrat", shrink=False, **options)
    (note,) = result.notes
    return result.always, shlex.split(note.partition("resqu-audit")[2])


@pytest.fixture(autouse=True)
def _in_own_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def test_random_games(tmp_path):
    answers = []
    for seed in range(24):
        (tmp_path / "g.aag").write_text(random_game(seed))
        options = {"outputs": "s.aag", "counter": "t.aag", "region": "r.aig", "layout": "syntcomp"}
        answer, words = audit_command("g.aag", **options)
        assert words[:2] == ["g.aag", "s.aag" if answer else "t.aag"]
        assert ("avoids the error" if answer else "forces the error") in confirmed(*words)
        answers.append(answer)
    assert 4 < sum(answers) < 20


@pytest.mark.parametrize("name", ["fair-arbiter", "hasty-arbiter"])
def test_verilog_comes_with_the_files_that_the_auditor_needs(name):
    need("yosys")
    _, words = audit_command(resqu.Netlist(CASES / f"{name}.v", controlled="g"), outputs="c.v")
    assert words[0] == "e.lrat.game.aag" and confirmed(*words, "--cnf", "miter.cnf")
    if shutil.which("cake_lpr"):
        done = subprocess.run(["cake_lpr", "miter.cnf", "e.lrat"], capture_output=True, text=True)
        assert "s VERIFIED UNSAT" in done.stdout


@pytest.mark.parametrize(
    ("name", "file", "old", "new", "said"),
    [
        ("follow", "s.aag", "\n4 6 1", "\n4 7 1", "e.lrat:"),
        ("follow", "s.aag", "\n6 2\n", "\n6 2 1\n", "keep the game's latches"),
        ("follow", "s.aag", "\n13\n", "\n0\n", "keep the game's output"),
        ("follow", "s.aag", "12 9 11", "12 1 1", "keep the game's gates"),
        ("follow", "g.aag", "controllable_grant", "grant", "just those of the other player"),
        ("follow", "w.aag", "\n1\n", "\n0\n", "e.lrat:"),
        ("foresee", "s.aag", r"\n2 \d+ 1\n", "\n2 4 1\n", "must move first"),
        ("foresee", "s.aag", r"\n2 \d+ 1\n", "\n2 0 1\n", "e.lrat:"),
        ("foresee", "w.aag", "(?s).+", "aag 1 1 0 1 0\n2\n0\n", "e.lrat:"),
    ],
)
def test_a_spoiled_file_is_not_verified(name, file, old, new, said, tmp_path):
    shutil.copy(CASES / f"{name}.aag", "g.aag")
    options = (
        {"outputs": "s.aag", "region": "w.aag"} if name == "follow" else {"counter": "s.aag", "rank": "w.aag"}
    )
    _, words = audit_command("g.aag", layout="syntcomp", **options)
    confirmed(*words)
    (tmp_path / file).write_text(re.sub(old, new, (tmp_path / file).read_text()))
    status, output = audited(*words)
    assert status == 1 and said in output
