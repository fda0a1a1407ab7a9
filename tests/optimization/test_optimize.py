"""What `optimize` promises, whatever it is given and whatever ABC does."""

import os
import random
import sys
import tempfile
import time

import pytest
from support.brute import wins
from support.fakes import announced_process, install, is_running, run_out_of_time_when, wait_until
from support.games import tabulate
from support.netlists import AWKWARD, random_circuit, raw_circuit, truth_table
from support.tools import PROOFS, need

from resqu import tuning
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formats.aiger import aiger_bytes
from resqu.formats.readers import read_formula
from resqu.formula.families import parity
from resqu.formula.formula import Formula
from resqu.optimization import abc as _abc
from resqu.optimization import incumbent as _incumbent
from resqu.optimization import schedule as _search
from resqu.optimization.goal import agreeing
from resqu.pipeline.optimize import optimize
from resqu.system.errors import InputError, InternalError
from resqu.validation.agreement import as_it_is
from resqu.validation.proposals import UndecidedError

ARBITER = read_formula(PROOFS / "arbiter.qdimacs")
CIRCUIT, _ = tabulate(ARBITER, random.Random(0))
SMALL = 6  # gates, of which the fewest possible are 5
NO_ABC = "ABC's restructuring is left out: put berkeley-abc on PATH, or pip install pyosys"
KEPT = ", so every function is kept as it is and only restructured"


@pytest.fixture
def no_abc(monkeypatch):
    monkeypatch.setattr(_abc, "find_abc", lambda: None)


@pytest.fixture
def fake_abc(tmp_path, monkeypatch):
    return lambda script: monkeypatch.setenv("PATH", install(tmp_path / "bin", "berkeley-abc", script))


def marked(circuit, roots=None, **marks):
    marks = {"skolem": circuit.skolem, **marks}
    return Circuit(circuit.inputs, packed_gates(circuit), roots or circuit.roots, **marks)


def assert_equivalent(result, circuit):
    assert list(truth_table(result)) == list(truth_table(circuit))
    assert result.partial == circuit.partial and circuit.skolem in (None, result.skolem)
    assert result.gates <= circuit.gates
    assert agreeing(circuit).allows(result)


def test_with_abc_nothing_is_left_out():
    need("berkeley-abc")
    result = optimize(CIRCUIT, ARBITER)
    assert (result.circuit.gates <= SMALL, result.notes, result.wins) == (True, (), True)
    assert wins(ARBITER, result.circuit)


@pytest.mark.parametrize(("formula", "gates"), [(ARBITER, SMALL), (parity(4), 9)], ids=["skolem", "herbrand"])
def test_without_abc_the_other_passes_run(formula, gates, no_abc):
    circuit, _ = tabulate(formula, random.Random(0))
    result = optimize(circuit, formula)
    assert result.circuit.gates <= gates
    assert result.notes == (NO_ABC,)
    assert (result.circuit.inputs, result.circuit.outputs) == (circuit.inputs, circuit.outputs)
    assert wins(formula, result.circuit)


def test_the_result_is_the_same_each_time(no_abc):
    assert len({aiger_bytes(optimize(CIRCUIT, ARBITER).circuit, binary=True) for _ in range(2)}) == 1


def test_without_a_formula_the_functions_stay(no_abc):
    rng = random.Random(2)
    for circuit in [*AWKWARD.values(), *(random_circuit(rng, inputs, 60) for inputs in (3, 6, 7, 8))]:
        result = optimize(circuit)
        assert_equivalent(result.circuit, circuit)
        assert not result.wins
        assert ("no formula is given" + KEPT in result.notes) == bool(circuit.gates)
    assert result.circuit.gates < circuit.gates


@pytest.mark.parametrize(
    ("circuit", "cause"),
    [
        (CIRCUIT.select([5, 6]), "the circuit holds only some of a strategy's functions"),
        (marked(CIRCUIT, CIRCUIT.roots | {5: 1}), "the circuit does not win"),
        (marked(CIRCUIT.select([5, 6])), "the circuit does not win"),
        (marked(CIRCUIT, skolem=False), "the circuit's ports are not those of one player in this formula"),
        (marked(CIRCUIT, {9: 20}), "the circuit's ports are not those of one player in this formula"),
    ],
    ids=["partial", "losing", "needed-outputs-omitted", "other-player", "other-formula"],
)
def test_a_circuit_that_is_no_winning_strategy_is_only_restructured(circuit, cause, no_abc):
    result = optimize(circuit, ARBITER)
    assert (result.notes, result.wins) == ((NO_ABC, cause + KEPT), False)
    assert_equivalent(result.circuit, circuit)


def test_an_unmarked_circuit_with_omitted_outputs_wins_whatever_they_are(no_abc):
    # A search that took variable 9 for false, or could read it, would get by without the arbiter.
    prefix = [("e", [9]), ("a", [1, 2, 3, 4]), ("e", [5, 6, 7, 8])]
    formula = Formula(prefix, [[*clause, -9] for clause in ARBITER.clauses])
    result = optimize(marked(CIRCUIT, skolem=None), formula).circuit
    assert (result.gates <= SMALL, result.skolem, result.outputs) == (True, True, CIRCUIT.outputs)
    assert wins(ARBITER, marked(result, skolem=True))


@pytest.mark.parametrize(("root", "gates"), [(11, 0), (6, 1)], ids=["in-vain", "in-earnest"])
def test_a_function_that_reads_a_later_variable(root, gates, no_abc):
    formula = Formula([("a", [1]), ("e", [2]), ("a", [3])], [[2, -1, -3], [-2, 1]])
    result = optimize(raw_circuit([1, 3], [(4, 2), (5, 2), (9, 7)], {2: root}), formula)
    assert result.circuit.gates == gates
    assert ("the circuit reads later variables" + KEPT in result.notes) == bool(gates)


def test_a_circuit_that_cannot_be_improved_stays(no_abc):
    best = raw_circuit([1, 2], [(4, 2)], {3: 6})
    formula = Formula([("a", [1, 2]), ("e", [3])], [[-3, 1], [-3, 2], [3, -1, -2]])
    assert optimize(best, formula).circuit == best


def test_a_wrong_pass_changes_nothing(no_abc, monkeypatch):
    monkeypatch.setattr(
        _search, "resubstitute", lambda network, **_: network.adopt(dict.fromkeys(network.roots, 0))
    )
    assert wins(ARBITER, optimize(CIRCUIT, ARBITER).circuit)


def test_what_cannot_be_proved_is_not_returned(no_abc, monkeypatch):
    def refuse(error):
        def raiser(*_, **__):
            raise error

        return raiser

    monkeypatch.setattr(_incumbent, "by_search", refuse(UndecidedError))
    monkeypatch.setattr(_incumbent, "searched", lambda claim: as_it_is(claim.certificate))
    monkeypatch.setattr(_incumbent, "follow", refuse(InternalError("")))
    assert optimize(CIRCUIT, ARBITER).circuit == CIRCUIT


def test_a_large_circuit_is_left_to_rewriting_and_abc(monkeypatch):
    need("berkeley-abc")
    monkeypatch.setattr(tuning, "LARGE_CIRCUIT", 1)
    result = optimize(CIRCUIT, ARBITER)
    assert_equivalent(result.circuit, CIRCUIT)
    assert result.circuit.gates < CIRCUIT.gates
    assert (result.notes, result.wins) == (("a circuit of over 1 gates is too large for most passes",), False)


@pytest.mark.parametrize(
    ("script", "how"),
    [
        ("exit 3", "it ended with status 3"),
        ("kill -TERM $$", "it ended with signal 15"),
        ("kill -KILL $$", "the system killed berkeley-abc, most likely for lack of memory"),
        ("true", "it wrote no circuit with the same ports"),
        ("echo nonsense > new.aig", "it wrote no circuit with the same ports"),
        ("echo aag 0 0 0 0 0 > new.aig", "it wrote no circuit with the same ports"),
    ],
)
def test_a_failing_abc_is_reported(script, how, fake_abc):
    fake_abc(script)
    result = optimize(CIRCUIT, ARBITER)
    assert result.circuit.gates <= SMALL
    assert result.notes == (f"a run of ABC is left out: {how}",)


@pytest.mark.parametrize("formula", [ARBITER, None], ids=["formula", "no-formula"])
def test_abc_s_word_is_not_taken(formula, fake_abc, tmp_path):
    wrong = raw_circuit(CIRCUIT.inputs, [], dict.fromkeys(CIRCUIT.outputs, 0))
    (tmp_path / "wrong.aig").write_bytes(aiger_bytes(wrong, binary=True))
    fake_abc(f"cp '{tmp_path}/wrong.aig' new.aig && : > '{tmp_path}/asked'; echo Networks are equivalent")
    result = optimize(CIRCUIT, formula)
    assert (tmp_path / "asked").exists() and not any("ABC" in note for note in result.notes)
    assert wins(ARBITER, result.circuit)


def test_the_abc_extra_is_found(tmp_path, monkeypatch):
    install(tmp_path / "pyosys", "yosys-abc", "true")
    (tmp_path / "pyosys" / "__init__.py").touch()
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sys, "path", [])
    assert _abc.find_abc() is None
    monkeypatch.setattr(sys, "path", [str(tmp_path)])
    assert _abc.find_abc() == str(tmp_path / "pyosys" / "yosys-abc")


def test_a_pass_that_hangs_is_ended_and_the_best_so_far_returned(no_abc, monkeypatch, tmp_path):
    def hang(*_):
        (tmp_path / "pid").write_text(str(os.getpid()))
        time.sleep(3600)

    monkeypatch.setattr(_search, "resubstitute", hang)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    run_out_of_time_when(monkeypatch, tmp_path / "pid")
    result = optimize(CIRCUIT, ARBITER, budget=60)
    assert result.notes[-1] == "the budget of 60 s ran out; this is the smallest circuit proved by then"
    assert result.circuit.gates < CIRCUIT.gates
    assert wins(ARBITER, result.circuit)
    assert os.listdir(tmp_path) == ["pid"]
    wait_until(lambda: not is_running(announced_process(tmp_path / "pid")))


def test_a_search_that_dies_leaves_the_best_so_far(no_abc, monkeypatch):
    monkeypatch.setattr(_search, "resubstitute", lambda *_: os._exit(7))
    result = optimize(CIRCUIT, ARBITER)
    assert "ended abruptly (status 7)" in result.notes[-1]
    assert result.circuit.gates < CIRCUIT.gates


def test_budgets(no_abc):
    assert optimize(CIRCUIT, ARBITER, budget=0).circuit == CIRCUIT
    assert optimize(CIRCUIT, ARBITER, budget=float("inf")).circuit.gates <= SMALL
    for budget in (-1, float("nan")):
        with pytest.raises(InputError, match="a number of seconds"):
            optimize(CIRCUIT, budget=budget)
