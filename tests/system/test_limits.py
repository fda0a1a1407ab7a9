"""Work in a child process: its results, its limits, and what it leaves behind."""

import os
import signal
import tempfile
import time

import pytest
from support.fakes import announced_process, is_running, wait_until

from resqu.system.errors import LimitError, ProofError, ToolError
from resqu.system.ledger import during
from resqu.system.limits import resident_bytes, run_limited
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


def test_a_time_limit_names_the_activity():
    def dawdle():
        with during("dawdling"):
            time.sleep(600)

    with pytest.raises(LimitError, match="time limit of 1 s was reached while dawdling") as caught:
        run_limited(dawdle, timeout=1)
    assert caught.value.resource == "time"


def test_a_memory_limit_stops_growth():
    def grow():
        held = b"x" * (200 << 20)
        time.sleep(600)
        return held

    with pytest.raises(LimitError, match="memory limit") as caught:
        run_limited(grow, memory=resident_bytes(os.getpid()) + (50 << 20), timeout=60)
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

    with pytest.raises(LimitError, match=r"ended abruptly \(signal 9\)"):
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
