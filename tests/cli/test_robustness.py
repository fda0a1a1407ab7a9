"""However a run ends, the old file is intact, and no process or temporary file is left."""

import json
import os
import resource
import signal
import subprocess
import sys

import pytest
from support.fakes import announced_process, install, is_running, wait_until
from support.streams import BROKEN_STREAMS, broken_stream
from support.tools import CASES, RESQU, need, run

FORMULA, TRACE = CASES / "manual.qdimacs", CASES / "manual.qrp"
HUGE = 2**31 - 1


class Scene:
    """A directory with one old output, which is the temporary directory too."""

    def __init__(self, root):
        self.root = root
        self.folder = root / "work"
        self.folder.mkdir()
        (self.folder / "old.aag").write_text("old")
        self.options = {"cwd": self.folder, "env": {**os.environ, "TMPDIR": str(self.folder)}}

    def fake_solver(self, script):
        """A depqbf that starts a trace, and then runs `script`."""
        self.options["env"]["PID"] = str(self.root / "pid")
        start = 'if [ "$1" = --help ]; then exit; fi; echo p qrp 1 1; echo $$ > "$PID"'
        self.options["env"]["PATH"] = install(self.root / "bin", "depqbf", f"{start}\n{script}")

    def start(self, *words, **options):
        return subprocess.Popen(
            [*RESQU, *words], stderr=subprocess.PIPE, text=True, **self.options, **options
        )

    def assert_untouched(self):
        assert os.listdir(self.folder) == ["old.aag"] and (self.folder / "old.aag").read_text() == "old"
        if (self.root / "pid").exists():
            wait_until(lambda: not is_running(announced_process(self.root / "pid")), 10)


@pytest.fixture
def scene(tmp_path):
    return Scene(tmp_path)


def capped(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


@pytest.mark.parametrize("stopper", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP], ids=lambda s: s.name)
def test_a_signal_while_the_solver_runs(scene, stopper):
    scene.fake_solver("trap '' INT TERM HUP; exec sleep 600")
    words = ["certify", FORMULA, "--solver", "depqbf", "-o", "old.aag"]
    with scene.start(
        *words, process_group=0, preexec_fn=lambda: signal.signal(stopper, signal.SIG_DFL)
    ) as process:
        announced_process(scene.root / "pid")
        os.killpg(process.pid, stopper)
        assert process.communicate(timeout=60)[1] == "resqu: interrupted\n"
    assert process.returncode == 128 + stopper
    scene.assert_untouched()


def test_ctrl_c_while_a_file_is_half_written(scene):
    os.mkfifo(scene.root / "unread.aag")
    with scene.start("extract", TRACE, "-o", "old.aag", "-o", scene.root / "unread.aag") as process:
        wait_until(lambda: len(os.listdir(scene.folder)) > 1)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    scene.assert_untouched()


@pytest.mark.slow
def test_a_time_out(scene):
    scene.fake_solver("exec sleep 600")
    words = ["certify", FORMULA, "--solver", "depqbf", "-o", "old.aag", "--timeout", 1, "--json"]
    result = run(*words, **scene.options)
    assert (result.returncode, json.loads(result.stdout)["limit"]) == (3, "time")
    scene.assert_untouched()


def test_the_solver_counts_towards_the_memory_limit(scene):
    scene.options["env"]["PYTHON"] = sys.executable
    scene.fake_solver("""exec "$PYTHON" -c 'import time; held = b"x" * 300_000_000; time.sleep(600)'""")
    result = run(
        "certify", FORMULA, "--solver", "depqbf", "-o", "old.aag", "--memory", "200M", **scene.options
    )
    assert result.returncode == 3 and "memory limit of 200 MiB was reached while DepQBF" in result.stderr
    scene.assert_untouched()


def test_a_solver_that_fails(scene):
    scene.fake_solver("exit 134")
    assert run("certify", FORMULA, "--solver", "depqbf", "-o", "old.aag", **scene.options).returncode == 4
    scene.assert_untouched()


@pytest.mark.parametrize(
    ("words", "piped"),
    [
        (["extract", TRACE, "-o", "old.aag", "-o", "new.v"], ""),
        (["extract", "-", "-o", "old.aag"], "c\n" * 200_000),
        (["certify", FORMULA, "--solver", "depqbf", "-o", "old.aag"], ""),
    ],
    ids=["output", "spool", "solver"],
)
def test_a_full_disk(scene, words, piped):
    if "depqbf" in words:
        need("depqbf")
    result = run(*words, input=piped, preexec_fn=capped(resource.RLIMIT_FSIZE, 150), **scene.options)
    assert result.returncode == 3 and "Traceback" not in result.stderr, result.stderr
    scene.assert_untouched()


@pytest.mark.parametrize("kind", BROKEN_STREAMS)
@pytest.mark.parametrize(
    "words",
    [
        ["extract", TRACE, "-o", "old.aag", "-o", "-"],
        ["extract", TRACE, "-o", "old.aag", "-o", "new.v"],
        ["solve", FORMULA, "-o", "old.aag", "--evidence", "new.lrat", "--json"],
        ["certify", FORMULA, "--proof", TRACE, "-o", "old.aag", "-q"],
        ["validate", CASES / "copy.qdimacs", CASES / "copy.named.aag", "--cnf", "old.aag"],
        ["check", TRACE, "--core", "old.aag"],
    ],
    ids=lambda words: words[0],
)
def test_a_broken_stdout(scene, words, kind):
    with broken_stream(kind) as stdout, scene.start(*words, stdout=stdout) as process:
        errors = [line for line in process.communicate(timeout=60)[1].splitlines() if line[:2] != "c "]
    if kind == "closed pipe":
        assert (process.returncode, errors) == (141, [])
    else:
        assert (process.returncode, errors) == (
            3,
            ["resqu: <stdout>: cannot write it: No space left on device"],
        )
    scene.assert_untouched()


def test_a_run_that_succeeds_keeps_no_old_file(scene):
    assert run("extract", TRACE, "-o", "old.aag", **scene.options).returncode == 0
    assert os.listdir(scene.folder) == ["old.aag"] and (scene.folder / "old.aag").read_text() != "old"


def test_a_wrong_proof_writes_nothing(scene):
    assert (
        run("extract", CASES / "differ.illegal-merge.qrp", "-o", "old.aag", **scene.options).returncode == 1
    )
    scene.assert_untouched()


FILES = {
    "huge.qdimacs": f"p cnf {HUGE} {HUGE}\ne {HUGE} 0\na 5 0\n{HUGE} 5 0\n-{HUGE} -5 0\n",
    "huge.qrp": f"p qrp {HUGE} {HUGE}\ne {HUGE} 0\na 5 0\n1 {HUGE} 5 0 0\n2 -{HUGE} -5 0 0\n"
    f"3 {HUGE} 0 1 0\n4 -{HUGE} 0 2 0\n{HUGE} 0 3 4 0\nr UNSAT\n",
    "huge.aag": f"aag {HUGE} 1 0 1 1\n{2 * HUGE}\n10\n10 {2 * HUGE} 1\n",
    "past.qdimacs": f"p cnf 1 1\n{HUGE + 1} 0\n",
    "past.qrp": f"p qrp 1 1\ne {10**20} 0\n1 0 0\nr UNSAT\n",
    "counts.aag": f"aag {HUGE} {10**9} 0 {10**9} {10**9}\n2\n",
    "counts.aig": f"aig {HUGE} {HUGE - 9} 0 0 0\n",
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on address space")
@pytest.mark.parametrize(
    ("words", "statuses"),
    [
        ("certify huge.qdimacs --proof huge.qrp -o a.aig -o a.qbm -o a.cnf -o a.qdc -o a.v", {0}),
        (f"extract huge.qrp --layout indexed --vars 1-{10**18}", {0}),
        ("certify huge.qdimacs --solver depqbf", {0}),
        ("validate huge.qdimacs huge.aag", {0}),
        ("certify past.qdimacs", {2}),
        ("extract past.qrp", {2, 3}),
        ("validate huge.qdimacs counts.aag", {2}),
        ("validate huge.qdimacs counts.aig", {2}),
    ],
)
def test_huge_numbers_cost_no_memory(tmp_path, words, statuses):
    if "depqbf" in words:
        need("depqbf")
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    result = run(*words.split(), cwd=tmp_path, preexec_fn=capped(resource.RLIMIT_AS, 2 << 30))
    assert result.returncode in statuses and "memory" not in result.stderr, result.stderr
