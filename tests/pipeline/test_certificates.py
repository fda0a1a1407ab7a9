"""Certificates are read by content and written by extension, all outputs or none."""

import gzip
import shutil

import pytest
from support.brute import wins
from support.tools import CASES

from resqu.bdd.convert import from_circuit
from resqu.formats.readers import read_formula
from resqu.formats.table import extensions
from resqu.formula.formula import Formula
from resqu.pipeline.convert import read_certificate, write_certificate
from resqu.system.errors import InputError, InputWarning

FORMULA = read_formula(CASES / "manual.qdimacs")
BDDS = read_certificate(CASES / "manual.qdimacs.qbm")
CIRCUIT = BDDS.to_circuit()
each_kind = pytest.mark.parametrize("certificate", [CIRCUIT, BDDS], ids=["circuit", "bdds"])


def test_content_decides(tmp_path):
    (tmp_path / "wrong.aig").write_bytes(gzip.compress((CASES / "manual.qdimacs.qbm").read_bytes()))
    shutil.copy(CASES / "copy.named.aag", tmp_path / "wrong.qbm")
    assert read_certificate(tmp_path / "wrong.aig").nodes == BDDS.nodes
    assert read_certificate(tmp_path / "wrong.qbm").gates == 0
    assert read_certificate(CIRCUIT) is CIRCUIT


def test_a_formula_is_no_certificate():
    with pytest.raises(InputError, match="this is a QDIMACS formula, expected a certificate"):
        read_certificate(CASES / "manual.qdimacs")


@pytest.mark.parametrize(
    ("formula", "skolem"),
    [
        (None, None),
        (CASES / "copy.qdimacs", False),
        (Formula([("a", [1, 3]), ("e", [2])], []), True),
        (Formula([("e", [1, 2, 3])], []), None),
    ],
)
def test_the_formula_tells_the_player(formula, skolem):
    assert read_certificate(CASES / "copy.indexed.aag", formula).skolem is skolem


@each_kind
def test_every_format_from_either_kind(tmp_path, certificate):
    write_certificate(certificate, (tmp_path / f"out{x}" for x in extensions()), formula=FORMULA)
    for extension in (".aig", ".aag", ".qbm"):
        assert wins(FORMULA, read_certificate(tmp_path / f"out{extension}"))
    marks = {".aig": b"aig ", ".aag": b"aag ", ".qbm": b"# QBM", ".v": b"endmodule", ".blif": b".model"}
    for extension, mark in {**marks, ".cnf": b"p cnf", ".dot": b"digraph", ".qdc": b"s cnf 1"}.items():
        assert mark in (tmp_path / f"out{extension}").read_bytes()


def test_bdds_are_made_once_and_only_for_qbm(tmp_path, monkeypatch):
    calls = []
    monkeypatch.setattr(
        "resqu.bdd.convert.from_circuit", lambda *given: calls.append(1) or from_circuit(*given)
    )
    write_certificate(CIRCUIT, [tmp_path / "a.aig", tmp_path / "a.dot"], formula=CASES / "manual.qdimacs")
    assert not calls
    write_certificate(CIRCUIT, [tmp_path / "a.qbm", tmp_path / "b.QBM"], formula=CASES / "manual.qdimacs")
    assert len(calls) == 1 and read_certificate(tmp_path / "b.QBM").outputs == CIRCUIT.outputs


@each_kind
@pytest.mark.parametrize("name", ["out.aag", "out.qbm"])
def test_a_selection(tmp_path, certificate, name):
    first, *_, last = sorted(certificate.outputs)
    write_certificate(certificate, tmp_path / name, formula=FORMULA, variables=[first, range(last, 10**30)])
    again = read_certificate(tmp_path / name)
    assert (sorted(again.outputs), again.partial) == ([first, last], True)


def test_a_range_over_everything_is_no_selection(tmp_path):
    write_certificate(CIRCUIT, tmp_path / "out.aag", variables=range(1, 10**30))
    assert not read_certificate(tmp_path / "out.aag").partial


def test_variables_without_a_function(tmp_path):
    with pytest.warns(InputWarning, match="no function for 500-599"):
        write_certificate(CIRCUIT, tmp_path / "out.aag", variables=[CIRCUIT.outputs[0], range(500, 600)])
    with pytest.raises(InputError, match=f"no function for the chosen variables {CIRCUIT.inputs[0]}"):
        write_certificate(CIRCUIT, tmp_path / "out.aag", variables=CIRCUIT.inputs[:1])


def test_helper_gates_stay_above_the_header_of_the_formula(tmp_path):
    (tmp_path / "wide").write_text(FORMULA.to_qdimacs().replace(f"p cnf {FORMULA.max_variable}", "p cnf 500"))
    write_certificate(BDDS, tmp_path / "out.aag", formula=tmp_path / "wide", layout="indexed")
    assert (tmp_path / "out.aag").read_text().split()[1] == str(500 + CIRCUIT.gates)


def test_a_huge_count_in_the_header_does_not_size_the_clauses(tmp_path):
    top = FORMULA.max_variable
    (tmp_path / "wide").write_text(FORMULA.to_qdimacs().replace(f"p cnf {top}", "p cnf 2147483647"))
    write_certificate(BDDS, tmp_path / "out.cnf", formula=tmp_path / "wide")
    assert f"\np cnf {top + CIRCUIT.gates} " in (tmp_path / "out.cnf").read_text()


@pytest.mark.parametrize(
    ("name", "message"),
    [("b.txt", "the extension picks"), ("b", "the extension picks"), ("b.qbm", "give the formula")],
)
def test_all_outputs_or_none(tmp_path, capfd, name, message):
    (tmp_path / "a.aig").write_bytes(b"old")
    with pytest.raises(InputError, match=message):
        write_certificate(CIRCUIT, ["-", tmp_path / "a.aig", tmp_path / name])
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a.aig": b"old"}
    assert capfd.readouterr().out == ""


def test_streams_get_ascii_aiger(capfd):
    write_certificate(CIRCUIT, ["-", "/dev/null"])
    assert capfd.readouterr().out.startswith("aag ")


def test_the_formula_is_not_overwritten(tmp_path):
    shutil.copy(CASES / "manual.qdimacs", tmp_path / "f.cnf")
    with pytest.raises(InputError, match="this is an input too"):
        write_certificate(CIRCUIT, tmp_path / "f.cnf", formula=tmp_path / "f.cnf")
