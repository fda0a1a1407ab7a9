"""Validation on all plays and on BDDs, against brute force and against SAT search."""

import random
from functools import partial, reduce

import pytest
from support import brute
from support.tools import PROOFS, need

import resqu
from resqu.circuit.builder import CircuitBuilder
from resqu.hints.orders import miter_order
from resqu.literals import FALSE, TRUE
from resqu.validation.circuit import by_all_plays, by_miter_bdds, by_search
from resqu.validation.claims import Obligation
from resqu.validation.proposals import UndecidedError
from resqu.validation.report import Refuted

CHECKS = {
    "all plays": lambda obligation, budget=10**12: by_all_plays(obligation, budget),
    "miter bdds": lambda obligation, budget=10**12: by_miter_bdds(
        obligation, miter_order(obligation, top_first=True), budget
    ),
}


def report_of(check, obligation):
    try:
        return check(obligation).report
    except Refuted as refuted:
        return refuted.report


def random_strategy(rng, formula, skolem):
    own, other = formula.prefix.sides(skolem)
    builder, functions = CircuitBuilder(other), {}
    for variable in own:
        earlier = [
            x for v, x in builder.inputs.items() if formula.prefix.level(v) < formula.prefix.level(variable)
        ]
        one, two = (rng.choice([FALSE, TRUE, *earlier * 2]) ^ rng.getrandbits(1) for _ in range(2))
        functions[variable] = builder.conjoin(one, two) ^ rng.getrandbits(1)
    return builder.finish(functions, skolem)


@pytest.mark.parametrize("method", CHECKS)
def test_the_verdict_is_that_of_brute_force(method):
    rng, verdicts = random.Random(0), set()
    for _ in range(300):
        formula = brute.random_formula(rng, clauses=rng.randint(1, 6))
        circuit = random_strategy(rng, formula, rng.random() < 0.5)
        report = report_of(CHECKS[method], Obligation(formula, circuit))
        assert report.valid == brute.wins(formula, circuit) and report.method == method
        verdicts.add((circuit.skolem, report.valid))
    assert len(verdicts) == 4


def test_cut_points_leave_the_verdict_as_it_is():
    rng, verdicts = random.Random(3), set()
    for _ in range(300):
        formula = brute.random_formula(rng, clauses=rng.randint(1, 6))
        obligation = Obligation(formula, circuit := random_strategy(rng, formula, rng.random() < 0.5))
        order = miter_order(obligation, top_first=True)
        check = partial(by_miter_bdds, order=order, most_nodes=10**12, cut_points=circuit.outputs)
        verdicts.add(valid := report_of(check, obligation).valid)
        assert valid == brute.wins(formula, circuit)
    assert verdicts == {False, True}


@pytest.mark.parametrize("method", CHECKS)
def test_with_a_premise_it_is_that_of_sat_search(method):
    rng, verdicts = random.Random(1), set()
    for _ in range(200):
        clauses = [
            [v * rng.choice((1, -1)) for v in rng.sample(range(1, 6), 2)] for _ in range(rng.randint(1, 7))
        ]
        formula = resqu.Formula([("a", [1, 2, 3]), ("e", [4, 5])], clauses)
        obligation = Obligation(formula, random_strategy(rng, formula, True), premise=formula)
        verdicts.add(valid := report_of(CHECKS[method], obligation).valid)
        assert valid == report_of(by_search, obligation).valid
    assert verdicts == {False, True}


@pytest.mark.parametrize("method", CHECKS)
def test_the_one_lost_play_among_a_million_is_found(method):
    rng = random.Random(2)
    for _ in range(4):
        lost = tuple(v * rng.choice((1, -1)) for v in range(1, 21))
        formula, builder = (
            resqu.Formula([("a", range(1, 21)), ("e", [21])], [[21]]),
            CircuitBuilder(range(1, 21)),
        )
        only = reduce(builder.conjoin, (builder.inputs[abs(x)] ^ (x < 0) for x in lost))
        obligation = Obligation(formula, builder.finish({21: only ^ 1}, True))
        assert report_of(CHECKS[method], obligation).play == lost
        with pytest.raises(UndecidedError):
            CHECKS[method](obligation, 10)


@pytest.mark.slow
def test_dense_parities_are_validated_and_say_why_they_have_no_evidence(tmp_path, monkeypatch):
    need("yosys")
    crc = resqu.Netlist(PROOFS / "blocks" / "crcinv.v", controlled="d", parameters={"W": 32})
    resqu.synthesize(crc, solver="branches", outputs=tmp_path / "crc.v")
    assert resqu.validate(crc, tmp_path / "crc.v").method == "miter bdds"
    monkeypatch.setattr(resqu.tuning, "EVIDENCE_SECONDS", 1)
    with pytest.raises(resqu.LimitError, match="validated, but by evaluation, which leaves no evidence"):
        resqu.synthesize(crc, solver="branches", outputs=tmp_path / "crc.aig", evidence=tmp_path / "crc.lrat")
    assert not (tmp_path / "crc.aig").exists()


@pytest.mark.slow
def test_an_evaluated_circuit_gets_evidence_where_search_can_follow(tmp_path, monkeypatch):
    need("yosys")
    monkeypatch.setattr(resqu.tuning, "EASY_GATES", 0)
    monkeypatch.setattr(resqu.tuning, "BRANCH_LEMMAS", 0)
    root = resqu.Netlist(PROOFS / "blocks" / "isqrt.v", controlled="r", parameters={"W": 10})
    circuit, evidence = tmp_path / "root.aig", tmp_path / "root.lrat"
    result = resqu.synthesize(root, solver="digits", outputs=circuit, evidence=evidence)
    assert result.validation.method == "all plays"
    assert resqu.validate(root, circuit, evidence=evidence).method == "evidence"
