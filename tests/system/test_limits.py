"""Work in a child process: its results, its limits, and what it leaves behind."""

import os
import resource
import signal
import subprocess
import tempfile
import time

import pytest
from support.fakes import announced_process, is_running, run_out_of_time_when, wait_until
from support.tools import PROOFS, python, run

from resqu.system.errors import LimitError, ProofError, ToolError
from resqu.system.ledger import during
from resqu.system.limits import run_limited
from resqu.system.machine import resident_bytes
from resqu.system.output import Outputs
from resqu.system.tools import run_tool, scratch_directory

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


def test_a_large_result_comes_back():
    assert run_limited(lambda: b"x" * 10**6, timeout=60, memory=2**40) == b"x" * 10**6


def test_errors_come_back_with_their_fields():
    def fail():
        raise ProofError("wrong", 7)

    with pytest.raises(ProofError, match="wrong") as caught:
        run_limited(fail)
    assert caught.value.step == 7


def test_a_time_limit_names_the_activity(monkeypatch, tmp_path):
    def dawdle():
        with during("dawdling"):
            (tmp_path / "started").touch()
            time.sleep(600)

    run_out_of_time_when(monkeypatch, tmp_path / "started")
    with pytest.raises(LimitError, match="time limit of 60 s was reached while dawdling") as caught:
        run_limited(dawdle, timeout=60)
    assert caught.value.resource == "time"


def test_a_memory_limit_stops_growth():
    limit = resident_bytes(os.getpid()) + (50 << 20)

    def grow():
        held = b"x" * limit
        time.sleep(600)
        return held

    with pytest.raises(LimitError, match="memory limit") as caught:
        run_limited(grow, memory=limit, timeout=60)
    assert caught.value.resource == "memory"


@pytest.mark.parametrize("nested", [False, True])
def test_a_killed_worker_leaves_nothing(tmp_path, monkeypatch, nested):
    folder = tmp_path / "work"
    folder.mkdir()
    (folder / "old").write_bytes(b"old")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))

    def work(worker):
        def die_once_started():
            announced_process(tmp_path / "pid")
            os.kill(worker, signal.SIGKILL)

        with Outputs() as outputs, scratch_directory() as directory:
            outputs.open(folder / "old").write(b"half")
            script = 'touch trace; sleep 600 & echo $! > "$0"; wait'
            run_tool(
                ["sh", "-c", script, str(tmp_path / "pid")], directory=directory, meanwhile=die_once_started
            )

    def outer():
        worker = os.getpid()
        return run_limited(lambda: work(worker)) if nested else work(worker)

    with pytest.raises(LimitError, match="killed the work, most likely for lack of memory"):
        run_limited(outer, timeout=60)
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {"old": b"old"}
    wait_until(lambda: not is_running(announced_process(tmp_path / "pid")), 10)


def test_a_tool_gets_its_arguments_as_text():
    word = "$(echo no); `x` 'y' \n *"
    result = run_tool(["sh", "-c", 'printf %s "$0"; echo oops >&2; exit 7', word])
    assert (result.returncode, result.stdout, result.stderr) == (7, word.encode(), b"oops\n")


def test_a_tool_is_stopped_at_its_deadline():
    with pytest.raises(LimitError, match="sleep did not finish"):
        run_tool(["sleep", "600"], timeout=0.1)


def test_a_tool_that_cannot_start(tmp_path):
    with pytest.raises(ToolError, match="cannot start absent"):
        run_tool([str(tmp_path / "absent")])


@pytest.mark.slow
def test_a_limit_on_cpu_time_is_a_time_limit():
    done = run(
        "generate",
        "kbkf",
        10**6,
        "--json",
        "-o",
        os.devnull,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (1, 1)),
    )
    assert done.returncode == 3 and '"limit": "time"' in done.stdout and "CPU time" in done.stderr


@pytest.mark.parametrize("command", ["check", "batch"])
def test_a_crash_is_a_fault_of_ours(tmp_path, command):
    crash = "import os, resqu.formats.readers as m; m.read_formula = lambda *_: os.abort()"
    (tmp_path / "sitecustomize.py").write_text(crash)
    (tmp_path / "f.qdimacs").write_text("p cnf 0 0\n")
    words = [".", "-o", "out"] if command == "batch" else [PROOFS / "manual.qrp", "--formula", "f.qdimacs"]
    done = run(command, *words, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert (
        done.returncode == 70
        and "internal error: the work ended abruptly (signal 6)" in done.stdout + done.stderr
    )


def test_with_many_open_files_and_sigchld_ignored():
    done = python(
        """
import os, resource, signal, resqu
resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
files = [os.dup(0) for _ in range(1100)]
signal.signal(signal.SIGCHLD, signal.SIG_IGN)
print(resqu.run_limited(lambda: 7, timeout=60))""",
        stdin=subprocess.DEVNULL,
    )
    assert (done.stdout, done.stderr) == ("7\n", "")
    done = run(
        "certify", PROOFS / "manual.qdimacs", preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    )
    assert done.returncode == 0 and done.stdout.endswith("s TRUE\n")


@pytest.mark.parametrize("descriptors", [5, 6, 7, 8])
def test_with_no_descriptors_left(descriptors):
    limit = (descriptors, descriptors)
    done = run(
        "certify",
        PROOFS / "manual.qdimacs",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, limit),
    )
    assert (
        done.returncode in (2, 3, 4)
        and "Too many open files" in done.stderr
        and "Traceback" not in done.stderr
    )


@pytest.mark.parametrize("name", ["minisat", "glucose", "cadical"])
def test_ctrl_c_in_sat_search_works_again_afterwards(name):
    done = python(f"""
import os, signal, subprocess, time
from resqu.sat.solver import Sat
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
places = [range(20 * pigeon + 1, 20 * pigeon + 21) for pigeon in range(21)]
sat = Sat({name!r})
sat.add_all([*places, *([-a[h], -b[h]] for i, a in enumerate(places) for b in places[:i] for h in range(20))])
for wait in (sat.solve, lambda: time.sleep(60)):
    try:
        subprocess.Popen(["sh", "-c", f"sleep 0.3; kill -INT {{os.getpid()}}"])
        wait()
    except KeyboardInterrupt:
        print("interrupted")""")
    assert done.stdout == "interrupted\n" * 2
