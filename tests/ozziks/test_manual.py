"""The examples of the ozziKs manual's section 6, with resqu's symbolic solver in the place of sKizzo."""

import os
import re
import time
from itertools import product
from pathlib import Path

import pytest
from support.tools import CASES, PUBLIC, judge

from resqu import certify, generate, read_certificate, read_formula, validate
from resqu.solvers.symbolic import reconstruct

QBM = "example.qcnf.qbm"
QUERIES = (CASES / "manual.queries").read_text().splitlines()


def solved(name, text):
    """Writes a formula, and gives the name of its log."""
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)
    certify(name, solver="symbolic", log=f"{name}.sKizzo.log")
    return f"{name}.sKizzo.log"


@pytest.fixture
def log(ozziks):
    """Of a formula in which 1 must be true, 2 false, 4 a copy of 3, and 5 its opposite."""
    return solved(
        "s.qcnf", "p cnf 5 6\ne 1 2 0\na 3 0\ne 4 5 0\n1 3 0\n-2 3 0\n3 -4 0\n-3 4 0\n4 5 0\n-4 -5 0\n"
    )


def labels(path):
    return set(" ".join(re.findall(r'f\d+ \[shape=box, label="(.*?)"', Path(path).read_text())).split())


def test_example_1_reconstructs_verifies_and_dumps(ozziks, log):
    status, output, _ = ozziks(log)
    assert status == 10 and validate("s.qcnf", "s.qcnf.qbm")
    full = "[0% 10% 20% 30% 40% 50% 60% 70% 80% 90% 100%] [OK]"
    assert [" ".join(re.sub(r", [\d.]+s]", "]", line).split()) for line in output.splitlines()[1:]] == [
        '1.Processing "s.qcnf.sKizzo.log"...',
        "a.Model reconstruction and certification.",
        f"1.Inductive reconstruction {full}",
        f"2.Consistency check {full}",
        f"3.Validity check {full}",
        "[OK, Certificate is VALID]",
        "b.Dump to file:",
        "1.Additional reordering [OK]",
        '2.QBM representation: "s.qcnf.qbm" [OK, 2 nodes, 0.3 KBytes]',
        "[OK]",
        "[OK, VALID]",
    ]


@pytest.mark.parametrize("from_log", [True, False])
def test_example_2_dumps_a_picture_and_the_first_move(ozziks, log, from_log):
    if not from_log:
        ozziks(log)
    assert ozziks("-dump", "qdc", "qbm=dot", log if from_log else "s.qcnf.qbm").status == 10
    assert Path("s.qcnf.qdc").read_text() == "s cnf 1 5 6\nV 1 0\nV -2 0\n"
    assert labels("s.qcnf.qbm.dot") == {"1", "2", "4", "5"}
    assert os.path.exists("s.qcnf.qbm") != from_log


def test_example_3_makes_partial_certificates(ozziks, log):
    ozziks(log)
    ozziks("-dump", "qbm=dot", "-var", "4-5", "s.qcnf.qbm")
    assert labels("s.qcnf.qbm.dot") == {"4", "5"} and not read_certificate("s.qcnf.qbm").partial
    for words, kept in (
        (["-dump", "qbm=bdd", "-var", "4-5", "s.qcnf.qbm"], (4, 5)),
        (["-var", "5,1", log], (1, 5)),
    ):
        assert ozziks(*words).status == 10
        assert (part := read_certificate("s.qcnf.qbm")).partial and part.outputs == kept
    assert ozziks("-eval", "4(3)", "s.qcnf.qbm").status == 6
    assert ozziks("-eval", "5(3)", "s.qcnf.qbm").status == 0
    assert ozziks("s.qcnf.qbm").status == 20


def test_example_4_draws_two_roots_where_there_are_dont_cares(ozziks):
    assert ozziks("-dump", "qbm=dot", QBM).status == 10
    assert labels(f"{QBM}.dot") == {"3", "5", "!5", "6", "!6"}


def test_example_5_reports_a_batch_and_removes_its_logs(ozziks):
    logs = [solved(f"qshifter/qshifter_{n}.qcnf", generate("qshifter", n).to_qdimacs()) for n in (3, 4)]
    assert ozziks("-report", "qshifter/") == (2, "".join(f"{log}: VALID\n" for log in logs), "")
    lines = [line.split("\t") for line in Path("qshifter/qshifter.qbm.txt").read_text().splitlines()]
    assert [(*cells[:5], *cells[9:]) for cells in lines] == [
        ("qshifter_3", "19", "128", "A[11]E[8]", "1", "33", "VALID"),
        ("qshifter_4", "36", "512", "A[20]E[16]", "1", "81", "VALID"),
    ]
    assert all(re.fullmatch(r"(\d+\.\d\d ){3}[1-9]\d*", " ".join(cells[5:9])) for cells in lines)
    assert ozziks("-remove", "log", "qshifter", 600).status == 2
    assert not any(map(os.path.exists, logs)) and ozziks("-check", "qshifter").status == 2


def test_example_6_answers_direct_expressions(ozziks):
    status, output, _ = ozziks("-eval", "5(-1,4)", QBM)
    assert status == 0 and "1. 5(-1,4) = F [OK" in output and "Verification skipped as requested" in output
    status, output, _ = ozziks("-eval", "<3,5,6>(-1,4)", "-dump", "direxp", QBM)
    assert status == 10 and "3. 6(-1,4) = wT [OK" in output
    assert Path(f"{QBM}.direct").read_text() == "<3,5,6>(-1,4) = <T,F,wT>\n"
    compound = "<3,-6,xor(3,-6),and(-3,implies(-5,6))>(1)"
    ozziks("-eval", compound, "-dump", "direxp", QBM)
    assert Path(f"{QBM}.exp.direct").read_text() == f"{compound} = <F,wF,wF,wT>\n"


def test_example_6_answers_a_file(ozziks):
    direct = [line for line in QUERIES if line.startswith("<")]
    Path("my.txt").write_text("Prose\n" + "".join(f"{line.split(' = ')[0]} // note\n" for line in direct))
    assert ozziks("-eval", "./my.txt", QBM).status == 10
    assert Path("my.txt.result").read_text() == "Prose\n" + "".join(f"{line} // note\n" for line in direct)


def test_example_7_dumps_the_scenarios_of_an_inverse_expression(ozziks):
    status, output, _ = ozziks("-eval", "or(dc 5, dc 6)", "-dump", "exp=dot", QBM)
    assert status == 10 and "or(dc(5),dc(6)) = 50%" in output
    assert labels(f"{QBM}.exp.dot") == {"or(dc(5),dc(6))"} and not os.path.exists(f"{QBM}.exp.bdd")
    ozziks("-eval", "or(dc 5, dc 6)", "-dump", "exp=cnf", QBM)
    clauses = read_formula(f"{QBM}.exp.cnf").clauses
    models = {play for play in product((1, -1), (2, -2), (4, -4)) if all(set(play) & set(c) for c in clauses)}
    assert models == {(1, 2, 4), (1, -2, 4), (1, -2, -4), (-1, -2, 4)}


def test_example_7_names_the_dumps_of_a_file_by_line(ozziks):
    Path("inverse").write_text("\n" * 13 + "<dc(3),dc(5),dc(6)>\n\n\nxor(3,6)\n")
    status, output, _ = ozziks("-v", 4, "-eval", "inverse", "-dump", "exp", QBM)
    assert status == 10 and "b. dc(5) = 12.5%" in output and "a. xor(3,6) = [37.5%:12.5%]" in output
    assert "= <never,12.5%,50%>" in Path("inverse.result").read_text()
    expected = "14.exp.bdd 14.1.exp.cnf 14.2.exp.cnf 14.3.exp.cnf 14.exp.dot"
    expected += " 17.exp.bdd 17.true.exp.cnf 17.false.exp.cnf 17.exp.dot"
    names = {path.name.removeprefix("inverse.result.line") for path in Path().glob("inverse.result.*")}
    assert names == set(expected.split())


@pytest.mark.public
def test_examples_1_to_3_on_their_own_formula(ozziks):
    log = solved("s27.qcnf", (PUBLIC / "symbolic" / "s27_d2_s.qdimacs").read_text())
    assert ozziks(log).status == 10
    judge("s27.qcnf", "s27.qcnf.qbm")
    assert ozziks("-dump", "qdc", "qbm=dot", "-var", "71-76", "s27.qcnf.qbm").status == 10
    assert {label.lstrip("!") for label in labels("s27.qcnf.qbm.dot")} == set(map(str, range(71, 77)))
    assert Path("s27.qcnf.qdc").read_text().count("\nV ") == 29


def test_a_report_counts_the_verification_of_a_log_as_such(ozziks, monkeypatch):
    clock, check = [0.0], reconstruct.by_bdds

    def taking_seven_seconds(claim):
        clock[0] += 7
        return check(claim)

    solved("set/f.qdimacs", generate("qshifter", 1).to_qdimacs())
    monkeypatch.setattr(reconstruct, "by_bdds", taking_seven_seconds)
    for name in ("perf_counter", "process_time"):
        monkeypatch.setattr(time, name, lambda: clock[0])
    ozziks("-report", "set")
    assert Path("set/set.qbm.txt").read_text().split()[-5:-3] == ["0.00", "7.00"]
