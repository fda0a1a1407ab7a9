"""Formulas with gates, through each stage."""

import random
import subprocess
from itertools import product

import aiger
import pytest
from pysat.formula import CNF
from support.circuits import formula_of, random_qcir
from support.lrat import assert_refutes
from support.netlists import raw_circuit
from support.tools import CASES, judge, need, run

import resqu
from resqu.formula.formula import holds
from resqu.solvers.table import SOLVERS

SWITCH = CASES / "switch.qcir"
TRACING = ["--trace", "--dep-man=simple", "--no-qbce-dynamic", "--traditional-qcdcl", "--long-dist-res"]


def circuits(count, seed=0):
    rng = random.Random(seed)
    return [
        (formula_of(text), truth) for text, truth in (random_qcir(rng, variables=6) for _ in range(count))
    ]


def wins(formula, certificate):
    other = formula.prefix.sides(certificate.skolem)[1]
    plays = (dict(zip(other, values, strict=True)) for values in product((False, True), repeat=len(other)))
    return all(holds(formula, play | certificate.evaluate(play)) == certificate.skolem for play in plays)


@pytest.mark.parametrize("solver", ["depqbf", "symbolic", "search"])
@pytest.mark.slow
def test_certificates_win_and_hold_no_helper_variable(solver):
    if program := SOLVERS[solver].program:
        need(program)
    for number, (formula, truth) in enumerate(circuits(50)):
        result = resqu.certify(formula, solver=solver, shallow=number % 2 == 1)
        certificate = result.certificate
        assert result.answer == truth and wins(formula, certificate)
        assert {*certificate.inputs, *certificate.outputs} == set(formula.prefix.variables)
        assert solver != "depqbf" or result.validation.method == "proof"


def test_the_verdict_on_any_strategy_is_that_of_trying_every_play(tmp_path):
    rng, verdicts = random.Random(1), set()
    for formula, truth in circuits(80):
        own, other = formula.prefix.sides(truth)
        circuit = raw_circuit(other, [], {variable: rng.randrange(2) for variable in own}, truth)
        resqu.write_certificate(circuit, tmp_path / "c.qbm", formula=formula)
        for certificate in (circuit, tmp_path / "c.qbm"):
            verdicts.add(bool(verdict := resqu.validate(formula, certificate)))
            assert bool(verdict) == wins(formula, circuit)
            if not verdict:
                play = {abs(literal): literal > 0 for literal in verdict.play}
                assert holds(formula, play | circuit.evaluate(play)) != truth
    assert verdicts == {True, False}


@pytest.mark.parametrize("name", ["switch.qcir", "loose.qcir", "nested.qcir", "negate.qaig"])
def test_a_trace_of_the_encoding_serves_the_formula(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    formula = CASES / name
    assert run("encode", formula, "-o", "f.qdimacs").returncode == 0
    trace = subprocess.run([need("depqbf"), *TRACING, "f.qdimacs"], capture_output=True, check=False).stdout
    (tmp_path / "f.qrp").write_bytes(trace)
    resqu.certify(formula, proof="f.qrp", outputs="c.aig")
    verdict = resqu.validate(formula, "c.aig", proof="f.qrp", cnf="m.cnf", lrat="m.lrat")
    assert verdict and verdict.method == "proof"
    assert_refutes((tmp_path / "m.cnf").read_text(), (tmp_path / "m.lrat").read_text())
    circuit = resqu.read_certificate("c.aig", formula)
    wrong = resqu.Circuit(circuit.inputs, b"", dict.fromkeys(circuit.outputs, 0), circuit.skolem)
    assert not resqu.validate(formula, wrong, proof="f.qrp")


def test_optimised_circuits_win():
    result = resqu.certify(SWITCH, solver="symbolic", optimize=True)
    assert wins(resqu.read_formula(SWITCH), result.certificate) and result.certificate.gates <= 4
    free = formula_of("forall(a, b)\nexists(y)\noutput(t)\nn = xor(a, b)\nm = and(n, -y)\nt = or(-m, y)")
    wasteful = raw_circuit([1, 2], [(4, 2)], {3: 7})
    assert wins(free, wasteful) and resqu.optimize(wasteful, free).circuit.gates == 0


@pytest.mark.parametrize("method", ["elimination", "search"])
def test_a_literal_base_has_the_formulas_prefix(method, tmp_path):
    for formula, truth in circuits(20):
        base = resqu.compile_base(formula, method=method)
        assert (base is not None) == truth
        if base:
            resqu.write_base(base, tmp_path / "b.qlb")
            game = resqu.Game(formula, resqu.read_base(tmp_path / "b.qlb"))
            assert all(played.strategy_won for played in resqu.random_games(game, 10))


@pytest.mark.parametrize(
    ("formula", "name"), [("switch.qcir", "switch.quabs.aag"), ("negate.qaig", "negate.cadet.aag")]
)
def test_certificates_of_other_tools(formula, name):
    assert resqu.validate(CASES / formula, CASES / name)


def test_a_batch_takes_every_format(tmp_path):
    (tmp_path / "in").mkdir()
    for name in ("loose.qcir", "negate.qaig"):
        (tmp_path / "in" / name).write_bytes((CASES / name).read_bytes())
    rows = resqu.run_batch(tmp_path / "in", tmp_path / "out", solver="symbolic")
    assert [(row.status, row.answer) for row in rows] == [("valid", False), ("valid", True)]


def test_formulas_from_python():
    x, y, z = aiger.atoms("x", "the y", "z")
    formula = resqu.Formula.from_aiger(((x ^ y) & z), [("a", ["x"]), ("e", ["the y"])])
    certificate = resqu.certify(formula, solver="search").certificate
    assert certificate.evaluate({"x": True}) == {"the y": False, "z": True}
    assert resqu.validate(formula, resqu.Circuit.from_aiger(certificate.to_aiger()))
    with pytest.raises(resqu.InputError, match="quantified twice"):
        resqu.Formula.from_aiger(x, [("a", ["x"]), ("e", ["x"])])
    clauses = [[1, -2], [-1, 2]]
    assert resqu.Formula.from_pysat(CNF(from_clauses=clauses), [("a", [1])]) == resqu.Formula(
        [("a", [1])], clauses
    )


def test_a_bus_in_the_prefix_stands_for_its_bits():
    low, high, y = aiger.atoms("k[0]", "k[10]", "y")
    formula = resqu.Formula.from_aiger(low & high & y, [("a", ["k"]), ("e", ["y"])])
    assert [formula.names[v] for v in formula.prefix.universals] == ["k[0]", "k[10]"]
    assert resqu.solve(formula).answer is False
    with pytest.raises(resqu.InputError, match="quantified twice"):
        resqu.Formula.from_aiger(low & high, [("a", ["k"]), ("e", ["k[0]"])])
    with pytest.warns(resqu.InputWarning, match="names 'Y', which the matrix does not read.*'y' free"):
        resqu.Formula.from_aiger(low & y, [("a", ["k", "Y"])])


@pytest.mark.public
def test_the_judge_accepts_certificates_of_random_circuits(tmp_path):
    rng = random.Random(4)
    for _ in range(25):
        (tmp_path / "f.qcir").write_text(random_qcir(rng, variables=7, size=14)[0])
        resqu.certify(tmp_path / "f.qcir", outputs=tmp_path / "c.aig")
        judge(tmp_path / "f.qcir", tmp_path / "c.aig")
