"""Algorithm 1 and its propagation."""

import random

import pytest
from support.brute import random_formula, truth, wins
from support.small_games import echo, games

import resqu
from resqu.bases.residual import Move, Propagator
from resqu.bases.search import _Search, solve_search
from resqu.formula.families import generate
from resqu.formula.formula import Formula


def test_certificates_win_for_both_answers():
    answers = []
    for formula in games(250):
        certificate = solve_search(formula)
        assert certificate.skolem == truth(formula)
        assert wins(formula, certificate)
        assert resqu.validate(formula, certificate)
        answers.append(certificate.skolem)
    assert 80 < sum(answers) < len(answers) - 80


def test_the_universal_player_punishes_departures_from_units():
    """Short clauses over many alternations give units whose clauses have later universals."""
    for rng in map(random.Random, range(100)):
        formula = random_formula(rng, 14, 18, 3)
        assert resqu.validate(formula, solve_search(formula))


def test_a_unit_needs_its_universals_to_be_later():
    formula = Formula([("a", [1]), ("e", [2, 3]), ("a", [4])], [[1, 2], [3, -4]])
    moves, matrix = Propagator(formula, monotone=False).start()
    assert moves == [Move(3, (4,))]
    assert matrix.clauses == 0b01


def test_monotone_literals_are_propagated_only_on_request():
    formula = Formula([("e", [1, 2])], [[1, 2], [1, -2]])
    assert Propagator(formula, monotone=True).start()[0] == [Move(1)]
    assert Propagator(formula, monotone=False).start()[0] == []


def test_equal_matrices_are_searched_once():
    assert len(_Search(echo(40), all_models=False).positions) < 50


@pytest.mark.parametrize(
    ("formula", "answer"),
    [(echo(1200), True), (echo(1200, lost=True), False), (generate("parity", 60), False)],
    ids=["true", "false", "parity"],
)
def test_deep_formulas(formula, answer):
    certificate = solve_search(formula)
    assert certificate.skolem == answer
    assert resqu.validate(formula, certificate)
