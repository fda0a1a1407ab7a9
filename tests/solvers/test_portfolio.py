"""The portfolio, `solve` and `moves --all`, as a user runs them."""

import json
import os
import signal
import subprocess

import pytest
from support import brute
from support.fakes import announced_process, install, is_running, wait_until
from support.small_games import games
from support.tools import CASES, PROOFS, RESQU, run

import resqu
from resqu.solvers import portfolio
from resqu.solvers.circuit import abstraction
from resqu.strategy.strategy import Strategy
from resqu.validation.claims import Wins

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
COPY = resqu.Formula([("a", [1]), ("e", [2])], [[1, -2], [-1, 2]])


def pigeons(holes):
    """False, and beyond every solver."""
    places = [range(holes * pigeon + 1, holes * (pigeon + 1) + 1) for pigeon in range(holes + 1)]
    apart = [[-a[h], -b[h]] for i, a in enumerate(places) for b in places[:i] for h in range(holes)]
    return resqu.Formula([], [*places, *apart])


@pytest.mark.parametrize("options", [{}, {"jobs": 1, "simplify": False}], ids=["default", "plain"])
@pytest.mark.slow
def test_no_member_is_dropped_on_random_formulas(options):
    for formula in games(15):
        result = resqu.solve(formula, **options)
        assert (result.answer, result.notes) == (brute.truth(formula), ())
        assert brute.wins(formula, result.certificate)


@pytest.mark.slow
def test_every_member_wins_alone():
    for formula in games(10):
        for member in portfolio.members_for(Wins(formula), portfolio.SolverOptions(simplify=True)):
            circuit = resqu.run_limited(member.work).certificate
            assert brute.wins(formula, circuit), member.name


def losing(formula, _):
    return Strategy(resqu.Circuit([1], b"", {2: 3}, True))


@pytest.mark.parametrize(
    ("fault", "note"),
    [
        (losing, "internal error: its strategy loses: the opponent has a play"),
        (lambda *_: os._exit(9), "internal error: the work ended abruptly (status 9)"),
        (lambda *_: {}[1], "internal error: KeyError(1)"),
    ],
    ids=["loses", "crashes", "raises"],
)
def test_a_faulty_member_is_dropped_and_the_others_go_on(monkeypatch, fault, note):
    monkeypatch.setattr(abstraction, "solve", fault)
    monkeypatch.setattr("resqu.tuning.EASY_SECONDS", 0)
    monkeypatch.setenv("PATH", "")  # DepQBF would have the first turn
    monkeypatch.setattr("resqu.tuning.TURN_SECONDS", 60)  # so that no other wins before the fault shows
    result = resqu.solve(COPY, jobs=1)
    assert brute.wins(COPY, result.certificate) and result.solver != "abstraction"
    assert result.notes[0].startswith(f"abstraction is dropped: {note}")


def test_without_any_outside_solver(tmp_path):
    done = run("solve", PROOFS / "kbkf-10.qdimacs", "--json", env={"PATH": str(tmp_path)})
    report = json.loads(done.stdout)
    assert (report["answer"], report["verified"], "notes" in report) == (False, True, False)


@pytest.mark.parametrize(("ending", "status"), [("interrupt", 130), ("timeout", 3)])
@pytest.mark.slow
def test_no_process_or_trace_outlives_the_run(tmp_path, ending, status):
    (tmp_path / "f").write_text(pigeons(14).to_qdimacs())
    (scratch := tmp_path / "scratch").mkdir()
    script = f'case "$1" in --help) exit;; esac; echo $$ > {tmp_path}/pid; exec sleep 600'
    environment = os.environ | {"PATH": install(tmp_path / "bin", "depqbf", script), "TMPDIR": str(scratch)}
    limit = ["--timeout", "6"] * (ending == "timeout")
    command = [*RESQU, "solve", tmp_path / "f", "--no-simplify", "--jobs", "4", *limit]
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE) as process:
        solver = announced_process(tmp_path / "pid")
        if ending == "interrupt":
            process.send_signal(signal.SIGINT)
        process.communicate(timeout=60)  # the members hold stderr open for as long as they live
    assert process.returncode == status and not list(scratch.iterdir())
    wait_until(lambda: not is_running(solver), 10)


@pytest.mark.slow
def test_certify_points_to_solve_when_it_runs_out_of_time(tmp_path):
    (tmp_path / "f").write_text(pigeons(14).to_qdimacs())
    done = run("certify", tmp_path / "f", "--solver", "abstraction", "--timeout", "2")
    assert done.returncode == 3 and "'resqu solve'" in done.stderr


def test_the_command_names_the_solver_and_takes_the_common_options(tmp_path):
    done = run("solve", PROOFS / "arbiter.qdimacs", "--solver=symbolic", "--solver-exit-codes", "-o", "-")
    assert done.returncode == 10 and done.stdout.startswith("aag ") and "c solved by symbolic" in done.stderr
    assert run("solve", PROOFS / "arbiter.qdimacs", "--jobs", "0").returncode == 2


def test_moves():
    formula = CASES / "first-moves.qdimacs"
    assert sorted(run("moves", formula, "--all", "-q").stdout.splitlines()) == ["-1 2 -3", "-1 2 3", "1 2 -3"]
    assert len(json.loads(run("moves", formula, "--all", "--limit", "2", "--json").stdout)["moves"]) == 2
    assert "give --all" in run("moves", formula).stderr
