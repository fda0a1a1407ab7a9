"""Driving DepQBF and Qute: their options, what they are given, and how they fail."""

import random
from pathlib import Path
from types import SimpleNamespace

import pytest
from support.brute import random_formula, truth, wins
from support.fakes import install
from support.tools import CASES, need, run

from resqu.formula.formula import Formula
from resqu.formula.prefix import MAX_VARIABLE as HUGE
from resqu.pipeline.extract import extract
from resqu.solvers.depqbf import trace_with_depqbf
from resqu.solvers.qute import trace_with_qute
from resqu.system.errors import LimitError, ToolError

SOLVERS = {"depqbf": trace_with_depqbf, "qute": trace_with_qute}
COPY = Formula([("a", [1]), ("e", [2])], [[1, -2], [-1, 2]])
CORNERS = {
    "nothing": Formula([], []),
    "only-an-empty-clause": Formula([], [[]]),
    "no-clauses": Formula([("a", [1]), ("e", [2])], []),
    "only-tautologies": Formula([("a", [1]), ("e", [2])], [[1, -1], [2, 1, -2]]),
    "an-empty-clause": Formula([("a", [1]), ("e", [2])], [[1, 2], [], [-2]]),
    "only-universals": Formula([("a", [2, 1])], [[1, -2]]),
    "repeats-and-a-free-variable": Formula([("a", [1]), ("e", [2])], [[1, 3, 1], [2, -2], [-1, 3, 3]]),
    "huge-and-true": Formula([("a", [HUGE]), ("e", [7, 10**9])], [[HUGE, 7], [-HUGE, -7, 5], [-5]]),
    "huge-and-false": Formula([("e", [HUGE]), ("a", [1]), ("e", [9])], [[HUGE, 1, 9], [-HUGE, -1, 9], [-9]]),
}


TRIVIAL = "--no-trivial-falsity --no-trivial-truth"
HELP = {
    "depqbf": "--dep-man=<val>",
    "6.01": f"--dep-man=<val> --no-dynamic-bloqqer {TRIVIAL}",
    "6.03": f"--dep-man=<val> --no-dynamic-nenofex {TRIVIAL}",
    "qute": "--model-generation arg  --trace <string>   output solver trace",
    "old qute": "--model-generation arg  --trace   output solver trace",
}


def stand_in(version, script):
    return f'if [ "$1" = --help ]; then echo "{HELP[version]}"; exit; fi\necho "$@" > arguments\n{script}'


@pytest.fixture
def fake(tmp_path, monkeypatch):
    """Installs a stand-in, and runs our driver for it."""

    def trace(name, script, formula=COPY, version=None, **options):
        monkeypatch.setenv("PATH", install(tmp_path / "bin", name, stand_in(version or name, script)))
        return Path(SOLVERS[name](formula, str(tmp_path), **options))

    return trace


@pytest.mark.parametrize("long_distance", [False, True])
@pytest.mark.slow
def test_the_traces_of_depqbf_fit_the_formula(tmp_path, long_distance):
    need("depqbf")
    for formula in [*CORNERS.values(), *(random_formula(random.Random(seed)) for seed in range(10))]:
        strategy = extract(trace_with_depqbf(formula, str(tmp_path), long_distance=long_distance), formula)
        assert strategy.skolem == truth(formula) and wins(formula, strategy), formula.to_qdimacs()


@pytest.mark.parametrize("version", ["depqbf", "6.01", "6.03"])
@pytest.mark.parametrize("long_distance", [False, True])
def test_the_options_suit_the_version(tmp_path, fake, version, long_distance):
    fake("depqbf", "echo r SAT; exit 10", version=version, long_distance=long_distance)
    expected = {"--trace=bqrp", "--dep-man=simple", "--traditional-qcdcl", "--no-qbce-dynamic"}
    expected.update(HELP[version].split()[1:])
    if long_distance:
        expected.add("--long-dist-res")
    assert set((tmp_path / "arguments").read_text().split()[:-1]) == expected


@pytest.mark.parametrize("answer", ["", "SAT"])
def test_an_old_qute_traces_to_stdout(tmp_path, fake, answer):
    formula = Formula([("e", [HUGE])], [[HUGE]])
    script = rf'printf "e 1 0 \n1 1 1 0 0\n2 1 0 1 0\n{answer}\n"; exit 10'
    trace = fake("qute", script, formula, "old qute")
    assert (tmp_path / "arguments").read_text() == "--trace formula.qdimacs\n"
    assert extract(trace, formula).evaluate([]) == {HUGE: True}


@pytest.mark.parametrize(
    ("version", "script", "status", "said"),
    [
        ("6.01", f"cat '{CASES}/example-1.qrp'; exit 20", 0, "solved by depqbf"),
        ("old qute", "exit 1", 4, "Qute failed to solve"),
        (None, "echo hello", 4, "neither depqbf nor qute"),
    ],
)
def test_a_solver_is_given_by_its_path(tmp_path, version, script, status, said):
    install(tmp_path, "mine", stand_in(version, script) if version else script)
    result = run("certify", CASES / "example-1.qdimacs", "--solver", "./mine", cwd=tmp_path)
    assert result.returncode == status and said in result.stdout + result.stderr


@pytest.mark.parametrize(
    ("solver", "status", "said"), [("./none", 4, "no program"), ("none", 2, "or a path")]
)
def test_a_solver_that_is_not_there(solver, status, said):
    result = run("certify", CASES / "example-1.qdimacs", "--solver", solver)
    assert result.returncode == status and said in result.stderr


def test_the_trace_is_kept_and_the_command_line_shown(tmp_path):
    program = need("depqbf")
    formula, kept = CASES / "example-2.qdimacs", tmp_path / "kept.qrp"
    result = run("certify", formula, "--keep-proof", kept, "-v")
    assert f"c running {program} --dep-man=simple " in result.stdout
    assert kept.read_text().startswith("p qrp 7 6") and extract(kept, formula).skolem is False
    assert "running" not in run("certify", formula).stdout


def test_qutes_trace_is_kept(tmp_path):
    (tmp_path / "f.qdimacs").write_text("p cnf 1 1\ne 1 0\n1 0\n")
    install(tmp_path, "mine", stand_in("old qute", r'printf "e 1 0\n1 1 1 0 0\n2 1 0 1 0\n"; exit 10'))
    assert (
        run("certify", "f.qdimacs", "--solver", "./mine", "--keep-proof", "t", cwd=tmp_path).returncode == 0
    )
    assert (tmp_path / "t").read_text() == "e 1 0\n1 1 1 0 0\n2 1 0 1 0\n"


def test_the_solver_gets_a_normalised_formula(tmp_path, fake):
    fake("qute", 'cp "$3" given; echo 1 0 0 0 > "$2"; exit 20', CORNERS["repeats-and-a-free-variable"])
    assert (tmp_path / "given").read_text() == "p cnf 3 2\ne 3 0\na 1 0\ne 2 0\n1 3 0\n-1 3 0\n"


def test_sparse_numbers_are_packed_and_restored(tmp_path, fake):
    formula = Formula([("a", [HUGE]), ("e", [7])], [[HUGE, 7], [-HUGE, 7]])
    written = r"a 2 0 \ne 1 0 \n1 1 -2 1 0 0\n2 1 0 1 0\n"
    trace = fake("qute", f'cp "$3" given; printf "{written}" > "$2"; exit 10', formula)
    assert (tmp_path / "given").read_text() == "p cnf 2 2\na 2 0\ne 1 0\n2 1 0\n-2 1 0\n"
    assert trace.read_text() == f"a {HUGE} 0\ne 7 0\n1 1 -{HUGE} 7 0 0\n2 1 0 1 0\n"
    with pytest.raises(ToolError, match="does not fit the formula"):
        fake("qute", 'echo 1 1 3 0 0 > "$2"; exit 10', formula)


@pytest.mark.parametrize("formula", [CORNERS["nothing"], CORNERS["only-an-empty-clause"]], ids=repr)
def test_qute_is_spared_a_formula_without_variables(fake, formula):
    assert extract(fake("qute", "kill -SEGV $$", formula), formula).skolem == truth(formula)


@pytest.mark.parametrize("name", SOLVERS)
@pytest.mark.parametrize(
    ("script", "error", "message"),
    [
        ("echo first >&2; echo bad option >&2; exit 1", ToolError, r"\(status 1\): bad option"),
        ("echo r UNKNOWN", ToolError, r"\(status 0\)"),
        ("kill -TERM $$", ToolError, r"\(signal 15\)"),
        ("kill -KILL $$", LimitError, "the system killed"),
        ("exit 10", ToolError, "no whole trace"),
        ("echo 1 2 | tee trace; exit 20", ToolError, "no whole trace"),
        ("echo std::bad_alloc >&2; exit 134", LimitError, "out of memory"),
        ("ulimit -c 0; kill -XFSZ $$", LimitError, "no room"),
    ],
)
def test_failures(fake, name, script, error, message):
    with pytest.raises(error, match=message):
        fake(name, script)


@pytest.mark.parametrize("script", ["exec sleep 600", "echo 1 2; exit 20"])
def test_a_full_disk_that_the_solver_does_not_notice(fake, monkeypatch, script):
    monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=0))
    with pytest.raises(LimitError, match="no room for the trace of DepQBF"):
        fake("depqbf", script)


@pytest.mark.parametrize("name", SOLVERS)
def test_a_missing_solver(tmp_path, monkeypatch, name):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ToolError, match=f"{name} is not on PATH"):
        SOLVERS[name](COPY, str(tmp_path))
