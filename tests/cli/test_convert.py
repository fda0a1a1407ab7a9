"""`resqu convert` passes on winning certificates, and no others without saying so."""

import json

import pytest
from support.brute import wins
from support.tools import CASES, run

from resqu.formats.readers import read_formula
from resqu.pipeline.convert import convert, read_certificate
from resqu.pipeline.extract import extract
from resqu.system.errors import CertificateError, InputError

MANUAL, QBM = CASES / "manual.qdimacs", CASES / "manual.qdimacs.qbm"
COPY = CASES / "copy.qdimacs"


def test_from_bdds_to_a_circuit_and_back(tmp_path):
    first = run(
        "convert", QBM, "--formula", MANUAL, "-o", "a.aig", "a.v", "-o", "a.blif", "--json", cwd=tmp_path
    )
    report = json.loads(first.stdout)
    assert (report["answer"], report["validated"], report["outputs"]) == (
        True,
        True,
        ["a.aig", "a.v", "a.blif"],
    )
    assert run("convert", "-o", "b.qbm", "a.aig", "--formula", MANUAL, cwd=tmp_path).returncode == 0
    assert wins(read_formula(MANUAL), read_certificate(tmp_path / "b.qbm"))


def test_a_literal_base_gives_a_strategy(tmp_path):
    assert run("compile", MANUAL, "-o", tmp_path / "a.qlb").returncode == 0
    assert wins(read_formula(MANUAL), convert(tmp_path / "a.qlb", MANUAL, tmp_path / "a.v").certificate)


def test_as_a_filter():
    named = (CASES / "copy.named.aag").read_text()
    result = run("convert", "-", "--formula", COPY, "--layout", "indexed", "-o", "-", input=named)
    assert result.stdout == (CASES / "copy.indexed.aag").read_text()
    assert "c validated Herbrand" in result.stderr


def test_a_losing_certificate_is_not_written(tmp_path):
    result = run("convert", CASES / "copy.wrong.aag", "--formula", COPY, "-o", tmp_path / "out.v")
    assert result.returncode == 1 and "copy.wrong.aag is no strategy for" in result.stderr
    assert not list(tmp_path.iterdir())


def test_without_validation_the_dependencies_are_still_checked(tmp_path):
    conversion = convert(CASES / "copy.wrong.aag", COPY, tmp_path / "a.v", validate=False)
    assert not conversion.validated and "not validated" in conversion.notes[0]
    with pytest.raises(CertificateError, match="quantified after it"):
        convert(CASES / "peek.reads-later.aag", CASES / "peek.qdimacs", tmp_path / "b.v", validate=False)


def test_a_partial_certificate_is_passed_on_with_a_note(tmp_path):
    variable = read_certificate(QBM).outputs[0]
    assert convert(QBM, MANUAL, tmp_path / "a.aig", variables=[variable]).validated
    conversion = convert(tmp_path / "a.aig", MANUAL, tmp_path / "a.qbm")
    assert not conversion.validated and "partial" in conversion.notes[0]
    assert read_certificate(tmp_path / "a.qbm").outputs == (variable,)


def test_optimising_with_the_proof_at_hand(tmp_path):
    circuit = extract(CASES / "manual.qrp")
    convert(circuit, MANUAL, tmp_path / "a.aig", proof=CASES / "manual.qrp", optimize=True, budget=2)
    smaller = read_certificate(tmp_path / "a.aig")
    assert smaller.gates <= circuit.gates and wins(read_formula(MANUAL), smaller)


def test_the_certificate_is_not_its_own_output(tmp_path):
    (tmp_path / "a.aag").write_bytes((CASES / "copy.named.aag").read_bytes())
    with pytest.raises(InputError, match="this is an input too"):
        convert(tmp_path / "a.aag", COPY, tmp_path / "a.aag")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([QBM, "--formula", MANUAL], "at least one output"),
        (["--formula", MANUAL, "-o", "a.v", "b.v", "c.aig"], "expected a certificate"),
        ([QBM, "--formula", MANUAL, "-o", "-", "--json"], "cannot share stdout"),
        ([MANUAL, "--formula", QBM, "-o", "a.v"], "right order"),
    ],
)
def test_bad_usage(tmp_path, words, message):
    result = run("convert", *words, cwd=tmp_path)
    assert result.returncode == 2 and message in result.stderr
