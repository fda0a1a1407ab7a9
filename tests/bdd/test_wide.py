"""Huge gates and clauses take other ways through the BDD code. Here those ways are taken on small inputs."""

import random

import pytest
from support import brute
from support.netlists import random_circuit, truth_table

import resqu
from resqu import tuning
from resqu.bdd import manager
from resqu.bdd.convert import from_circuit
from resqu.formula.prefix import Prefix
from resqu.solvers.symbolic.buckets import by_elimination
from resqu.solvers.symbolic.model import model_of
from resqu.system.work import finish

pytestmark = pytest.mark.usefixtures("each_bdd_library")


def conjunction(n):
    xs = range(1, n + 1)
    return resqu.Formula(
        [("a", xs), ("e", [n + 1])], [*([x, -n - 1] for x in xs), [*(-x for x in xs), n + 1]]
    )


@pytest.mark.parametrize("count", range(8))
def test_a_disjunction_in_pairs_has_every_operand(count):
    bdds = manager.Manager()
    assert bdds.any_of(map(bdds.literal, range(1, count + 1))) == ~bdds.cube(range(-count, 0))


def test_trees_of_gates_give_the_functions_of_the_circuit(monkeypatch):
    monkeypatch.setattr(tuning, "IN_A_ROW", 2)
    for seed in range(100):
        circuit = random_circuit(random.Random(seed), inputs=4, gates=12, outputs=2)
        bdds = from_circuit(circuit, Prefix([("a", circuit.inputs), ("e", circuit.outputs)]))
        assert all(bdds.evaluate(play) == answer for play, answer in truth_table(circuit)), seed


def test_full_buckets_are_halved_without_loss(monkeypatch):
    monkeypatch.setattr(tuning, "IN_A_ROW", 1)
    monkeypatch.setattr(tuning, "SIFTED_IN_ELIMINATION", 0)
    monkeypatch.setattr(tuning, "ORDERING_DEGREE", 1)
    for seed in range(60):
        formula = brute.random_formula(random.Random(seed), clauses=4 + seed % 8)
        certificate = finish(model_of(finish(by_elimination(formula), "solving")), "reconstructing")
        assert certificate.skolem == brute.truth(formula) and brute.wins(formula, certificate), seed


def test_the_log_of_equality_is_linear():
    log = finish(by_elimination(resqu.generate("equality", 150)), "solving")
    assert not log.answer and len(log.sets.nodes) < 10 * 150


def test_too_many_variables_end_the_race_early(monkeypatch):
    """Abstraction, which needs no BDDs, would try each of the 2^40 plays."""
    xs = range(1, 41)
    clauses = [[sign * x, -sign * (x + 40)] for x in xs for sign in (1, -1)]
    monkeypatch.setattr(tuning, "RULES_HEAD_START", 0)
    monkeypatch.setattr(manager, "MOST_LEVELS", 39)
    formula = resqu.Formula([("a", xs), ("e", range(41, 81))], clauses)
    with pytest.raises(resqu.LimitError, match=r"at most 39 variables.*--solver depqbf"):
        resqu.run_limited(lambda: resqu.certify(formula, solver="symbolic"), timeout=60)


def test_a_circuit_is_advised_only_where_there_is_one(monkeypatch, tmp_path):
    formula = conjunction(4)
    bdds = resqu.certify(formula, solver="symbolic").certificate
    circuit = bdds.to_circuit()
    monkeypatch.setattr(manager, "MOST_LEVELS", 3)
    with pytest.raises(resqu.LimitError, match=r"at most 3 variables.*a circuit \(.aig\)"):
        resqu.write_certificate(circuit, tmp_path / "c.qbm", formula=formula)
    for work in (
        lambda: resqu.certify(formula, solver="symbolic"),
        lambda: resqu.certify(formula, solver="search"),
        lambda: resqu.compile_base(formula),
        lambda: resqu.validate(formula, bdds),
        lambda: resqu.Evaluator(circuit).evaluate("5"),
    ):
        with pytest.raises(resqu.LimitError, match="at most 3 variables") as caught:
            work()
        assert "circuit" not in str(caught.value)
