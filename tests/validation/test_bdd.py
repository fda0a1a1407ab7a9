"""The check of BDD certificates, against trying every play."""

import random
from collections import Counter

import pytest
from support.brute import random_formula
from support.tables import (
    MANUAL,
    always_wins,
    beats,
    from_tables,
    manual_certificate,
    three_valued,
    values_of,
    winning_tables,
)

import resqu
from resqu.bdd.certificate import certificate_of
from resqu.bdd.manager import Manager
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula

pytestmark = pytest.mark.usefixtures("each_bdd_library")


def test_the_manuals_certificate_is_valid():
    verdict = resqu.validate(read_formula(MANUAL), manual_certificate())
    assert (verdict.valid, verdict.answer, verdict.partial) == (True, True, False)


def test_verdicts_and_counterexamples_agree_with_brute_force():
    rng = random.Random(3)
    seen = Counter()
    for _ in range(200):
        formula = random_formula(rng, 6, rng.randint(3, 9))
        skolem, tables = winning_tables(formula)
        for table in rng.sample(list(tables.values()), min(len(tables), 2)):
            table[rng.choice(list(table))] = rng.choice((True, False, None))
        certificate = from_tables(formula.prefix, skolem, tables, rng)
        verdict = resqu.validate(formula, certificate)
        assert (verdict.valid, verdict.answer) == (always_wins(formula, certificate), skolem)
        seen[skolem, verdict.valid] += 1
        if not verdict.valid:
            assert beats(formula, certificate, verdict.play)
        if not verdict.valid and skolem:
            values = values_of(verdict.play) | three_valued(certificate, verdict.play)
            assert all(values[abs(x)] != (x > 0) for x in formula.clauses[verdict.clause])
    assert len(seen) == 4 and min(seen.values()) > 12


def free_everywhere(formula, skolem):
    return certificate_of(Manager(), formula.prefix, skolem, {})


@pytest.mark.parametrize(
    ("prefix", "clauses", "skolem", "valid"),
    [
        ([("e", [1])], [[1, -1]], True, True),
        ([("e", [1])], [[1]], True, False),
        ([("a", [1])], [[1], [-1]], False, True),
        ([("a", [1])], [[1]], False, False),
        ([], [], True, True),
        ([], [], False, False),
        ([], [[]], True, False),
        ([], [[]], False, True),
        ([("e", [2**31 - 1])], [[2**31 - 1], [1 - 2**31]], False, True),
    ],
)
def test_a_dont_care_must_win_with_either_value(prefix, clauses, skolem, valid):
    formula = Formula(prefix, clauses)
    assert resqu.validate(formula, free_everywhere(formula, skolem)).valid == valid


def test_the_reason_names_the_clause_and_the_dont_care():
    formula = Formula([("a", [1]), ("e", [2])], [[1, -1], [1, 2]])
    verdict = resqu.validate(formula, free_everywhere(formula, True))
    assert verdict.reason == "clause 2 (1 2) is not satisfied; variable 2 is left as a don't-care"
    assert (verdict.clause, verdict.play) == (1, (-1,))


@pytest.mark.parametrize(
    ("prefix", "reason"),
    [
        (
            [("a", [2]), ("e", [3]), ("a", [1, 4]), ("e", [5, 6])],
            "3 reads variable 1, which is quantified after",
        ),
        ([("a", [1, 2]), ("e", [3, 4, 5, 6])], "5 reads variable 4, which is no universal variable"),
        ([("a", [1, 2]), ("e", [3, 5, 6])], "5 reads variable 4, which is no universal variable"),
        ([("a", [1, 2, 3, 4]), ("e", [5, 6])], "has a function for the universal variable 3"),
    ],
)
def test_dependencies_and_players_are_checked(prefix, reason):
    verdict = resqu.validate(Formula(prefix, []), manual_certificate())
    assert (verdict.valid, verdict.method) == (False, "structure")
    assert reason in verdict.reason


@pytest.mark.parametrize("skolem", [True, False])
def test_an_inconsistent_certificate_is_invalid(skolem):
    other, own = "ae" if skolem else "ea"
    formula = Formula([(other, [1]), (own, [2])], [[2], [-2]] if skolem else [])
    manager = Manager()
    certificate = certificate_of(manager, formula.prefix, skolem, {2: (manager.true, manager.true)})
    assert "variable 2 is both true and false" in resqu.validate(formula, certificate).reason


def test_a_partial_certificate_is_reported_as_partial():
    verdict = resqu.validate(read_formula(MANUAL), manual_certificate().select([3, 5]))
    assert (verdict.valid, verdict.partial) == (False, True)
    assert "partial" in verdict.reason and "variable 6 has no function" in verdict.reason
