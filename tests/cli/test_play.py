"""resqu play."""

import json
import os

import pytest
from support.tables import MANUAL, MANUAL_QBM, from_tables, winning_tables
from support.tools import CASES, run

from resqu.formats.readers import read_formula
from resqu.pipeline.convert import write_certificate


@pytest.mark.parametrize("moves", ["\ufeff2,+1 0 # both\r\n\r\n4", "4 1 2\n"])
@pytest.mark.cudd
def test_a_game_from_a_pipe(moves):
    result = run("play", MANUAL, MANUAL_QBM, "-q", input=moves)
    assert result.stdout.splitlines() == [
        "opponent: 1 2",
        "strategy: -3",
        "opponent: 4",
        "strategy: 5 6  (also winning: -6)",
        "the strategy wins: every clause is satisfied",
    ]
    assert result.returncode == 0


def test_moves_saved_as_utf_16():
    result = run("play", MANUAL, MANUAL_QBM, "--json", input="-1 2\r\n4\r\n".encode("utf-16"), text=False)
    assert json.loads(result.stdout)["play"] == [-1, 2, 3, 4, -5, 6]


@pytest.mark.cudd
def test_the_end_says_which_literals_hold_the_clauses():
    assert "c clause 8 (-2 5 6) holds by 5 6\n" in run("play", MANUAL, MANUAL_QBM, input="1 2 4").stdout


def test_a_countermodel_names_the_clause_that_it_falsifies(tmp_path):
    formula = read_formula(CASES / "copy.qdimacs")
    write_certificate(from_tables(formula.prefix, *winning_tables(formula)), tmp_path / "c.qbm")
    result = run("play", formula.path, tmp_path / "c.qbm", "--json", input="random\n" * 3)
    game = json.loads(result.stdout)
    assert (result.returncode, game["strategy"], game["winner"]) == (0, "universal", "strategy")
    assert all(-literal in game["play"] for literal in formula.clauses[game["clause"] - 1])


def test_a_terminal_prompts_and_forgives():
    keyboard, terminal = os.openpty()
    try:
        os.write(keyboard, b"what\n3\n-1 2\nquit\n")
        result = run("play", MANUAL, MANUAL_QBM, "-q", stdin=terminal, timeout=60)
    finally:
        os.close(keyboard)
        os.close(terminal)
    assert result.stderr.count("your move for 1 2> ") == 3
    assert "variable 3 is existential, so the strategy sets it" in result.stderr
    assert (result.returncode, result.stdout) == (0, "opponent: -1 2\nstrategy: 3\nyou give up\n")


@pytest.mark.parametrize(
    ("moves", "message"),
    [
        ("1 2\n", "<stdin>:2: the input ends, but the game waits for a move for 4"),
        ("1\nx\n", "<stdin>:2: expected literals"),
        ("1 -1\n", "<stdin>:1: variable 1 has been played as 1 already"),
    ],
)
def test_a_pipe_gets_no_second_try(moves, message):
    result = run("play", MANUAL, MANUAL_QBM, input=moves)
    assert result.returncode == 2
    assert message in result.stderr


def test_random_games():
    result = run("play", MANUAL, MANUAL_QBM, "--random", 50)
    assert (result.returncode, result.stdout) == (0, "the strategy won 50 of 50 random games\n")


def test_a_wrong_strategy_loses_random_games():
    result = run("play", CASES / "copy.qdimacs", CASES / "copy.wrong.aag", "--random", 20, "--json")
    report = json.loads(result.stdout)
    assert (result.returncode, report["first_loss"]["winner"]) == (1, "opponent")
    assert report["won"] < report["games"] == 20


def test_a_literal_base_shows_the_alternatives(tmp_path):
    assert run("compile", MANUAL, "-o", tmp_path / "m.qlb").returncode == 0
    result = run("play", MANUAL, tmp_path / "m.qlb", "-q", input="1 2\n4\n")
    assert result.stdout.splitlines()[1::2] == [
        "strategy: -3",
        "strategy: 5 -6  (also winning: 6)",
    ]
    assert result.returncode == 0
