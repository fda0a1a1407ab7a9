"""`resqu simplify` and `resqu lift`."""

import json

import pytest
from support.brute import wins
from support.tools import PROOFS, need, run

from resqu import lift, read_certificate, read_formula, simplify

TRUE, FALSE = PROOFS / "manual.qdimacs", PROOFS / "example-2.qdimacs"


def lifted(folder, formula, *certificate):
    words = ["--formula", formula, "--map", folder / "m.qmap", "-o", folder / "out.aag"]
    return run("lift", *certificate, *words, "--json")


@pytest.mark.parametrize(("formula", "answer"), [(TRUE, True), (FALSE, False)])
@pytest.mark.parametrize(
    ("solver", "name", "techniques"),
    [("symbolic", "c.qbm", ["--techniques=expansion,reduction"]), ("depqbf", "c.aig", [])],
)
def test_there_and_back(tmp_path, formula, answer, solver, name, techniques):
    if solver == "depqbf":
        need(solver)
    small = tmp_path / "small.qdimacs"
    report = run("simplify", formula, "-o", small, "--map", tmp_path / "m.qmap", "--json", *techniques)
    assert json.loads(report.stdout)["clauses"] == len(read_formula(small).clauses)
    assert run("certify", small, "--solver", solver, "-o", tmp_path / name).returncode == 0
    report = json.loads(lifted(tmp_path, formula, tmp_path / name).stdout)
    assert (report["answer"], report["validated"]) == (answer, True)
    assert wins(read_formula(formula), read_certificate(tmp_path / "out.aag"))


@pytest.mark.parametrize(("formula", "answer"), [(TRUE, True), (FALSE, False)])
def test_a_decided_formula_needs_no_certificate(tmp_path, formula, answer):
    result = simplify(formula, map=tmp_path / "m.qmap")
    assert result.truth is answer
    assert wins(result.original, lift(None, formula, tmp_path / "m.qmap").certificate)


@pytest.mark.parametrize(
    ("techniques", "certificate", "status", "cause"),
    [
        ([], None, 2, "give a certificate"),
        ([], "aag 0 0 0 1 0\n0\no0 3\n", 1, "c.aag is no strategy for the simplified formula"),
        ([], "aag 1 1 0 1 0\n2\n2\ni0 99\no0 3\n", 1, "reads variable 99"),
        (["elimination", "reduction"], "aag 0 0 0 1 0\n0\no0 result\n", 1, "who loses"),
    ],
)
def test_a_wrong_certificate_leaves_the_output_alone(tmp_path, techniques, certificate, status, cause):
    simplify(TRUE, map=tmp_path / "m.qmap", techniques=techniques)
    (tmp_path / "out.aag").write_text("kept")
    (tmp_path / "c.aag").write_text(certificate or "")
    result = lifted(tmp_path, TRUE, *([tmp_path / "c.aag"] if certificate else []))
    assert (result.returncode, (tmp_path / "out.aag").read_text()) == (status, "kept")
    assert cause in result.stderr


def test_the_small_formula_goes_through_a_pipe():
    result = run("simplify", "-", "-o", "-", input=FALSE.read_text())
    assert (result.returncode, result.stdout) == (0, "p cnf 0 1\n0\n")


def test_both_files_are_written_or_neither(tmp_path):
    result = run("simplify", TRUE, "-o", tmp_path / "no" / "small.qdimacs", "--map", tmp_path / "m.qmap")
    assert (result.returncode, list(tmp_path.iterdir())) == (2, [])
