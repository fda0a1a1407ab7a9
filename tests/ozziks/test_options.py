"""The options, defaults and exit statuses of `ozziks` on one file."""

import gzip
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.tools import CASES

from resqu import certify, generate, read_certificate, validate

QBM = "example.qcnf.qbm"


def spoil(path=QBM):
    """Makes the function of variable 3 its opposite."""
    Path(path).write_text(Path(path).read_text().replace(".rootids -2 2", ".rootids 2 -2"))


@pytest.mark.parametrize(
    ("expression", "status"),
    [
        *zip(["3(1)", "-3(1)", "5(1,-2)", "6(1)", "6(1,4)", "5()", "1(2)"], range(7), strict=True),
        *[("5(", 6), ("5(3)", 6), ("<3,5>(1)", 10), ("3", 10)],
    ],
)
def test_the_status_of_an_expression(ozziks, expression, status):
    assert ozziks("-v", 0, "-eval", expression, QBM) == (status, "", "")


@pytest.mark.parametrize(
    "words",
    [
        "-x",
        "-v 6",
        "-v",
        "-hbdd 20",
        "-hbdd 1:2:3",
        "-var 3-1",
        "-dump",
        "-remove all",
        "soon",
        "1 2",
        "-eval 3 -eval 5",
    ],
)
def test_bad_usage(ozziks, words):
    for path, expected in (QBM, -2), (".", -3):
        status, output, errors = ozziks(path, *words.split())
        assert (status, output) == (expected, "") and "ozziks -help" in errors


def test_the_shell_sees_the_status_and_the_notices():
    command = [sys.executable, "-P", "-c", "from resqu.ozziks.main import main; raise SystemExit(main())"]
    assert subprocess.run(command, capture_output=True, check=False).returncode == 254
    text = subprocess.check_output([*command, "-version", "-copyright", "-help"], text=True)
    assert "ozziks (resqu" in text and "MIT" in text and "example:" in text


def test_files_that_cannot_be_processed(ozziks):
    Path("real.sKizzo.log").write_text("# sKizzo log file, 1.3\n#1: G_ASSIGN [0]\n")
    Path("cut.qbm").write_text(Path(QBM).read_text()[:-40])
    Path("empty.qlog").touch()
    shutil.copy("example.qrp", "lone.qrp")
    causes = {
        "real.sKizzo.log": "log of sKizzo",
        "cut.qbm": "cut.qbm:",
        "empty.qlog": "empty",
        "lone.qrp": "-qbf",
    }
    for name, cause in (causes | {"example.qcnf": "this is a QDIMACS formula"}).items():
        status, output, errors = ozziks(name)
        assert status == -1 and cause in errors and "VALID" not in output
    assert ozziks("absent.qbm").status == -2


def test_a_wrong_certificate_is_invalid_unless_it_is_only_asked(ozziks):
    spoil()
    status, output, errors = ozziks("-v", 1, QBM)
    assert (status, output) == (20, f"{QBM}: INVALID\n") and "is not satisfied" in errors
    assert ozziks("-dump", "qbm=dot", QBM).status == 20 and not os.path.exists(f"{QBM}.dot")
    assert ozziks("-eval", "3(1)", QBM).status == 1
    assert ozziks("-eval", "3(1)", "-check", QBM).status == 20


def test_a_wrong_proof_is_invalid_and_is_kept(ozziks):
    shutil.copy(CASES / "differ.illegal-merge.qrp", "wrong.qrp")
    assert ozziks("-remove", "log", "-qbf", CASES / "differ.qdimacs", "wrong.qrp").status == 20
    assert os.path.exists("wrong.qrp") and not os.path.exists("differ.qdimacs.qbm")


def test_a_log_is_verified_against_the_formula_beside_it(ozziks):
    certify("example.qcnf", solver="symbolic", log="example.qlog")
    Path("example.qcnf").write_text(Path("example.qcnf").read_text().replace("\n1 3 6 0", "\n1 -3 0"))
    assert ozziks("example.qlog").status == 20


def test_a_timeout_is_30_and_keeps_the_log(ozziks):
    os.mkfifo("endless.qcnf")
    shutil.copy("example.qrp", "endless.qrp")
    status, output, _ = ozziks("-remove", "log", "endless.qrp", 0.2)
    assert status == 30 and "TIMEOUT" in output and os.path.exists("endless.qrp")


def test_a_trace_of_a_false_formula_gives_a_countermodel(ozziks):
    shutil.copy(CASES / "example-2.qdimacs", "f.qdimacs")
    Path("f.qrp.gz").write_bytes(gzip.compress((CASES / "example-2.qrp").read_bytes()))
    assert ozziks("f.qrp.gz").status == 10
    assert (verdict := validate("f.qdimacs", "f.qdimacs.qbm")) and verdict.answer is False


def test_a_moved_formula_is_found_beside_the_certificate_or_by_qbf(ozziks):
    os.rename("example.qcnf", "moved.qcnf")
    assert ozziks(QBM).status == -1 and ozziks("-dump", "qbm=dot", QBM).status == 10
    assert ozziks(QBM, "-qbf", "moved.qcnf").status == 10
    os.rename(QBM, "moved.qcnf.qbm")
    assert ozziks("moved.qcnf.qbm").status == 10


@pytest.mark.parametrize("source", ["example.qrp", "shifter.qlog"])
def test_hbdd_0_keeps_the_order_of_the_prefix(ozziks, source):
    shifter = generate("qshifter", 2)
    inputs = shifter.prefix.universals[::-1]
    shifter = type(shifter)([("a", inputs), ("e", shifter.prefix.existentials)], shifter.clauses)
    Path("shifter.qcnf").write_text(shifter.to_qdimacs())
    certify(shifter, solver="symbolic", log="shifter.qlog")
    qbm = f"{Path(source).stem}.qcnf.qbm"
    assert ozziks("-hbdd", 0, source).status == 10
    unordered = read_certificate(qbm)
    assert unordered.inputs == ((1, 2, 4) if source == "example.qrp" else inputs)
    for codes in "0:19", "13":
        assert ozziks("-hbdd", codes, source).status == 10
        assert read_certificate(qbm).nodes <= unordered.nodes - (source == "shifter.qlog")


@pytest.mark.parametrize(
    ("dumps", "endings"),
    [
        ("", "qbm.exp.bdd"),
        ("-dump exp=bdds", "qbm.1.exp.bdd qbm.2.exp.bdd"),
        ("-dump exp=dots qbc", "qbm.1.exp.dot qbm.2.exp.dot qdc"),
        (
            "-dump all",
            "qbm.dot qdc qbm.exp.bdd qbm.exp.dot qbm.1.exp.cnf qbm.2.true.exp.cnf qbm.2.false.exp.cnf",
        ),
    ],
)
def test_the_names_of_dumps(ozziks, dumps, endings):
    assert ozziks("-eval", "<3,6>", *dumps.split(), QBM).status == 10
    names = {path.name.removeprefix("example.qcnf.") for path in Path().glob("example.qcnf.*")}
    assert names == {"qbm", *endings.split()}


def test_each_level_of_verbosity_says_more(ozziks):
    Path("e").write_text("<3,5>(1)\n")
    lengths = [
        len(ozziks("-v", level, "-eval", "e", "example.qrp").output.splitlines()) for level in range(6)
    ]
    assert lengths[:2] == [0, 1] and lengths == sorted(set(lengths))


def test_a_log_stays_until_its_certificate_is_written(ozziks):
    os.remove(QBM)
    os.mkdir(QBM)
    assert ozziks("-remove", "log", "example.qrp").status == -1 and os.path.exists("example.qrp")
    os.rmdir(QBM)
    assert ozziks("-remove", "log", "example.qrp").status == 10
    assert not os.path.exists("example.qrp") and validate("example.qcnf", QBM)


def test_a_log_that_holds_the_only_copy_of_its_formula_stays(ozziks):
    certify("example.qcnf", solver="symbolic", log="lone.qlog")
    status, _, errors = ozziks("-remove", "log", "lone.qlog")
    assert status == 10 and "not removed" in errors and os.path.exists("lone.qlog")
    assert validate("example.qcnf", "lone.qbm")


def test_a_certificate_is_removed_only_once_it_is_verified(ozziks):
    shutil.copy(QBM, "wrong.qbm")
    spoil("wrong.qbm")
    assert ozziks("-remove", "qbm", "wrong.qbm").status == 20 and os.path.exists("wrong.qbm")
    for words in ["-eval", "3"], ["-dump", "qbm=bdd"]:
        assert "not removed" in ozziks("-remove", "qbm", *words, QBM).errors and os.path.exists(QBM)
    assert ozziks("-remove", "qbm", QBM).status == 10 and not os.path.exists(QBM)
    assert ozziks("-remove", "qbm", "example.qrp").status == 10
    assert os.path.exists("example.qrp") and not os.path.exists(QBM)
