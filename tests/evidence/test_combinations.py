"""Whatever resqu writes with its evidence, the auditor accepts, by the route that the notes name."""

import random

import pytest
from support.audit import audited, confirmed
from support.brute import random_formula
from support.tools import CASES, PROOFS

import resqu

pytestmark = pytest.mark.filterwarnings("ignore::resqu.InputWarning")

NUMBERED = "forall(1, 7)\nexists(3)\noutput(9)\n8 = xor(1, 7)\n9 = xor(8, 3)\n"
UNORDERED = "forall(4, 7)\nexists(3)\noutput(9)\n9 = xor(8, 3)\n8 = xor(4, 7)\n"
COPY = "p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n"
FORMULAS = {
    "names": "forall(b, 2)\nexists(result, a)\noutput(h)\ng = xor(b, 2)\nh = ite(g, a, -result)\n",
    "false": "exists(x)\nforall(y)\noutput(g)\ng = xor(x, y)\n",
    "varname": f"c varname 1 the key\nc varname 2 result\n{COPY}",
    "GhostQ": f"#QCIR-G14\n#VarName 1 : req\n#VarName 3 : ack[0]\n{NUMBERED}",
    "HyperQB": f"#QCIR-G14\n# 1 : req[0]\n# 7 : req[1]\n{NUMBERED}",
    "BoSy": f"#QCIR-G14\n# req 1\n# ack 3\n{NUMBERED}",
    "byte order mark": f"\ufeff{NUMBERED}",
    "QAIGER": (CASES / "negate.qaig").read_text(),
}
TO_ENCODE = {
    "unordered": f"#QCIR-G14\n#VarName 4 : req\n#VarName 3 : ack\n{UNORDERED}",
    "nested": (CASES / "nested.qcir").read_text(),
    "wrong header": COPY.replace("2 2", "1 3"),
    "quantified twice": COPY.replace("e 2", "e 2 2"),
}


def confirm_by_the_notes(formula, output, evidence, notes):
    said = " ".join(notes)
    if "'resqu convert'" in said:
        resqu.convert(output, formula, output := output.with_name("converted.aig"))
    if "'resqu encode'" in said:
        resqu.encode(formula, formula := formula.with_suffix(".qaig" if "QAIGER" in said else ".qdimacs"))
    confirmed(formula, output, evidence)


@pytest.mark.parametrize("layout", ["named", "indexed", "qaiger", "quabs"])
@pytest.mark.parametrize("kind", [*FORMULAS, *TO_ENCODE])
def test_each_spelling_of_the_ports(tmp_path, kind, layout):
    (formula := tmp_path / "f").write_text((FORMULAS | TO_ENCODE)[kind])
    outputs, evidence = [tmp_path / "c.aag", tmp_path / "c.aig"], tmp_path / "e"
    for names in (False, True):
        result = resqu.solve(formula, outputs=outputs, evidence=evidence, layout=layout, names=names)
        assert bool(result.notes) == (kind in TO_ENCODE)
        for output in outputs:
            confirm_by_the_notes(formula, output, evidence, result.notes)


@pytest.mark.parametrize("ending", [".v", ".blif", ".qbm"])
@pytest.mark.parametrize("solver", ["abstraction", "symbolic"])
def test_each_format_that_must_be_converted(tmp_path, ending, solver):
    texts = [*FORMULAS.values(), *TO_ENCODE.values(), (PROOFS / "arbiter.qdimacs").read_text()]
    texts += [random_formula(random.Random(seed), 9, 7, 4).to_qdimacs() for seed in range(12)]
    formula, output, evidence = tmp_path / "f", tmp_path / f"c{ending}", tmp_path / "e"
    for index, text in enumerate(texts):
        formula.write_text(text)
        options = {"names": True, "module": "m"} if index % 2 else {}
        result = resqu.solve(formula, solver=solver, outputs=output, evidence=evidence, **options)
        confirm_by_the_notes(formula, output, evidence, result.notes)


def test_names_that_the_auditor_cannot_tell_apart_are_refused(tmp_path):
    (formula := tmp_path / "f").write_text(f"c varname 1 x\nc varname 2 x\n{COPY}")
    with pytest.raises(resqu.InputError, match=r"resqu-audit would not take.*'x_2'.*without --names"):
        resqu.solve(formula, outputs=tmp_path / "c.aig", evidence=tmp_path / "e", names=True)
    assert list(tmp_path.iterdir()) == [formula]


@pytest.mark.parametrize(
    ("formula", "circuit"),
    [("xor.qdimacs", "xor.verilog-names.aag"), ("named-output.qaig", "named-output.result.aag")],
)
def test_a_circuit_of_another_tool_gets_evidence_once_it_is_converted(tmp_path, formula, circuit):
    formula, circuit, evidence = CASES / formula, CASES / circuit, tmp_path / "e"
    assert audited(formula, circuit, "--cnf", tmp_path / "m.cnf")[0] == 2
    with pytest.raises(resqu.InputError, match="resqu-audit would not take"):
        resqu.validate(formula, circuit, evidence=evidence)
    resqu.convert(circuit, formula, tmp_path / "c.aig", evidence=evidence)
    confirmed(formula, tmp_path / "c.aig", evidence)


def test_a_file_that_has_changed_since_it_was_read_does_not_count(tmp_path):
    (path := tmp_path / "f").write_text(COPY)
    formula = resqu.read_formula(path)
    path.write_text(COPY.replace("-1 2", "1 2"))
    result = resqu.solve(formula, outputs=tmp_path / "c.aig", evidence=tmp_path / "e")
    assert "as 'resqu encode' writes it" in result.notes[0]
    resqu.encode(formula, tmp_path / "g.qdimacs")
    confirmed(tmp_path / "g.qdimacs", tmp_path / "c.aig", tmp_path / "e")
