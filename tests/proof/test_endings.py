"""Traces as Qute wrote them, and what solvers and shells leave after a whole trace."""

import pytest
from support.brute import wins
from support.tools import CASES, PROOFS

import resqu

QRP, QUTE = (PROOFS / "manual.qrp").read_text(), (CASES / "manual.qute.trace").read_text()
RESULT_FIRST = "r SAT\n" + QRP.replace("r SAT\n", "")
MANUAL = PROOFS / "manual.qdimacs"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("name", "answer"), [("manual", True), ("kbkf-10", False)])
def test_a_formula_is_certified_along_a_trace_of_qute(name, answer):
    formula = resqu.read_formula(PROOFS / f"{name}.qdimacs")
    result = resqu.certify(formula, proof=CASES / f"{name}.qute.trace")
    assert (result.answer, result.validation.method) == (answer, "proof")
    assert wins(formula, result.certificate) if answer else resqu.validate(formula, result.certificate)


@pytest.mark.parametrize("name", ["manual", "first"])
def test_a_trace_without_models_is_refused_with_the_option(name):
    with pytest.raises(resqu.ResquError, match="--model-generation off"):
        resqu.certify(CASES / f"{name}.qdimacs", proof=CASES / f"{name}.qute-no-models.trace")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("tail", ["SAT\n", "SAT\nv 1 -2 0\n", "1 0\n", "-1 2 0", "SAT\r\n\r\nc done\r\n"])
def test_qutes_answer_and_values_are_part_of_its_trace(tmp_path, tail):
    (tmp_path / "t").write_text(QUTE + tail)
    assert resqu.check(tmp_path / "t", MANUAL).answer is True


@pytest.mark.parametrize("trace", [QRP, QUTE, RESULT_FIRST], ids=["qrp", "qute", "result first"])
@pytest.mark.parametrize("tail", ["real\t0m0.01s\nuser\t0m0.00s\n", "0.00user 0.00system\n", "10\n", "$ "])
def test_stray_lines_after_a_whole_trace_give_a_warning(tmp_path, trace, tail):
    (tmp_path / "t").write_text(trace + tail)
    line = trace.count("\n") + 1
    with pytest.warns(resqu.InputWarning, match=f"t:{line}: the trace is complete"):
        assert resqu.check(tmp_path / "t", MANUAL).answer is True
