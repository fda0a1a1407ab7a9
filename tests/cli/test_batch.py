"""`resqu batch` as a command: its options, output and statuses, and being stopped."""

import json
import os
import signal
import subprocess

import pytest
from support.batches import HANGS, add_traced, calls, faulty_solver
from support.fakes import is_running, wait_until
from support.tools import RESQU, rows, run

from resqu import read_certificate


def test_it_takes_the_options_of_certify_and_prints_one_json_object(tmp_path):
    add_traced(tmp_path / "in", "m", case="manual")
    options = ["--format", "aag", "--vars", "5-6", "--report", "r.tsv", "--json"]
    result = run("batch", "in", "--output", "out", *options, cwd=tmp_path)
    summary = json.loads(result.stdout)
    assert (result.returncode, summary["instances"], summary["valid"], summary["error"]) == (0, 1, 1, 0)
    assert summary["rows"][0]["answer"] is True and rows(tmp_path / "r.tsv")[0]["answer"] == "true"
    assert os.listdir(tmp_path / "out") == ["m.aag"]
    assert set(read_certificate(tmp_path / "out" / "m.aag").outputs) == {5, 6}


def test_the_status_is_that_of_the_gravest_row(tmp_path):
    environment = os.environ | {"PATH": faulty_solver(tmp_path / "bin")}
    (folder := tmp_path / "in").mkdir()

    def batch(timeout):
        return run("batch", folder, "-o", tmp_path, "--timeout", timeout, env=environment)

    (folder / "hangs.qdimacs").write_text(HANGS)
    assert batch(0.1).returncode == 3
    (folder / "junk.qdimacs").write_text("junk")
    assert batch(60).returncode == 2
    add_traced(folder, "wrong", case="differ", trace="differ.illegal-merge")
    result = batch(60)
    assert result.returncode == 1 and "c wrong.qdimacs: invalid: " in result.stdout
    assert result.stdout.endswith("c 3 instances: 1 invalid, 1 timeout, 1 error\n")


def test_the_report_can_go_to_stdout_and_odd_names_stay_text(tmp_path):
    add_traced(tmp_path / "in", "=a\tb\n$(c)")
    result = run("batch", tmp_path / "in", "-o", tmp_path, "--report", "-")
    _, row = result.stdout.splitlines()
    assert row.startswith("'=a\\tb\\n$(c).qdimacs\tvalid\t") and "1 valid" in result.stderr
    assert (tmp_path / "=a\tb\n$(c).aig").exists()


@pytest.mark.parametrize("stopper", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_cleans_up_and_resumes(tmp_path, stopper):
    folder, report = add_traced(tmp_path / "in", "1", "3"), tmp_path / "out" / "report.tsv"
    (folder / "2.qdimacs").write_text(HANGS)
    (scratch := tmp_path / "scratch").mkdir()
    environment = os.environ | {"PATH": faulty_solver(tmp_path / "bin"), "TMPDIR": str(scratch)}
    words = ["batch", folder, "-o", report.parent, "--jobs=2"]
    with subprocess.Popen([*RESQU, *words], env=environment, start_new_session=True) as process:
        try:
            wait_until(lambda: len(rows(report)) == 2 and calls(tmp_path / "bin"))
        finally:
            os.killpg(process.pid, stopper)
    wait_until(lambda: not is_running(calls(tmp_path / "bin")[0]))
    assert stopper == signal.SIGKILL or not list(scratch.iterdir())
    finished, written = rows(report), (report.parent / "1.aig").stat().st_ino
    with report.open("a") as file:
        file.write("2.qdimacs\tvalid\ttr")
    result = run(*words, "--timeout=0.1", env=environment)
    assert "the report has 2 of the 3 rows already" in result.stdout
    first, second, third = rows(report)
    assert first in finished and third in finished and second["status"] == "timeout"
    assert (report.parent / "1.aig").stat().st_ino == written
