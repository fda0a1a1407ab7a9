"""What every row of the table of solvers must do."""

import random

import pytest
from support import brute
from support.small_games import EDGE_CASES
from support.tools import need, run

import resqu
from resqu.solvers.table import ALIASES, SOLVERS

PACKAGED = ("", "depqbf")  # no distribution has the other programs, so stand-ins test their drivers
each_solver = pytest.mark.parametrize(
    "name", ["portfolio", *ALIASES, *(n for n, row in SOLVERS.items() if row.program in PACKAGED)]
)


def available(name):
    if name in SOLVERS and (program := SOLVERS[name].program):
        need(program)
    return name


def test_each_row_names_its_code_and_is_in_the_help():
    text = " ".join(run("certify", "--help").stdout.split())
    for row in SOLVERS.values():
        assert callable(row.engine) and f"{row.name}: {row.summary}" in text


@each_solver
@pytest.mark.slow
def test_edge_cases(name):
    for formula in EDGE_CASES.values():
        result = resqu.certify(formula, solver=available(name))
        assert result.answer == brute.truth(formula) and brute.wins(formula, result.certificate)


@each_solver
@pytest.mark.slow
def test_random_formulas_against_brute_force(name, tmp_path):
    answers = set()
    for seed in range(16):
        formula = brute.random_formula(random.Random(seed), clauses=4 + seed % 6)
        outputs = [tmp_path / "c.aig", tmp_path / "c.qbm"]
        result = resqu.certify(formula, solver=available(name), outputs=outputs, optimize=seed % 8 == 0)
        assert result.answer == brute.truth(formula) and name in (result.solver, "portfolio")
        for path in outputs:
            assert brute.wins(formula, resqu.read_certificate(path, formula)), seed
        answers.add(result.answer)
    assert answers == {True, False}
