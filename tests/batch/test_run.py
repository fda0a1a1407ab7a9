"""`run_batch`: its rows and files, failures that cost one row, and resuming."""

import os
import shutil
import signal
from pathlib import Path

import pytest
from support.batches import CRASHES, GROWS, HANGS, add_traced, calls, faulty_solver
from support.fakes import is_running, wait_until
from support.tools import CASES, PUBLIC, judge, need, rows

from resqu import InputError, check, read_certificate, run_batch, validate
from resqu.batch.plan import BatchPlan


@pytest.fixture
def folder(tmp_path):
    return add_traced(tmp_path / "in", "a")


def redone(folder, **options):
    """The files whose rows a run makes anew."""
    new = []
    run_batch(folder, folder.parent / "out", on_row=new.append, **options)
    return [row.file for row in new]


def test_rows_are_in_natural_order_and_describe_the_certificates(tmp_path):
    folder, out = add_traced(tmp_path / "in", "k10", "a/k1"), tmp_path / "out"
    add_traced(folder, "K9", case="manual")
    results = run_batch(folder, out, jobs=3, formats=["aag", ".V"])
    assert [row.file for row in results] == ["K9.qdimacs", "k10.qdimacs", "a/k1.qdimacs"]
    assert [row["file"] for row in rows(out / "report.tsv")] == [row.file for row in results]
    assert [(row.answer, row.variables, row.clauses) for row in results[:2]] == [(True, 6, 9), (False, 7, 6)]
    for row in results:
        certificate = read_certificate((out / row.file).with_suffix(".aag"))
        proof = check((folder / row.file).with_suffix(".qrp"))
        assert row.status == "valid" and validate(folder / row.file, certificate)
        assert (row.gates, row.depth) == (certificate.gates, certificate.depth)
        assert (row.steps, row.traced_steps, row.merges) == (proof.steps, proof.traced_steps, proof.merges)
        assert row.solve_seconds is None and row.validate_seconds is not None and row.peak_memory_mib > 1
        assert "module" in (out / row.file).with_suffix(".v").read_text()


@pytest.mark.slow
def test_each_failure_costs_one_row_and_leaves_nothing_behind(folder, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", faulty_solver(tmp_path / "bin"))
    monkeypatch.setenv("TMPDIR", str(scratch := tmp_path / "scratch"))
    scratch.mkdir()
    add_traced(folder, "wrong", case="differ", trace="differ.illegal-merge")
    for name, text in {"crashes": CRASHES, "junk": "junk", "hangs": HANGS}.items():
        (folder / f"{name}.qdimacs").write_text(text)
    (folder / "link.qdimacs").symlink_to("nowhere")
    results = {
        row.file.removesuffix(".qdimacs"): row for row in run_batch(folder, tmp_path, jobs=2, timeout=3)
    }
    statuses = {"a": "valid", "hangs": "timeout", "wrong": "invalid"}
    assert {name: row.status for name, row in results.items()} == dict.fromkeys(results, "error") | statuses
    assert "signal 11" in results["crashes"].message and "junk.qdimacs:1:" in results["junk"].message
    assert "DepQBF was solving" in results["hangs"].message and results["hangs"].clauses == 1
    assert results["wrong"].answer is None
    assert [path.name for path in tmp_path.glob("*.aig")] == ["a.aig"]
    assert not list(scratch.iterdir())
    wait_until(lambda: not any(map(is_running, calls(tmp_path / "bin"))), 10)  # a kill takes a moment


def test_the_memory_limit_counts_the_solver(folder, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", faulty_solver(tmp_path / "bin"))
    (folder / "grows.qdimacs").write_text(GROWS)
    results = run_batch(folder, tmp_path / "out", memory=100 << 20, timeout=120)
    assert [row.status for row in results] == ["valid", "memory"]


def test_a_process_that_dies_at_once_costs_one_row(folder, tmp_path, monkeypatch):
    monkeypatch.setattr("resqu.batch.schedule.measured", lambda *_: os.kill(os.getpid(), signal.SIGKILL))
    [row] = run_batch(folder, tmp_path / "out")
    assert row.status == "memory" and "the system killed the work" in row.message


@pytest.mark.filterwarnings("error::resqu.InputWarning")
def test_a_warning_is_the_rows_message_whatever_the_caller_does_with_warnings(tmp_path):
    (tmp_path / "f.qdimacs").write_text("p cnf 1 2\n1 0\n")
    [row] = run_batch(tmp_path, tmp_path / "out", solver="symbolic")
    assert row.status == "valid" and "f.qdimacs:1" in row.message


def test_only_stale_rows_are_redone(folder, tmp_path):
    add_traced(folder, "b", case="differ", trace="differ.illegal-merge")
    assert redone(folder) == ["a.qdimacs", "b.qdimacs"]
    report = (tmp_path / "out" / "report.tsv").read_bytes()
    os.utime(folder / "a.qdimacs", (0, 0))
    assert redone(folder, timeout=100, jobs=2, layout="named") == []
    assert (tmp_path / "out" / "report.tsv").read_bytes() == report
    assert redone(folder, retry=True) == ["b.qdimacs"]
    (tmp_path / "out" / "a.aig").unlink()
    assert redone(folder) == ["a.qdimacs"]
    shutil.copy(CASES / "manual.qdimacs", folder / "b.qdimacs")
    assert redone(folder) == ["b.qdimacs"]
    shutil.copy(CASES / "manual.qrp", folder / "b.qrp")
    assert redone(folder) == ["b.qdimacs"]
    (folder / "a.qdimacs").unlink()
    assert redone(folder, shallow=True) == ["b.qdimacs"]
    saved = [(row["file"], row["status"]) for row in rows(tmp_path / "out" / "report.tsv")]
    assert saved == [("b.qdimacs", "valid"), ("a.qdimacs", "valid")]


def test_a_released_report_of_version_1_resumes(folder, tmp_path):
    (out := tmp_path / "out").mkdir()
    (out / "a.aig").touch()
    shutil.copy(released := Path(__file__).with_name("resumed-1.tsv"), out / "report.tsv")
    add_traced(folder, "b")
    assert redone(folder) == ["b.qdimacs"]
    old, new = rows(out / "report.tsv")
    assert old.items() > (rows(released)[0] | {"version": "2"}).items()
    assert (old["width"], new["width"]) == ("", str(check(folder / "b.qrp").width))


def test_the_solver_runs_only_where_no_trace_is_used(folder, tmp_path):
    need("depqbf")
    shutil.copy(CASES / "manual.qdimacs", folder / "b.qdimacs")
    assert [row.source for row in run_batch(folder, tmp_path, solver="depqbf")] == ["a.qrp", "depqbf"]
    assert [row.source for row in run_batch(folder, tmp_path, traces=False)] == ["depqbf", "depqbf"]


def test_a_relative_solver_reaches_the_instance_as_an_absolute_path(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan = BatchPlan(
        directory="in",
        output="out",
        endings=[".aig"],
        traces=False,
        options={"solver": "bin/depqbf"},
        timeout=None,
        memory=None,
        controlled=None,
    )
    assert [one.options["solver"] for one in plan.instances()] == [str(tmp_path / "bin" / "depqbf")]


def test_logs_come_from_the_symbolic_solver(folder):
    [row] = run_batch(folder, folder, formats="qlog")
    assert (row.status, row.source, row.steps) == ("valid", "symbolic", None) and row.gates is not None
    assert (folder / "a.qlog").read_text().startswith("p qlog")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"jobs": 0}, "at least 1"),
        ({"formats": "pdf"}, "a format is one of"),
        ({"solver": "oracle"}, "the solver is one of"),
        ({"solver": "depqbf", "formats": "qlog"}, "only the symbolic solver"),
        ({"engine": "reference", "shallow": True}, "only the native engine"),
        ({"directory": "absent"}, "cannot list it"),
        ({"directory": "empty"}, "no file under it ends in .qdimacs"),
        ({"output": "in/a.qrp"}, "expected a directory"),
        ({"output": "in", "formats": "cnf"}, "could replace formulas"),
        ({"report": "in/a.qrp"}, "this is an input too"),
        ({"report": "absent/r.tsv"}, "does not exist"),
    ],
)
def test_bad_arguments_are_refused_before_any_work(folder, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty").mkdir()
    with pytest.raises(InputError, match=message):
        run_batch(**{"directory": "in", "output": "out", **options})
    assert {path.name for path in tmp_path.rglob("*") if path.is_file()} == {"a.qdimacs", "a.qrp"}


def test_an_unknown_option_is_a_type_error(folder, tmp_path):
    with pytest.raises(TypeError, match="'proof'"):
        run_batch(folder, tmp_path, proof="a.qrp")


@pytest.mark.public
def test_public_formulas_get_their_known_answers(tmp_path):
    need("depqbf")
    known = {row["file"]: row["answer"] for row in rows(PUBLIC / "formulas.tsv")[::8]}
    (folder := tmp_path / "in").mkdir()
    for name in known:
        (folder / name).symlink_to(PUBLIC / "formulas" / name)
    results = run_batch(folder, tmp_path, jobs=2)
    assert {row.file: str(row.answer).lower() for row in results} == known
    smallest = min(results, key=lambda row: row.clauses)
    judge(folder / smallest.file, (tmp_path / smallest.file).with_suffix(".aig"))
