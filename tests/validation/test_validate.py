"""Validation by SAT search, and what it reports."""

import json
import random

import pytest
from pysat.solvers import Minisat22
from support import brute, lrat
from support.tools import CASES, run
from support.traces import PLAIN, depqbf_trace

import resqu
from resqu.circuit.builder import CircuitBuilder


def random_strategy(formula, skolem, rng):
    own, other = formula.prefix.sides(skolem)
    builder, functions = CircuitBuilder(other), {}
    for variable in own:
        known = [
            0,
            *(builder.inputs[v] for v in other if formula.prefix.level(v) < formula.prefix.level(variable)),
        ]
        functions[variable] = builder.choose(*(rng.choice(known) ^ rng.getrandbits(1) for _ in range(3)))
    return builder.finish(functions, skolem)


@pytest.mark.parametrize("sat", ["minisat", "glucose", "cadical"])
def test_random_strategies_against_brute_force(sat, tmp_path):
    seen = set()
    for seed in range(150):
        rng = random.Random(seed)
        formula = brute.random_formula(rng, variables=5, clauses=rng.randint(0, 7))
        if seed % 10 == 0:
            formula = resqu.Formula(formula.prefix, [*formula.clauses, rng.choice([(), (1, -1), (2, 2)])])
        circuit = random_strategy(formula, seed % 4 < 2, rng)
        verdict = resqu.validate(formula, circuit, sat=sat, cnf=tmp_path / "cnf")
        assert (verdict.valid, verdict.method) == (brute.wins(formula, circuit), "sat"), seed
        assert (
            Minisat22(bootstrap_with=lrat.read_cnf((tmp_path / "cnf").read_text())).solve() != verdict.valid
        )
        if not verdict:
            values = {abs(x): x > 0 for x in verdict.play} | circuit.evaluate(verdict.play)
            assert verdict.clause == formula.falsified_clause(values)
            assert (verdict.clause is not None) == circuit.skolem
        seen.add((circuit.skolem, verdict.valid))
    assert len(seen) == 4


def test_a_variable_without_a_function_may_take_any_value():
    formula = resqu.Formula([("a", [1]), ("e", [2, 3])], [[1, -2], [-1, 2], [2, -2, 3]])
    builder = CircuitBuilder([1])
    assert resqu.validate(formula, builder.finish({2: builder.inputs[1]}, True))
    verdict = resqu.validate(formula, builder.finish({3: 1}, True))
    assert not verdict and "without a function" in verdict.reason


@pytest.mark.parametrize(("clauses", "answer"), [([], True), ([[]], False), ([[1]], None)])
def test_a_circuit_without_ports_may_be_either_players(clauses, answer):
    verdict = resqu.validate(resqu.Formula([], clauses), CircuitBuilder([]).finish({}, None))
    assert (verdict.answer if verdict else None) is answer


def test_a_variable_cannot_be_input_and_output():
    builder = CircuitBuilder([1, 2])
    verdict = resqu.validate(CASES / "differ.qdimacs", builder.finish({2: builder.inputs[1] ^ 1}, True))
    assert (verdict.valid, verdict.method) == (False, "structure")


def test_the_command_shows_the_play_and_the_clause(tmp_path):
    formula, certificate = tmp_path / "f.qdimacs", tmp_path / "c.aag"
    formula.write_text("p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n")
    certificate.write_text("aag 1 1 0 1 0\n2\n0\ni0 1\no0 2\n")
    done = run("validate", formula, certificate)
    assert done.returncode == 1
    assert done.stdout.endswith("clause 2 (-1 2 0)\nc the opponent's winning play: 1 0\ns NOT VERIFIED\n")
    fields = json.loads(run("validate", formula, certificate, "--json").stdout)
    assert (fields["verified"], fields["play"], fields["clause"]) == (False, [1], 2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lrat": "x"}, "give the proof"),
        ({"lrat": "x", "proof": CASES / "manual.qrp", "sat": "glucose"}, "no SAT solver"),
        ({"sat": "kissat"}, "one of minisat"),
        ({"cnf": "x"}, "only a circuit"),
    ],
)
def test_options_that_do_not_go_together(options, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(resqu.InputError, match=message):
        resqu.validate(CASES / "manual.qdimacs", CASES / "manual.qdimacs.qbm", **options)


@pytest.mark.slow
def test_a_time_out_is_no_verdict_and_leaves_the_miter(tmp_path):
    """The pigeonhole principle, which no resolution refutes quickly."""
    pigeons = [[13 * pigeon + hole for hole in range(1, 14)] for pigeon in range(14)]
    clashes = [[-a[hole], -b[hole]] for a in pigeons for b in pigeons if a < b for hole in range(13)]
    formula, certificate = tmp_path / "f.qdimacs", tmp_path / "c.aag"
    formula.write_text(resqu.Formula([], pigeons + clashes).to_qdimacs())
    certificate.write_text("aag 1 1 0 0 0\n2\n")
    done = run("validate", formula, certificate, "--timeout", 3, "--cnf", tmp_path / "miter.cnf")
    assert (done.returncode, done.stdout) == (3, "")
    assert "while searching the miter" in done.stderr and (tmp_path / "miter.cnf").exists()


def test_sat_forces_the_search(tmp_path):
    formula, trace = resqu.generate("kbkf", 4), tmp_path / "trace"
    trace.write_bytes(depqbf_trace(formula.to_qdimacs().encode(), PLAIN))
    assert resqu.validate(formula, resqu.extract(trace), proof=trace, sat="cadical").method == "sat"
