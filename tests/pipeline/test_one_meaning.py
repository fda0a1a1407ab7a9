"""An option or an input means the same in every command."""

from itertools import product

import pytest
from support.netlists import raw_circuit
from support.tools import PROOFS, run

import resqu
from resqu.optimization.incumbent import Best
from resqu.pipeline import optimize
from resqu.validation.agreement import as_it_is

FORMULA, TRACE = PROOFS / "manual.qdimacs", PROOFS / "manual.qrp"


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "command",
    [
        ("extract", TRACE, "--formula", FORMULA),
        ("certify", FORMULA, "--proof", TRACE),
        ("certify", FORMULA, "--solver", "symbolic"),
        ("convert", "plain.aig", "--formula", FORMULA),
        ("convert", "plain.qbm", "--formula", FORMULA),
    ],
    ids=["extract", "certify a proof", "certify on BDDs", "convert a circuit", "convert BDDs"],
)
def test_an_optimised_qbm_holds_the_optimised_functions(command):
    resqu.certify(FORMULA, solver="symbolic", outputs=["plain.aig", "plain.qbm"])
    result = run(*command, "--optimize", "--optimize-budget", 2, "-o", "small.qbm", "-o", "small.aig")
    assert result.returncode == 0, result.stderr
    resqu.convert("small.aig", FORMULA, "again.qbm")
    assert table("small.qbm") == table("again.qbm")
    assert any(resqu.Value.DONT_CARE in values for values in table("plain.qbm"))


def table(path):
    """Each variable's value in each scenario, don't-cares included."""
    certificate = resqu.read_certificate(path)
    evaluator, terms = resqu.Evaluator(certificate), ",".join(map(str, sorted(certificate.outputs)))
    plays = product(*((v, -v) for v in sorted(certificate.inputs)))
    return [evaluator.evaluate(f"<{terms}>({','.join(map(str, play))})").values for play in plays]


@pytest.mark.parametrize("source", [{"proof": TRACE}, {"solver": "symbolic"}], ids=["circuit", "BDDs"])
def test_the_method_of_validation_does_not_change_a_picture(source, tmp_path):
    resqu.certify(FORMULA, outputs="own.dot", **source)
    resqu.certify(FORMULA, outputs="sat.dot", sat="minisat", **source)
    assert (tmp_path / "own.dot").read_text() == (tmp_path / "sat.dot").read_text()


@pytest.mark.parametrize("output", ["out.aig", "out.qbm"])
def test_convert_takes_only_its_own_verdict_from_the_optimiser(output, monkeypatch):
    circuit = resqu.extract(TRACE, FORMULA)
    losing = raw_circuit(circuit.inputs, [], dict.fromkeys(circuit.outputs, 1))
    monkeypatch.setattr(optimize, "shrink", lambda *_: Best(as_it_is(losing)))
    assert resqu.convert(circuit, FORMULA, output, optimize=True).certificate == circuit
    assert resqu.validate(FORMULA, output)


def test_a_literal_base_is_validated_and_queried(tmp_path):
    resqu.write_base(resqu.compile_base(FORMULA), "manual.qlb")
    assert run("validate", FORMULA, "manual.qlb", "-q").stdout == "s VERIFIED\n"
    assert run("query", "manual.qlb", "3(1,-2)").stdout == "3(1,-2) = F\n"
    (tmp_path / "other").write_text(FORMULA.read_text().replace("p cnf 6 9", "p cnf 6 10") + "3 0\n")
    assert run("validate", "other", "manual.qlb", "-q").stdout == "s NOT VERIFIED\n"


def test_the_variables_of_a_prefix_are_listed_once():
    """Sort keys ask for them, so a fresh list each time made whole commands quadratic."""
    prefix = resqu.read_formula(FORMULA).prefix
    assert prefix.variables is prefix.variables
