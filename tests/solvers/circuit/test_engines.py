"""The solvers on circuits, against brute force. `certify` validates, which checks the dependencies."""

import random
from functools import partial
from itertools import combinations

import pytest
from support import brute
from support.circuit_games import GateGame
from support.small_games import games
from support.tools import CASES, judge

import resqu
from resqu import tuning
from resqu._core._native import Position
from resqu.literals import TRUE
from resqu.solvers.circuit import abstraction
from resqu.solvers.circuit.abstraction import Style
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.elimination import eliminate_inner_blocks


@pytest.fixture(params=["abstraction", "search alone", "optimistic", "by states", "cadical", "cofactors"])
def solver(request, monkeypatch):
    """Elimination alone decides most small games, so the variants of the search go without it."""
    if request.param not in ("abstraction", "cofactors"):
        monkeypatch.setattr(abstraction, "eliminate_inner_blocks", lambda _: None)
    if style := {"by states": Style(by_states=True), "cadical": Style("cadical", functions="never")}.get(
        request.param
    ):
        monkeypatch.setattr(abstraction, "Abstraction", partial(abstraction.Abstraction, style=style))
    if request.param == "optimistic":
        monkeypatch.setattr(tuning, "WHOLE_GATES", 0)
    return "cofactors" if request.param == "cofactors" else "abstraction"


@pytest.mark.slow
def test_random_circuits_and_their_clauses(solver):
    answers = []
    for rng in map(random.Random, range(400)):
        game = GateGame(rng, rng.randint(4, 10), rng.randint(3, 20))
        for formula in (game.as_gates(), game.as_clauses(rng)):
            result = resqu.certify(formula, solver=solver)
            assert result.answer == game.truth() and game.is_won_by(result.certificate)
        answers.append(result.answer)
    assert 100 < sum(answers) < 300


def test_random_clauses(solver):
    for formula in games(300):
        result = resqu.certify(formula, solver=solver)
        assert result.answer == brute.truth(formula) and brute.wins(formula, result.certificate)


@pytest.mark.parametrize("family", ["kbkf", "parity", "equality"])
def test_families_that_are_exponential_for_resolution_get_linear_circuits(family):
    result = resqu.solve(resqu.generate(family, 60), solver="abstraction")
    assert result.answer is False and result.certificate.gates <= 4 * 60


def _pebbles(cells, rounds):
    """Both players take cells in turn, and the first must always find one."""
    own, other = (
        [[1 + (2 * r + p) * cells + c for c in range(cells)] for r in range(rounds)] for p in (0, 1)
    )
    blocks = [
        block for mine, theirs in zip(own, other, strict=True) for block in (("e", mine), ("a", theirs))
    ]
    clauses = [list(move) for move in own]
    for r, move in enumerate(own):
        clauses += [[-a, -b] for a, b in combinations(move, 2)]
        clauses += [[-move[c], -earlier[c]] for earlier in own[:r] for c in range(cells)]
        clauses += [
            [-move[c], -other[r - 1][c], other[r - 1][c - 1], -other[r - 1][c - 2]] for c in range(cells) if r
        ]
    random.Random(1).shuffle(clauses)
    return resqu.Formula(blocks, clauses)


def test_a_state_does_not_list_the_rules_of_all_earlier_moves():
    arena = Arena(_pebbles(cells=12, rounds=4))
    search = abstraction.Abstraction(arena, Style(by_states=True))
    assert search.winner() is True
    cases = [case for level in search.levels if level.player for case in level.cases()]
    position = Position(arena.aig, arena.matrix, [block.inputs for block in arena.blocks])
    rules = set(arena.aig.cone([arena.matrix]))
    sizes = [len(set(arena.aig.cone([case.condition])) - rules) for case in cases]
    assert max(position.depth(case.condition) for case in cases) == 6
    assert max(sizes) < 12, "one move's rules alone are 66 clauses"


def test_states_after_elimination_against_brute_force():
    """Elimination leaves gates in the graph that the matrix no longer reads. No state may rest on those."""
    for rng in map(random.Random, range(60)):
        game = GateGame(rng, 12, 60, list("eeaaeeaaeeaa"))
        arena = Arena(game.as_gates())
        for x in arena.blocks[-1].inputs[:1] if len(arena.blocks) > 1 else ():
            player, goal = arena.blocks[-1].existential, arena.goal(arena.blocks[-1].existential)
            move = {x: arena.under(goal, {x: TRUE})}
            arena.settle(player, move, arena.under(goal, move))
        strategy = abstraction.Abstraction(arena, Style(by_states=True, functions="always")).strategy()
        assert strategy.certificate.skolem == game.truth()


def test_a_named_solver_repeats_to_the_byte(tmp_path):
    formula = GateGame(random.Random(5), 14, 60).as_gates()
    for name in ("a.aig", "b.aig"):
        resqu.solve(formula, solver="abstraction", outputs=tmp_path / name)
    assert (tmp_path / "a.aig").read_bytes() == (tmp_path / "b.aig").read_bytes()


def test_a_state_is_eliminated_by_the_steps_that_lead_to_it():
    # State 5 is set by move 1, and move 3 presumes it; variable 4 picks which of two parts is checked.
    clauses = [[-1, -4, 5], [1, -4, -5], [-3, 5, 4], [-3, 5, -4], [2, 3], [-2, -5, 1], [4, 2, -5, -3]]
    game = Arena(resqu.Formula([("e", [1]), ("a", [2]), ("e", [3]), ("a", [4]), ("e", [5])], clauses))
    eliminate_inner_blocks(game)
    assert game.inputs[5] in game.functions[True] and len(game.blocks) < 4


@pytest.mark.slow
def test_first_moves_against_brute_force():
    counts = set()
    for rng in map(random.Random, range(300)):
        first, other = rng.choice(["ea", "ae"])
        game = GateGame(rng, 7, rng.randint(3, 12), [first] * 3 + [other] + rng.choices("ea", k=3))
        table = game.quantified(game.variables[3:])
        plays = [play for play in range(8) if (table >> play & 1) == (first == "e")]
        expected = sorted(tuple(v if play >> (v - 1) & 1 else -v for v in (1, 2, 3)) for play in plays)
        for formula in (game.as_gates(), game.as_clauses(rng)):
            assert sorted(resqu.moves(formula)) == expected
        counts.add(len(expected))
    assert counts >= {0, 1, 2, 4, 6, 8}


def test_first_moves_of_one_block_and_of_none():
    assert sorted(resqu.moves(resqu.Formula([], [[1, 2], [-1, -2]]))) == [(-1, 2), (1, -2)]
    assert list(resqu.moves(resqu.Formula([("e", range(1, 200))], []), limit=3))[2][-3:] == (-197, 198, -199)
    assert (list(resqu.moves(resqu.Formula([], []))), list(resqu.moves(resqu.Formula([], [[]])))) == (
        [()],
        [],
    )
    assert sorted(resqu.moves(CASES / "first-moves.qdimacs")) == [(-1, 2, -3), (-1, 2, 3), (1, 2, -3)]


@pytest.mark.public
def test_the_judge_accepts_strategies_for_random_games(tmp_path):
    for rng in map(random.Random, range(40)):
        game = GateGame(rng, 12, 30)
        for formula, ending in ((game.as_gates(), "qcir"), (game.as_clauses(rng), "qdimacs")):
            resqu.encode(formula, path := tmp_path / f"f.{ending}")
            resqu.solve(path, outputs=tmp_path / "c.aig")
            judge(path, tmp_path / "c.aig")
