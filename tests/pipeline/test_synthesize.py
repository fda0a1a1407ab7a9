"""Synthesis and validation where possible, against brute force."""

import json
import random
import time
from itertools import product

import aiger
import pytest
from support.tools import CASES, run

import resqu
from resqu import tuning
from resqu.circuit.builder import CircuitBuilder
from resqu.pipeline import synthesize as stage
from resqu.solvers.circuit import cofactors
from resqu.strategy.strategy import Strategy

PARTIAL = CASES / "partial-spec.qdimacs"
INPUTS, OUTPUTS = (1, 2, 3), (4, 5, 6)


def specification(rng):
    clauses = [
        [v * rng.choice((1, -1)) for v in rng.sample(INPUTS + OUTPUTS, rng.randint(2, 4))]
        for _ in range(rng.randint(2, 12))
    ]
    return resqu.Formula([("a", INPUTS), ("e", OUTPUTS)], clauses)


def assignments(variables):
    return [dict(zip(variables, bits, strict=True)) for bits in product((False, True), repeat=len(variables))]


def meets(formula, values):
    return all(any(values[abs(x)] == (x > 0) for x in clause) for clause in formula.clauses)


def possible(formula, given):
    return any(meets(formula, given | outputs) for outputs in assignments(OUTPUTS))


def met_where_possible(formula, circuit):
    return all(meets(formula, x | circuit.evaluate(x)) == possible(formula, x) for x in assignments(INPUTS))


def values_of(literals):
    return {abs(x): x > 0 for x in literals}


@pytest.mark.parametrize("engine", [cofactors.synthesize, cofactors.synthesize_sparingly])
def test_cofactors_meet_the_specification_where_possible(engine):
    rng = random.Random(1)
    for _ in range(500):
        formula = specification(rng)
        strategy = engine(formula, None)
        assert met_where_possible(formula, strategy.certificate)


@pytest.mark.slow
def test_the_answer_and_the_realizable_inputs_are_right(tmp_path):
    rng, answers = random.Random(2), set()
    for round_ in range(20):
        formula = specification(rng)
        result = resqu.synthesize(formula, realizable=tmp_path / "r.aag", optimize=round_ < 4, budget=0.5)
        truths = [possible(formula, x) for x in assignments(INPUTS)]
        test = resqu.read_certificate(tmp_path / "r.aag")
        assert met_where_possible(formula, result.circuit)
        assert [test.evaluate(x)[7] for x in assignments(INPUTS)] == truths
        assert result.always == all(truths)
        assert result.always or not possible(formula, values_of(result.impossible_input))
        assert not [note for note in result.notes if "dropped" in note]
        answers.add(result.always)
    assert answers == {False, True}


def test_validation_agrees_with_brute_force_and_shows_why():
    rng, verdicts = random.Random(3), []
    for _ in range(1000):
        formula, builder = specification(rng), CircuitBuilder(INPUTS)
        signals = [0, *builder.inputs.values()]
        for _ in range(3):
            signals.append(builder.aig.conjoin(*(rng.choice(signals) ^ rng.getrandbits(1) for _ in "ab")))
        circuit = builder.finish({v: rng.choice(signals) ^ rng.getrandbits(1) for v in OUTPUTS}, True)
        verdicts.append(verdict := resqu.validate(formula, circuit, where_possible=True))
        assert verdict.valid == met_where_possible(formula, circuit)
        if not verdict:
            given = values_of(verdict.play)
            assert values_of(verdict.reply) == circuit.evaluate(given)
            assert not meets(formula, given | values_of(verdict.reply))
            assert meets(formula, given | values_of(verdict.better_reply))
    assert 20 < sum(map(bool, verdicts)) < 980


def test_a_countermodel_is_no_implementation():
    verdict = resqu.validate(PARTIAL, resqu.solve(PARTIAL).certificate, where_possible=True)
    assert (verdict.valid, verdict.method) == (False, "structure")


def test_functions_that_fail_are_not_written(tmp_path, monkeypatch):
    def constant(*_):
        return Strategy(CircuitBuilder((2, 3)).finish({1: 0}, True))

    monkeypatch.setattr("resqu.solvers.circuit.cofactors._where_possible", constant)
    with pytest.raises(resqu.ResquError, match="its strategy loses"):
        resqu.synthesize(
            PARTIAL, solver="cofactors", outputs=tmp_path / "f.aag", realizable=tmp_path / "r.aag"
        )
    assert not list(tmp_path.iterdir())


def test_the_functions_stay_when_the_answer_is_not_found_in_time(monkeypatch):
    monkeypatch.setattr(tuning, "DECIDE_SECONDS", 0)
    monkeypatch.setattr(stage, "validated", lambda *_, **__: time.sleep(600))
    result = resqu.synthesize(PARTIAL)
    assert (result.always, result.impossible_input) == (None, None)
    assert resqu.validate(PARTIAL, result.circuit, where_possible=True)


def test_the_commands(tmp_path):
    fields = json.loads(run("synthesize", PARTIAL, "-o", tmp_path / "f.aig", "--json").stdout)
    assert (fields["answer"], fields["impossible_input"]) == (False, [2, 3])
    assert run("validate", PARTIAL, tmp_path / "f.aig", "--where-possible").returncode == 0
    assert run("validate", PARTIAL, tmp_path / "f.aig").returncode == 1


def test_a_py_aiger_expression_names_its_outputs():
    a, b, y = aiger.atoms("a", "b", "y")
    result = resqu.synthesize(y == (a ^ b), ["y"])
    assert result.always
    assert [result.circuit.names[v] for v in result.circuit.outputs] == ["y"]
    with pytest.raises(resqu.InputError, match="no input named 'z'"):
        resqu.synthesize(y == a, ["z"])


def test_another_prefix_is_refused():
    with pytest.raises(resqu.InputError, match=r"this prefix is e a .*resqu solve"):
        resqu.synthesize(resqu.Formula([("e", [1]), ("a", [2])], [[1, 2]]))
