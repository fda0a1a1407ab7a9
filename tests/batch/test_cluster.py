"""Batches on a real Dask scheduler with two workers, all on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest
from support.batches import add_traced, calls
from support.fakes import install, is_running, wait_until
from support.tools import CASES, RESQU, rows, run

from resqu import ToolError, run_batch, validate

pytest.importorskip("distributed")
ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def started(*command, **options):
    with subprocess.Popen(list(map(str, command)), text=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def gated_solver(folder, gate):
    """A depqbf that announces itself, and gives its trace only once the file `gate` exists."""
    script = f"""
[ "$1" = --help ] && exit
echo $$ >> '{folder}/calls'
until [ -e '{gate}' ]; do sleep 0.1; done
cat '{CASES / "example-2.qrp"}'
exit 20"""
    return os.environ | {"PATH": install(folder, "depqbf", script)}


def address_in(path):
    try:
        return json.loads(path.read_text())["address"]
    except (OSError, ValueError):
        return None


@pytest.mark.slow
def test_no_row_is_lost_or_doubled_when_a_worker_and_then_the_scheduler_die(tmp_path):
    folder = add_traced(tmp_path / "in", *(f"k{n}" for n in range(6)))
    for n in range(2, 6):
        (folder / f"k{n}.qrp").unlink()
    gate, report, homes = tmp_path / "gate", tmp_path / "out" / "report.tsv", [tmp_path / "1", tmp_path / "2"]
    dask = [sys.executable, "-P", "-m", "dask"]
    batch = [*RESQU, "batch", "in", "--output", "out", "--scheduler"]
    with ExitStack() as stack:

        def start(*command, **options):
            return stack.enter_context(started(*command, **{"cwd": tmp_path, **options}))

        scheduler = start(*dask, "scheduler", *ON_LOOPBACK, "--port=0", "--scheduler-file=scheduler.json")
        address = wait_until(lambda: address_in(tmp_path / "scheduler.json"))
        options = [*ON_LOOPBACK, "--nthreads=1", "--no-nanny", "--local-directory=."]
        workers = []
        for home in homes:
            environment = gated_solver(home, gate)
            workers.append(start(*dask, "worker", address, *options, cwd=home, env=environment))
        client = start(*batch, address, "-v", stdout=subprocess.PIPE)
        wait_until(lambda: all(map(calls, homes)), 180)
        workers[0].send_signal(signal.SIGKILL)
        wait_until(lambda: not is_running(calls(homes[0])[0]))
        gate.touch()
        assert client.communicate(timeout=180)[0].count(": valid, false") == 6 and client.returncode == 0
        saved = rows(report)
        assert [(row["file"], row["status"]) for row in saved] == [
            (f"k{n}.qdimacs", "valid") for n in range(6)
        ]
        assert all(validate(folder / f"k{n}.qdimacs", tmp_path / "out" / f"k{n}.aig") for n in range(6))
        assert (len(calls(homes[0])), len(calls(homes[1]))) == (1, 4)

        sweep = ["experiment", "eq", "--sizes=1..3", "--systems=abstraction", "-o", "study"]
        assert run(*sweep, "--scheduler", address, cwd=tmp_path).returncode == 0
        assert [row["n"] for row in rows(tmp_path / "study" / "report.tsv")] == ["1", "2", "3"]

        gate.unlink()
        (tmp_path / "out" / "k5.aig").unlink()
        impatient = os.environ | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "3s"}
        client = start(*batch, "scheduler.json", stderr=subprocess.PIPE, env=impatient)
        wait_until(lambda: len(calls(homes[1])) == 5, 180)
        scheduler.send_signal(signal.SIGKILL)
        errors = client.communicate(timeout=180)[1]
        assert client.returncode == 4 and "run the command again" in errors and "Traceback" not in errors
        assert rows(report) == saved[:5]


def test_a_scheduler_that_does_not_answer_is_a_tool_error(tmp_path):
    import dask

    with socket.socket() as closed, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(ToolError, match="cannot reach the scheduler"):
            run_batch(add_traced(tmp_path, "a"), tmp_path, scheduler=address)


def test_a_missing_file_is_not_taken_for_an_address(tmp_path):
    result = run("batch", add_traced(tmp_path, "a"), "-o", tmp_path, "--scheduler", tmp_path / "absent.json")
    assert result.returncode == 2 and "expected a scheduler's file, or an address" in result.stderr


def test_without_dask_its_install_line_is_given(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    (file := tmp_path / "scheduler.json").touch()
    with pytest.raises(ToolError, match=r"pip install 'dask\[distributed\]'"):
        run_batch(add_traced(tmp_path, "a"), tmp_path, scheduler=str(file))
