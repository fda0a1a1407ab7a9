"""The prefix, the matrix and the generated families."""

import pickle

import pytest
from support.brute import truth

from resqu.formula.families import generate
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.system.errors import InputError


def test_blocks_alternate():
    prefix = Prefix([("e", [4]), ("a", []), ("e", [2]), ("a", [3, 1])])
    assert prefix.blocks == (("e", (4, 2)), ("a", (3, 1)))
    assert (prefix.existentials, prefix.universals) == ((4, 2), (3, 1))
    assert [(prefix.level(v), prefix.is_existential(v)) for v in (2, 1)] == [(1, True), (2, False)]


def test_free_variables_are_outermost():
    assert Formula([("a", [1])], [[1, -3, 2]]).prefix.blocks == (("e", (2, 3)), ("a", (1,)))


@pytest.mark.parametrize(
    ("prefix", "clauses", "message"),
    [
        ([("x", [1])], [], "a quantifier is"),
        ([("e", [0])], [], "a variable is a number"),
        ([("e", [1.5])], [], "a variable is a number"),
        ([], [[2**31]], "a variable is a number"),
        ([("e", [1]), ("a", [1])], [], "quantified twice"),
        ([], [[1, 0]], "0 is not a literal"),
    ],
)
def test_refusals(prefix, clauses, message):
    with pytest.raises(InputError, match=message):
        Formula(prefix, clauses)


def test_a_clause_is_falsified_only_when_all_its_literals_are():
    formula = Formula([], [[1, -1], [1, -2], [2]])
    plays = {1: False}, {1: False, 2: True}, {2: False}
    assert [formula.falsified_clause(play) for play in plays] == [None, 1, 2]


def test_formulas_are_values():
    formula = generate("kbkf", 2)
    assert {formula} == {pickle.loads(pickle.dumps(formula))} != {generate("kbkf", 3)}


@pytest.mark.parametrize("size", [1, 2])
@pytest.mark.parametrize("family", ["kbkf", "parity", "equality", "qshifter"])
def test_only_the_shifter_is_true(family, size):
    assert truth(generate(family, size)) == (family == "qshifter")


@pytest.mark.parametrize("family", ["kbkf", "equality"])
def test_every_clause_is_needed(family):
    formula = generate(family, 2)
    for i in range(len(formula.clauses)):
        assert truth(Formula(formula.prefix, formula.clauses[:i] + formula.clauses[i + 1 :]))


def test_the_size_of_kbkf():
    formula = generate("KBKF", 16)
    assert (len(formula.prefix.variables), len(formula.clauses)) == (64, 65)


@pytest.mark.parametrize(
    ("family", "size"), [("kbkf", 0), ("qshifter", 40), ("parity", 10**12), ("other", 1)]
)
def test_sizes_and_names_are_checked(family, size):
    with pytest.raises(InputError, match=family):
        generate(family, size)
