"""Faults are planted in what the solvers and the writers give, and none may get out."""

import pytest
from support.tools import CASES, run

import resqu
from resqu.formats.games import read_specification
from resqu.games import clauses, solve
from resqu.games.arena import Arena
from resqu.literals import FALSE, TRUE
from resqu.optimization.effort import Effort
from resqu.pipeline import games
from resqu.system.errors import InternalError

# The error is a latch, which is set unless the controller repeats the input of the cycle before.
LATE = "aag 7 2 2 1 3\n2\n4\n6 2\n8 15\n8\n10 4 7\n12 5 6\n14 11 13\ni0 request\ni1 controllable_grant\n"
# The environment counts to 3 in two latches, whatever the controller does.
COUNT = "aag 6 2 2 1 2\n2\n4\n6 2\n8 6\n12\n10 6 8\n12 10 2\ni0 request\ni1 controllable_grant\n"

FAULTS = {
    "the region is everything": (LATE, lambda found: found._replace(witness=[TRUE])),
    "the region is empty": (LATE, lambda found: found._replace(witness=[FALSE])),
    "the region is left": (LATE, lambda found: found._replace(witness=[7])),
    "the controller is turned": (LATE, lambda found: found._replace(move={4: found.move[4] ^ 1})),
    "a safe game is called lost": (LATE, lambda found: found._replace(is_safe=False, move={2: TRUE})),
    "the ranks are reversed": (COUNT, lambda found: found._replace(witness=found.witness[::-1])),
    "the ranks are one": (COUNT, lambda found: found._replace(witness=[TRUE])),
    "the first state has no rank": (COUNT, lambda found: found._replace(witness=found.witness[:-1])),
    "there is no rank": (COUNT, lambda found: found._replace(witness=[])),
    "the environment waits": (COUNT, lambda found: found._replace(move={2: FALSE})),
}


def synthesized(folder, text, **options):
    (path := folder / "game.aag").write_text(text)
    files = {name: folder / f"{name}.aag" for name in ("region", "counter", "rank")}
    return resqu.synthesize(path, **{"outputs": folder / "c.aag", "solver": "clauses", **files, **options})


@pytest.mark.parametrize("name", FAULTS)
def test_a_solver_s_fault_is_caught(name, monkeypatch, tmp_path):
    text, spoil = FAULTS[name]
    for path in tmp_path / "sound", tmp_path / "spoiled":
        path.mkdir()
    monkeypatch.setattr(solve, "SOLVERS", {"clauses": lambda arena: clauses.solve(arena, Effort())})
    assert synthesized(tmp_path / "sound", text).always == (text == LATE)
    monkeypatch.setattr(solve, "SOLVERS", {"clauses": lambda arena: spoil(clauses.solve(arena, Effort()))})
    with pytest.raises(InternalError, match="the strategy that was found loses"):
        synthesized(tmp_path / "spoiled", text)
    assert [path.name for path in (tmp_path / "spoiled").iterdir()] == ["game.aag"]


def test_the_answer_to_another_game_is_refused(monkeypatch, tmp_path):
    other = read_specification(CASES / "follow.aag")
    answer = solve.answer_of(other, arena := Arena.of(other), clauses.solve(arena, Effort()))
    monkeypatch.setattr(games, "solve", lambda *_: ("clauses", answer))
    with pytest.raises(InternalError, match="not about the formula"):
        resqu.synthesize(CASES / "foresee.aag")


@pytest.mark.parametrize(
    ("writer", "ending", "old", "new"),
    [
        ("player_bytes", "v", b"= 1'b0", b"= 1'b1"),
        ("player_bytes", "v", b"<= request", b"<= ~request"),
        ("player_bytes", "v", b"grant = ", b"grant = ~"),
        ("player_bytes", "v", b"posedge clk", b"posedge request"),
        ("player_bytes", "blif", b"l0 0", b"l0 1"),
        ("player_bytes", "aag", b"\n4 2\n", b"\n4 3\n"),
        ("witness_bytes", "aag", b"\n5\n", b"\n4\n"),
    ],
)
def test_a_writer_s_fault_is_caught(writer, ending, old, new, monkeypatch, tmp_path):
    write = getattr(games, writer)
    monkeypatch.setattr(games, writer, lambda *arguments: write(*arguments).replace(old, new))
    with pytest.raises(InternalError, match="would not read back"):
        synthesized(tmp_path, LATE, outputs=tmp_path / f"c.{ending}")
    assert [path.name for path in tmp_path.iterdir()] == ["game.aag"]


SOLUTION = "aag 7 1 2 1 4\n2\n6 2\n8 15\n8\n4 6 1\n10 4 7\n12 5 6\n14 11 13\n"
REGION = "aag 2 2 0 1 0\n2\n4\n5\n"


@pytest.mark.parametrize(
    ("solution", "region", "status", "said"),
    [
        (SOLUTION, REGION, 0, "the controller avoids the error for ever"),
        (SOLUTION, REGION.replace("5\n", "4\n"), 1, "the region lacks the first state"),
        (SOLUTION, REGION.replace("5\n", "1\n"), 1, "the error can happen inside the region"),
        (SOLUTION.replace("4 6 1", "4 7 1"), REGION, 1, "a step leaves the region"),
        (SOLUTION.replace("4 6 1", "4 7 1"), None, 1, "c cycle 1: "),
        (SOLUTION.replace("8 15", "8 0"), REGION, 1, "does not keep the game's latches and output"),
        (SOLUTION.replace("\n8\n", "\n0\n"), REGION, 1, "does not keep the game's latches and output"),
        (SOLUTION.replace("14 11 13", "14 1 1"), REGION, 1, "does not keep the game's gate 14"),
        (SOLUTION.replace("4 6 1", "4 10 1"), REGION, 2, "cycle"),
        (SOLUTION, "aag 1 1 0 1 0\n2\n3\n", 2, "an input for each of the game's 2 latches"),
        (SOLUTION, "aag 2 2 0 2 0\n2\n4\n5\n5\n", 2, "a region has one output"),
        ("p cnf 0 0\n", REGION, 2, "a circuit in AIGER, Verilog or BLIF"),
    ],
)
def test_anyone_s_solution_is_judged(solution, region, status, said, tmp_path):
    for name, text in {"game": LATE, "solution": solution, "region": region or ""}.items():
        (tmp_path / f"{name}.aag").write_text(text)
    done = run("validate", "game.aag", "solution.aag", *["--region=region.aag"] * bool(region), cwd=tmp_path)
    assert done.returncode == status and said in done.stdout + done.stderr


def test_an_environment_may_not_see_the_controller_s_move(tmp_path):
    (path := tmp_path / "peek.aag").write_text("aag 1 1 0 1 0\n2\n3\ni0 controllable_grant\no0 request\n")
    assert "quantified after it" in resqu.validate(CASES / "follow.aag", path).reason


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"outputs": "c.qbm"}, "is written as .v, .aag, .aig or .blif"),
        ({"outputs": "c.aig", "layout": "syntcomp"}, "is ASCII AIGER"),
        ({"layout": "indexed"}, "in the layout named or syntcomp"),
        ({"realizable": "r.aag"}, "no realizable inputs"),
        ({"region": "c.aag", "outputs": "c.aag"}, "two outputs have this name"),
        ({"evidence": "e", "outputs": "e.game.aag"}, "two outputs have this name"),
    ],
)
def test_what_does_not_suit_a_game_is_refused(options, said, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(resqu.InputError, match=said):
        resqu.synthesize(CASES / "follow.aag", **options)


def test_a_batch_solves_games_and_resumes(tmp_path):
    (games_folder := tmp_path / "games").mkdir()
    for name in ("follow.aag", "foresee.aag"):
        (games_folder / name).write_bytes((CASES / name).read_bytes())
    first, again = (
        resqu.run_batch(games_folder, tmp_path / "out", formats="aag", layout="syntcomp") for _ in "12"
    )
    assert [(row.status, row.answer) for row in first] == [
        ("valid", True),
        ("valid", False),
    ] and again == first
    assert resqu.validate(CASES / "follow.aag", tmp_path / "out" / "follow.aag")
