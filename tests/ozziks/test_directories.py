"""The batch mode of `ozziks`: order, return value, reports and giving up."""

import os
from pathlib import Path

import pytest
from support.batches import add_traced

from resqu.ozziks import session as _session


@pytest.fixture
def tree(ozziks):
    add_traced(Path("set"), "add1", "add10", "Mul2", "a/add3")
    return add_traced(Path("set"), "add9", case="differ", trace="differ.illegal-merge")


def outcomes(report):
    return [(line.split("\t")[0], line.split("\t")[10]) for line in Path(report).read_text().splitlines()]


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ([], "add1 add9 add10 Mul2 a/add3"),
        (["-autogiveup"], "add1 add9 Mul2 a/add3"),
        (["-giveup"], "add1 add9 a/add3"),
    ],
)
def test_the_order_and_the_count(ozziks, tree, options, names):
    status, output, _ = ozziks(*options, tree)
    assert output.splitlines() == [f"set/{n}.qrp: {'IN' * (n == 'add9')}VALID" for n in names.split()]
    assert status == len(names.split()) - 1 == len(list(tree.rglob("*.qbm")))


@pytest.mark.slow
def test_each_directory_has_its_report_and_removed_logs_keep_their_lines(ozziks, tree):
    os.remove(tree / "add10.qrp")
    os.mkfifo(tree / "add10.qrp")
    expected = [("Mul2", "VALID"), ("add1", "VALID"), ("add10", "INVALID"), ("add9", "INVALID")]
    for status in 3, 0:
        assert ozziks("-report", "-remove", "log", tree, 1).status == status
        assert sorted(outcomes("set/set.qbm.txt")) == expected
        assert outcomes("set/a/a.qbm.txt") == [("add3", "VALID")]
    assert sorted(path.name for path in tree.rglob("*.qrp")) == ["add10.qrp", "add9.qrp"]


def test_check_takes_the_certificates_instead(ozziks):
    assert ozziks("-check", ".") == (1, "./example.qcnf.qbm: VALID\n", "")


def test_each_instance_gets_its_own_answers(ozziks):
    add_traced(Path("set"), "a", "b", case="manual")
    Path("e").write_text("3(1)\n")
    assert ozziks("-eval", "e", "set").status == 2
    assert [Path(f"set/{name}.qdimacs.qbm.e.result").read_text() for name in "ab"] == ["3(1) = F\n"] * 2


def test_a_count_never_reads_as_an_error(ozziks, monkeypatch):
    monkeypatch.setattr(_session.Session, "_run_folder", lambda *_: 256)
    assert ozziks(".").status == 252


def test_errors_of_the_batch_itself(ozziks, tree):
    assert ozziks("-qbf", "example.qcnf", tree).status == -3
    os.mkdir("set/set.qbm.txt")
    assert ozziks("-report", tree).status == -2
