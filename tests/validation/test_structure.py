"""SAT search along a circuit's structure gives the verdicts of brute force."""

import random
from collections import Counter

import pytest
from support.lists import damaged, listed_game, wins_every_play

import resqu
from resqu import tuning
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import packed_gates
from resqu.hints import lists
from resqu.validation.claims import Obligation
from resqu.validation.proposals import AssumeLoss, Bind, Lemmas, Refute, Tactic
from resqu.validation.search import find_loss


@pytest.fixture(autouse=True)
def nothing_is_easy(monkeypatch):
    monkeypatch.setattr(tuning, "EASY_GATES", -1)


def mutants(games, each):
    for seed in range(games):
        rng = random.Random(seed)
        formula, circuit = listed_game(rng)
        for turn in range(each):
            yield formula, damaged(circuit, rng) if turn else circuit


@pytest.mark.slow
def test_thousands_of_damaged_lists_get_the_right_verdict(monkeypatch):
    steps, went_well, seen = lists.Heads.steps, [], Counter()

    def watched(heads):
        yield from steps(heads)
        went_well.append(True)

    monkeypatch.setattr(lists.Heads, "steps", watched)
    for formula, circuit in mutants(25, 80):
        went_well.clear()
        verdict = resqu.validate(formula, circuit, sat="minisat")
        assert verdict.valid == wins_every_play(formula, circuit)
        if not verdict:
            values = {abs(x): x > 0 for x in verdict.play} | circuit.evaluate(verdict.play)
            assert (formula.falsified_clause(values) is not None) == circuit.skolem
        seen[circuit.skolem, verdict.valid, went_well == [True]] += 1
    assert all(seen[skolem, valid, True] >= 5 for skolem in (False, True) for valid in (False, True)), seen


@pytest.mark.slow
def test_lists_are_judged_where_possible_too():
    verdicts = set()
    for formula, circuit in mutants(8, 30):
        if circuit.skolem:
            impossible = [-v for v in formula.prefix.universals]
            partial = resqu.Formula(formula.prefix, [*formula.clauses, impossible])
            lenient = resqu.Formula(
                formula.prefix, [c for c in formula.clauses if list(c[:-1]) != impossible]
            )
            verdict = resqu.validate(partial, circuit, sat="glucose", where_possible=True)
            assert verdict.valid == wins_every_play(lenient, circuit)
            verdicts.add(verdict.valid)
    assert verdicts == {False, True}


@pytest.mark.slow
def test_disjuncts_that_rewriting_refutes_are_not_searched(monkeypatch):
    monkeypatch.setattr(tuning, "EASY_GATES", 10**6)
    monkeypatch.setattr(tuning, "REWRITTEN_DISJUNCTS", 1)
    verdicts = [(resqu.validate(*pair).valid, wins_every_play(*pair)) for pair in mutants(10, 40)]
    assert set(verdicts) == {(False, False), (True, True)}


@pytest.mark.parametrize("left_out", [None, 1, 700, 1200])
def test_each_operand_of_a_huge_gate_counts(left_out):
    inputs, gate = range(1, 1201), 1201
    clauses = [*([-gate, v] for v in inputs), [gate, *(-v for v in inputs)]]
    builder = CircuitBuilder(inputs)
    function = builder.aig.all([x for v, x in builder.inputs.items() if v != left_out])
    formula = resqu.Formula([("a", inputs), ("e", [gate])], clauses)
    verdict = resqu.validate(formula, builder.finish({gate: function}, True), sat="minisat")
    assert (verdict.valid, verdict.clause) == (left_out is None, left_out and left_out - 1)


def test_two_searches_side_by_side_agree_with_brute_force(monkeypatch):
    monkeypatch.setenv("RESQU_JOBS", "2")
    verdicts = [(resqu.validate(*pair).valid, wins_every_play(*pair)) for pair in mutants(4, 5)]
    assert set(verdicts) == {(False, False), (True, True)}


@pytest.mark.slow
def test_no_steps_of_a_tactic_change_a_verdict():
    """The steps are random, and so are the lemmas and the cut points."""
    seen = Counter()
    for seed, (formula, circuit) in enumerate(mutants(10, 40)):
        rng = random.Random(seed)

        def steps(miter, rng=rng):
            literals = range(2 * (1 + miter.inputs + miter.gates))
            for _ in range(60):
                gate = rng.choice(literals[2 * miter.inputs + 2 :])
                cut_points = rng.sample(literals[: 2 * miter.inputs + 2], 8) + rng.sample(literals, 2)
                conditions = [*miter.disjuncts[:1], *miter.lemmas, gate, miter.operands(gate)[0] ^ 1]
                yield Refute(rng.choice(conditions), 0, cut_points[: rng.choice((0, 10))])
                if rng.random() < 0.1:
                    yield rng.choice([AssumeLoss(), Bind(rng.choice(literals))])

        lemmas = Lemmas(circuit.inputs, packed_gates(circuit), tuple(circuit.roots.values()))
        tactic = Tactic(steps, lemmas, [v for v in circuit.outputs if rng.random() < 0.7])
        loss = find_loss(Obligation(formula, circuit), circuit.skolem, "minisat", tactic)
        assert (loss is None) == wins_every_play(formula, circuit), seed
        assert loss is None or (formula.falsified_clause(loss.play) is not None) == circuit.skolem
        seen[loss is None] += 1
    assert min(seen[True], seen[False]) > 20
