import dataclasses
import random
import warnings

import pytest
from support.brute import random_formula

import resqu
from resqu._core._native import Aig
from resqu.formula.formula import holds, matrix_in, with_gates
from resqu.literals import first_literals

CALLER = resqu.Formula([("e", [1, 2]), ("a", [3]), ("e", [4])], [[1, 3], [-2, -3], [-3, 4], [3, -4]])


def value(formula, fixed):
    if (free := next((v for v in formula.prefix.variables if v not in fixed), None)) is None:
        return holds(formula, fixed)
    choose = any if free in formula.prefix.existentials else all
    return choose(value(formula, fixed | {free: choice}) for choice in (False, True))


@pytest.mark.parametrize("in_gates", [False, True])
def test_against_brute_force(in_gates):
    for seed in range(60):
        chance = random.Random(seed)
        formula = random_formula(chance)
        if in_gates:
            formula = with_gates(
                formula.prefix.blocks,
                aig := Aig(len(formula.prefix.variables)),
                matrix_in(formula, aig, first_literals(aig.inputs)),
            )
        if not formula.prefix.blocks:
            continue
        kind, block = formula.prefix.blocks[0]
        assumed = [chance.choice((v, -v)) for v in chance.sample(block, chance.randint(1, len(block)))]
        result = resqu.solve(formula, assumptions=assumed)
        assert result.answer == value(formula, {abs(x): x > 0 for x in assumed})
        if result.answer == (kind == "e"):
            assert {*assumed} <= {*result.first_move} and resqu.validate(formula, result.certificate)
        else:
            assert result.first_move == ()


def test_assumptions_that_contradict_each_other_lose():
    assert not resqu.solve(CALLER, assumptions=[1, -1]).answer


@pytest.mark.parametrize("wrong", [3, -4, 0, 9, "3", 1.0])
def test_only_the_outermost_block_can_be_assumed(wrong):
    with pytest.raises(resqu.InputError, match="no literal of the outermost block"):
        resqu.solve(CALLER, assumptions=[wrong])


def test_the_result_works_with_dataclasses():
    result = resqu.solve(CALLER)
    assert dataclasses.replace(result, seconds={}) == result != dataclasses.replace(result, answer=False)
    assert dataclasses.asdict(result)["first_move"] == (1, -2)


def test_assumptions_may_be_values():
    assert resqu.solve(CALLER, assumptions={1: True, 2: False}).answer
    assert not resqu.solve(CALLER, assumptions={1: False}).answer


def test_a_false_answer_that_is_taken_for_true_gets_a_warning():
    impossible = resqu.Formula([("a", [1]), ("e", [2])], [[1, 2], [1, -2]])
    with pytest.warns(resqu.InputWarning, match=r"formula is false.*\.answer") as caught:
        assert resqu.solve(impossible)
    assert caught[0].filename == __file__
    with pytest.warns(resqu.InputWarning, match=r"\.always"):
        assert resqu.synthesize(impossible, jobs=1)
    with warnings.catch_warnings(action="error"):
        assert resqu.solve(CALLER) and resqu.solve(impossible) is not None
