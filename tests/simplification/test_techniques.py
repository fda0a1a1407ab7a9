"""Simplification keeps the truth, and lifting wins, by brute force."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest
from support.brute import truth, wins
from support.games import tabulate
from support.simplifiable import simplifiable
from support.strategies import respects_prefix

import resqu
from resqu import Formula, InputError, certify, generate, validate
from resqu.formula.prefix import MAX_VARIABLE
from resqu.simplification.lifting import Expansion
from resqu.simplification.simplify import simplify
from resqu.simplification.techniques import KEEPING_GATES, TECHNIQUES

WAYS_BACK = {  # the players, by whether they are existential, whose strategies a technique must edit
    "units": [True],
    "reduction": [False],
    "pure": [True, False],
    "equivalences": [True, False],
    "subsumption": [],
    "blocked-literals": [False],
    "blocked-clauses": [True],
    "elimination": [True],
    "hidden": [True],
    "expansion": [True, False],
    "unates": [True, False],
}


@cache
def case(seed):
    formula = simplifiable(seed)
    return formula, truth(formula)


def strategy_for(formula, seed):
    if len(formula.prefix.variables) > 9:  # by expansion
        return certify(formula, solver="symbolic").certificate.to_circuit()
    return tabulate(formula, random.Random(seed))[0]


def assert_wins(formula, answer, circuit):
    assert circuit.skolem == answer
    assert respects_prefix(circuit, formula.prefix)
    assert wins(formula, circuit)


@pytest.mark.parametrize("technique", TECHNIQUES)
@pytest.mark.slow
def test_a_technique_alone_lifts_both_players(technique):
    changed = Counter()
    for seed in range(1200):
        formula, answer = case(seed)
        result = simplify(formula, [technique])
        if result.formula != simplify(formula, []).formula:
            changed[answer] += 1
            assert_wins(formula, answer, result.lift(strategy_for(result.formula, seed)))
    assert min(changed[True], changed[False]) >= 40


@pytest.mark.parametrize(("technique", "answer"), [(t, a) for t in TECHNIQUES for a in WAYS_BACK[t]])
def test_the_random_formulas_need_each_way_back(technique, answer):
    def loses_without_steps(seed):
        result = simplify(case(seed)[0], [technique])
        return not wins(result.original, replace(result, steps=[]).lift(strategy_for(result.formula, seed)))

    assert any(loses_without_steps(seed) for seed in range(1200) if case(seed)[1] == answer)


@pytest.mark.slow
def test_random_sequences_lift_both_players():
    answers = Counter()
    for seed in range(3000):
        rng, (formula, answer) = random.Random(seed), case(seed)
        results, small = [], formula
        for _ in range(rng.randint(1, 3)):
            effort = rng.choice((1, 1, 10 ** rng.uniform(-7, -4)))  # budgets that end at any point
            results.append(simplify(small, rng.sample(TECHNIQUES, rng.randint(1, 5)), effort))
            small = results[-1].formula
        circuit = strategy_for(small, seed)
        for result in reversed(results):
            circuit = result.lift(circuit)
        assert_wins(formula, answer, circuit)
        answers[answer] += 1
    assert min(answers[True], answers[False]) >= 1000


@pytest.mark.parametrize("techniques", [TECHNIQUES, KEEPING_GATES])
def test_techniques_together_lift_both_players(techniques):
    for seed in range(1200):
        formula, answer = case(seed)
        result = simplify(formula, techniques)
        assert_wins(formula, answer, result.lift(strategy_for(result.formula, seed)))


@pytest.mark.slow
def test_nested_expansions_of_larger_formulas_lift_both_players():
    blocks = [("e", (1, 2)), ("a", (3, 4)), ("e", (5, 6)), ("a", (7, 8)), ("e", range(9, 15))]
    nested = Counter()
    for seed in range(150):
        rng = random.Random(seed)
        clauses = [
            [rng.choice((v, -v)) for v in (*rng.sample(range(1, 9), 2), *rng.sample(range(9, 15), 2))]
            for _ in range(rng.randint(30, 90))
        ]
        others = ["subsumption", *rng.sample(("pure", "blocked-clauses", "blocked-literals", "hidden"), 2)]
        result = simplify(formula := Formula(blocks, clauses), ["expansion", "units", "reduction", *others])
        circuit = result.lift(strategy_for(result.formula, seed))
        assert validate(formula, circuit)
        nested[circuit.skolem] += sum(isinstance(step, Expansion) for step in result.steps) > 1
    assert min(nested[True], nested[False]) >= 15


def parity(count):
    """The universal must name the parity of the outer variables, which takes resolution exponential time."""
    universal, sums = count + 1, [1, *range(count + 2, 2 * count + 1)]
    clauses = [(universal, sums[-1]), (-universal, -sums[-1])]
    for before, x, after in zip(sums, range(2, count + 1), sums[1:], strict=False):
        clauses += [(a * before, b * x, -a * b * after) for a in (1, -1) for b in (1, -1)]
    return Formula([("e", range(1, count + 1)), ("a", [universal]), ("e", sums[1:])], clauses)


@pytest.mark.parametrize("formula", [parity(40), generate("kbkf", 40)], ids=["parity", "kbkf"])
def test_families_that_are_hard_for_resolution_get_small_strategies(formula):
    circuit = simplify(formula).lift()
    assert circuit.skolem is False
    assert circuit.gates < 5000
    assert validate(formula, circuit)


@pytest.mark.parametrize(("quantifier", "answer"), [("exists", True), ("forall", False)])
def test_a_formula_of_gates_lifts_without_the_helpers_of_its_encoding(tmp_path, quantifier, answer):
    gates = "output(o)\ng = xor(a, b)\nh = and(a, -b)\ni = ite(h, a, g)\no = xor(i, y)\n"
    (path := tmp_path / "f.qcir").write_text(f"#QCIR-G14\nforall(a)\nforall(b)\n{quantifier}(y)\n{gates}")
    formula = resqu.simplify(path, map=tmp_path / "f.qmap").original
    circuit = resqu.lift(None, path, tmp_path / "f.qmap").certificate
    assert circuit.skolem == answer
    assert respects_prefix(circuit, formula.prefix)
    assert validate(formula, circuit)


def test_gates_that_the_matrix_reads_are_kept():
    gates = [(-3, 1), (-3, 2), (3, -1, -2), (-1, -2, -4), (1, 2, -4), (1, -2, 4), (-1, 2, 4)]
    formula = Formula([("a", [1, 2]), ("e", [3, 4, 5, 6])], [*gates, (3, 4, 5), (-3, -4, -5), (6,)])
    small = simplify(formula, KEEPING_GATES).formula
    assert set(map(frozenset, small.clauses)) == set(map(frozenset, formula.clauses[:-1]))


def test_copies_take_free_numbers_where_the_largest_is_in_use():
    formula = Formula([("a", [1]), ("e", [MAX_VARIABLE])], [(1, MAX_VARIABLE), (-1, -MAX_VARIABLE)])
    result = simplify(formula, ["expansion"])
    assert set(result.formula.clauses) == {(MAX_VARIABLE,), (-2,)}
    assert_wins(formula, True, result.lift(strategy_for(result.formula, 0)))


def test_a_long_chain_needs_no_recursion():
    count = 50_000
    links = [clause for v in range(1, count) for clause in ((v, -v - 1), (-v, v + 1))]
    circuit = simplify(Formula([("a", [1]), ("e", range(2, count + 1))], links), ["equivalences"]).lift()
    assert (circuit.gates, set(circuit.roots.values())) == (0, {2})


def test_growth_by_expansion_does_not_compound_over_blocks():
    formula = generate("kbkf", 30)
    small = simplify(formula, ["expansion", "reduction"]).formula
    assert sum(map(len, small.clauses)) <= 4 * sum(map(len, formula.clauses))


def test_a_spent_budget_leaves_the_rest_as_it_is():
    sizes = [len(simplify(parity(200), ["expansion", "elimination"], e).steps) for e in (1e-9, 1e-4, 1)]
    assert 0 == sizes[0] < sizes[1] < sizes[2]


@pytest.mark.parametrize(
    ("options", "message"),
    [({"techniques": ["unit"]}, "not 'unit'"), *(({"effort": x}, "effort") for x in (0, float("nan"), 1e30))],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        simplify(parity(3), **options)
