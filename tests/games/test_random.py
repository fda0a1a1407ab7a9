"""Small games, against an explicit search of their states."""

from itertools import accumulate

import pytest
from support.safety import Machine, forces_error, has_controller, is_safe_with, random_game

import resqu
from resqu import tuning
from resqu.games import solve
from resqu.pipeline import games


@pytest.fixture
def in_process(monkeypatch):
    """Gives a function that picks the one solver. Processes would take most of the time."""
    monkeypatch.setattr(games, "run_limited", lambda work, **_: work())
    return lambda name: monkeypatch.setattr(games, "solve", lambda game, *_: solve.solve(game, name, 1))


def check(seed, folder):
    (path := folder / f"{seed}.aag").write_text(text := random_game(seed))
    game, own, witness = Machine(text), folder / f"{seed}.own.aag", folder / f"{seed}.witness.aag"
    unwanted = folder / "unwanted.aag"
    if expected := has_controller(game):
        result = resqu.synthesize(path, outputs=own, region=witness, counter=unwanted)
        assert is_safe_with(game, Machine(own.read_text())), seed
    else:
        result = resqu.synthesize(path, outputs=unwanted, counter=own, rank=witness)
        assert forces_error(game, Machine(own.read_text())), seed
        state, errors = game.start, []
        for values in result.cycles:
            (error,), state = game.step(state, values)
            errors.append(error)
        assert errors == [0] * (len(errors) - 1) + [1], seed
    assert result.always == expected and not unwanted.exists()
    assert resqu.validate(path, own, **{"region" if expected else "rank": witness}).answer == expected
    return expected


@pytest.mark.parametrize("solver", ["clauses", "bdd"])
def test_the_answer_and_the_strategy_are_right(solver, in_process, tmp_path):
    in_process(solver)
    assert 25 < sum(check(seed, tmp_path) for seed in range(120)) < 95


@pytest.mark.parametrize("value", [1, 2])
def test_the_same_with_solvers_that_start_afresh_and_use_functions_at_once(
    value, in_process, monkeypatch, tmp_path
):
    in_process("clauses")
    monkeypatch.setattr(tuning, "CONSTANT_MOVES", value - 1)
    monkeypatch.setattr(tuning, "GAME_CALLS", value)
    monkeypatch.setattr(tuning, "KEPT_MOVES", value)
    assert 5 < sum(check(seed, tmp_path) for seed in range(200, 240)) < 35


def test_the_same_with_each_library_of_bdds(each_bdd_library, in_process, tmp_path):
    in_process("bdd")
    assert 0 < sum(check(seed, tmp_path) for seed in range(10)) < 10


def test_a_solution_is_valid_just_if_no_play_has_the_error(in_process, tmp_path):
    """One bit of each solution is turned, and `validate` gets no region."""
    in_process("clauses")
    path, solution, outcomes = tmp_path / "game.aag", tmp_path / "solution.aag", []
    for seed in range(80):
        path.write_text(text := random_game(seed))
        if (
            not Machine(text).latches
            or not resqu.synthesize(path, outputs=solution, layout="syntcomp").always
        ):
            continue
        lines, closed = solution.read_text().split("\n"), Machine(solution.read_text())
        assert is_safe_with(closed)
        gate, left, right = lines[first := 2 + len(closed.inputs) + len(closed.latches)].split()
        lines[first] = f"{gate} {int(left) ^ 1} {right}"
        solution.write_text("\n".join(lines))
        outcomes.append((report := resqu.validate(path, solution)).valid)
        assert report.valid == is_safe_with(Machine(solution.read_text())) == (not report.cycles), seed
    assert 3 < sum(outcomes) < len(outcomes) - 3


def test_constant_controls_are_tried_for_a_long_counter(tmp_path):
    """Once its top bit is set, nothing can stop it. The controller must clear it just before."""
    width, lines, gates = 40, [], []

    def gate(left, right):
        gates.append(f"{2 * (width + 2 + len(gates))} {left} {right}")
        return 2 * (width + 1 + len(gates))

    bits = [2 * n + 4 for n in range(width)]
    carries = list(accumulate(bits, gate, initial=1))
    clears = gate(gate(carries[-2], bits[-1] ^ 1), 2)
    for bit, carry in zip(bits, carries, strict=False):
        changed = gate(gate(bit, carry) ^ 1, gate(bit ^ 1, carry ^ 1) ^ 1)
        lines.append(f"{bit} {gate(changed, clears ^ 1)}")
    header = f"aag {width + 1 + len(gates)} 1 {width} 1 {len(gates)}"
    (path := tmp_path / "count.aag").write_text(
        "\n".join([header, "2", *lines, str(carries[-1]), *gates, "i0 controllable_clear\n"])
    )
    result = resqu.synthesize(path, timeout=100)
    assert (result.always, result.solver, result.circuit.gates) == (True, "constants", 0)
