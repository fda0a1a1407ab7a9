"""Rewriting and sweeping keep every function, and replay keeps the win."""

import random
import signal
from array import array

import pytest
from support import brute
from support.lists import listed_game, wins_every_play
from support.netlists import random_circuit
from support.strategies import game, respects_prefix, wins_formula
from support.traces import PLAIN, depqbf_trace

import resqu
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import with_functions
from resqu.formula.prefix import Prefix
from resqu.optimization.effort import Effort
from resqu.optimization.equivalent import Change, changes, rewritten, swept
from resqu.optimization.replay import replayed
from resqu.validation.agreement import as_it_is
from resqu.validation.chain import follow
from resqu.validation.proposals import Link


@pytest.mark.parametrize("keep_depth", [False, True])
def test_random_circuits_keep_their_functions(keep_depth):
    before = after = 0
    for seed in range(300):
        rng = random.Random(seed)
        start = random_circuit(rng, inputs=rng.randint(1, 12), gates=rng.randint(1, 150), outputs=8)
        verdict = as_it_is(start)
        for circuit, link in changes(start, Prefix(), Effort(), keep_depth=keep_depth):
            verdict = follow(verdict, link)
            assert verdict.certificate == circuit
        end = verdict.certificate
        assert game(end) == game(start), seed
        assert end.depth <= start.depth or not keep_depth
        before, after = before + start.select(start.outputs).gates, after + end.gates
    assert after < before


def test_rewriting_finds_the_three_gates_of_a_multiplexer():
    builder = CircuitBuilder([1, 2, 3])
    a, b, c = builder.inputs.values()
    minterms = [builder.aig.all(row) for row in ([a, b, c], [a, b, c ^ 1], [a ^ 1, b, c], [a ^ 1, b ^ 1, c])]
    circuit = builder.finish({4: builder.aig.any(minterms)}, True)
    assert rewritten(circuit, sideways=False, keep_depth=False).circuit.gates == 3


def two_parities(width):
    builder = CircuitBuilder(range(1, width + 1))
    functions = {}
    for output, order in ((100, 1), (101, -1)):
        functions[output] = 0
        for literal in list(builder.inputs.values())[::order]:
            functions[output] = builder.aig.parity(functions[output], literal)
    return builder.finish(functions, True)


def test_sweeping_merges_what_no_window_sees():
    circuit = two_parities(11)
    merged = swept(circuit, Prefix(), Effort()).circuit
    assert (merged.gates, merged.roots[100]) == (30, merged.roots[101])
    assert swept(circuit, Prefix(), Effort(propagations=0)).circuit == circuit


def test_sweeping_onto_a_model_gives_its_gates():
    circuit = two_parities(6)
    model = swept(circuit, Prefix(), Effort()).circuit
    end, link = swept(circuit, Prefix(), Effort(), model)
    assert end == model and follow(as_it_is(circuit), link).certificate == end


def test_sweeping_makes_no_function_read_a_later_variable():
    prefix, builder = Prefix([("a", [1, 2]), ("e", [4]), ("a", [3]), ("e", [5])]), CircuitBuilder([1, 2, 3])
    a, b, c = builder.inputs.values()
    late = builder.disjoin(builder.aig.all([c, a, b]), builder.aig.all([c ^ 1, a, b]))
    circuit = builder.finish({4: builder.conjoin(a, b), 5: late}, True)
    assert respects_prefix(swept(circuit, prefix, Effort()).circuit, prefix)


@pytest.mark.slow
def test_replayed_lists_win_with_fewer_gates():
    for seed in range(30):
        formula, circuit = listed_game(random.Random(seed))
        shorter = replayed(circuit, formula, Effort())
        assert wins_every_play(formula, shorter), seed
        assert shorter.gates < circuit.gates or not circuit.skolem, seed  # only these games leave a choice


@pytest.mark.parametrize("family", ["kbkf", "equality"])
def test_a_plain_proof_is_optimised_to_a_fraction(family, tmp_path):
    formula = resqu.generate(family, 8)
    (tmp_path / "trace").write_bytes(depqbf_trace(formula.to_qdimacs().encode(), PLAIN))
    circuit = resqu.extract(tmp_path / "trace", formula)
    result = resqu.optimize(circuit, formula).circuit
    assert wins_formula(result, formula) and result.gates < circuit.gates / 4


@pytest.mark.slow
def test_solve_shrinks_unless_it_is_told_not_to():
    gains = []
    for seed in range(6):
        formula, _ = listed_game(random.Random(seed))
        small, again, plain = (
            resqu.solve(formula, solver="abstraction", shrink=s) for s in (True, True, False)
        )
        assert small.certificate == again.certificate and brute.wins(formula, small.certificate)
        assert plain.validation.changes == 0 < small.validation.changes
        gains.append(plain.certificate.gates - small.certificate.gates)
    assert min(gains) > 0


def test_shrinking_that_runs_out_of_time_costs_no_result(monkeypatch):
    monkeypatch.setattr("resqu.tuning.EASY_SHRINKING", 0)
    formula, _ = listed_game(random.Random(0))
    plain = resqu.solve(formula, solver="abstraction", shrink=False).certificate
    monkeypatch.setattr("resqu.optimization.quick.shrink_quickly", lambda *_, **__: signal.pause())
    monkeypatch.setattr("resqu.tuning.SPARE_SHARE", 0.001)
    result = resqu.run_limited(lambda: resqu.solve(formula, solver="abstraction"), timeout=300)
    assert result.certificate == plain


def test_a_smaller_circuit_that_loses_is_dropped_with_a_note(monkeypatch):
    formula, _ = listed_game(random.Random(0))
    plain = resqu.solve(formula, solver="abstraction", shrink=False).certificate
    images = array("I", [*range(0, 2 * len(plain.inputs) + 2, 2), *[0] * plain.gates])
    wrong = Change(with_functions(plain, b"", [0] * len(plain.outputs)), Link(b"", images.tobytes()))
    monkeypatch.setattr("resqu.optimization.quick.changes", lambda *_, **__: [wrong])
    result = resqu.solve(formula, solver="abstraction")
    assert result.certificate == plain and "is dropped" in result.notes[0]


def test_a_shallow_circuit_stays_shallow(tmp_path):
    formula = resqu.generate("parity", 5)
    (tmp_path / "trace").write_bytes(depqbf_trace(formula.to_qdimacs().encode(), PLAIN))
    plain, small = (
        resqu.certify(formula, proof=tmp_path / "trace", shallow=True, optimize=optimize).certificate
        for optimize in (False, True)
    )
    assert small.gates < plain.gates and small.depth <= plain.depth
