"""Only validation makes a verdict, and the manual lists all that it rests on."""

import copy
import json
import pickle
import re

import pytest
from support import trust
from support.tools import CASES, PROOFS, ROOT, run

import resqu
from resqu.hints.routes import validated
from resqu.strategy.strategy import Strategy
from resqu.validation.circuit import by_search
from resqu.validation.claims import Obligation, Wins, WinsWherePossible
from resqu.validation.report import Refuted
from resqu.validation.verdict import Verdict

FORMULA = resqu.Formula([("a", [1]), ("e", [2])], [[1, -2], [-1, 2]])
RIGHT, WRONG = (resqu.Circuit([1], b"", {2: root}, True) for root in (2, 3))


def test_the_manual_lists_the_trusted_files_and_their_size():
    section = (ROOT / "docs" / "architecture.md").read_text().split("## What is trusted")[1].split("\n## ")[0]
    rows = re.findall(r"^\| `([^`]*/)` \| (.*) \|$", section, re.MULTILINE)
    listed = {folder: re.findall(r"`(\w+)`", names) for folder, names in rows}
    derived = trust.table()
    assert listed == {folder: list(names) for folder, (names, _) in derived.items()}, "run support/trust.py"
    stated = int(re.search(r"about ([\d,]+) lines", section)[1].replace(",", ""))
    assert stated == pytest.approx(sum(lines for _, lines in derived.values()), rel=0.03)


def test_the_trusted_part_has_what_is_reached_indirectly():
    files = {str(path.relative_to(ROOT / "resqu")) for path in trust.trusted_files()}
    assert {"_core/netlist/verilog.cpp", "_core/netlist/verilog_tokens.hpp", "formats/yosys.py"} <= files


def test_nothing_that_finds_or_changes_a_strategy_is_trusted():
    folders = {path.parent.name for path in trust.trusted_files()}
    clever = {
        "solvers",
        "hints",
        "optimization",
        "shrink",
        "simplification",
        "simplify",
        "extraction",
        "extract",
    }
    assert {"validation", "trusted"} <= folders and folders.isdisjoint(
        {*clever, "gates", "trace", "pipeline"}
    )


def test_a_verdict_can_be_neither_made_nor_changed():
    verdict = by_search(Obligation(FORMULA, RIGHT))
    with pytest.raises(TypeError):
        Verdict(object(), Obligation(FORMULA, WRONG), verdict.report)
    with pytest.raises(AttributeError):
        verdict.obligation = Obligation(FORMULA, WRONG)
    assert pickle.loads(pickle.dumps(verdict)).proves(Obligation(FORMULA, RIGHT))


@pytest.mark.parametrize(
    "verdict",
    [
        lambda: resqu.validate(FORMULA, RIGHT),
        lambda: by_search(Obligation(FORMULA, RIGHT)),
        lambda: by_search(Obligation(resqu.Formula(FORMULA.prefix, []), WRONG)),
    ],
    ids=["a report", "of another circuit", "of another formula"],
)
def test_a_solver_s_verdict_counts_only_for_its_own_claim(verdict):
    with pytest.raises(Refuted):
        validated(Wins(FORMULA), Strategy(WRONG, verdict=verdict()))


def test_winning_where_possible_is_not_winning():
    impossible = resqu.Formula(FORMULA.prefix, [*FORMULA.clauses, [1]])
    verdict = by_search(WinsWherePossible(impossible).obligation(RIGHT))
    with pytest.raises(Refuted):
        validated(Wins(impossible), Strategy(RIGHT, verdict=verdict))


def test_what_was_validated_cannot_be_edited():
    result = resqu.solve(FORMULA)
    circuit, bdds = result.certificate, resqu.certify(FORMULA, solver="symbolic").certificate
    with pytest.raises(TypeError):
        circuit.roots[2] ^= 1
    for value, attribute in [
        (circuit, "roots"),
        (circuit, "inputs"),
        (circuit, "skolem"),
        (circuit.names, "by_default"),
        (bdds, "outputs"),
        (FORMULA, "prefix"),
        (FORMULA, "names"),
        (FORMULA.prefix, "blocks"),
        (result, "answer"),
    ]:
        with pytest.raises(AttributeError):
            setattr(value, attribute, None)
        with pytest.raises(AttributeError):
            delattr(value, attribute)
    assert pickle.loads(pickle.dumps(circuit)) == copy.deepcopy(circuit) == RIGHT


SPECIFICATION = (
    "module spec(input [1:0] a, input [1:0] r, input u, output ok); assign ok = ~(a[0] ^ r[0]); endmodule"
)


@pytest.mark.parametrize(
    ("ports", "reason"),
    [
        ("input [1:0] a, input u, output [1:0] r", ""),
        (
            "input [1:0] a, input u, output [0:1] r",
            "declares the port '[0:1] r', where the specification has '[1:0] r'",
        ),
        ("input [0:1] a, input u, output [1:0] r", "declares the port '[0:1] a'"),
        ("input [0:0] a, input u, output [1:0] r", "declares the port '[0:0] a'"),
        ("input signed [1:0] a, input u, output [1:0] r", "declares the port 'signed [1:0] a'"),
    ],
)
def test_a_module_s_ports_belong_to_the_claim(tmp_path, ports, reason):
    (tmp_path / "spec.v").write_text(SPECIFICATION)
    (module := tmp_path / "m.v").write_text(
        f"module m({ports}); assign r[0] = a[0]; assign r[1] = u; endmodule"
    )
    specification = resqu.Netlist(tmp_path / "spec.v", controlled="r")
    for given in (module, resqu.read_certificate(module)):
        report = resqu.validate(specification, given)
        assert report.valid == (not reason) and reason in report.reason


def test_a_port_that_runs_the_other_way_is_not_verified():
    done = run("validate", CASES / "flipped-bus.v", CASES / "flipped-bus.module.v", "--controlled", "r")
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "s NOT VERIFIED")


def test_a_module_may_not_take_an_output_as_its_input(tmp_path):
    (tmp_path / "spec.v").write_text(SPECIFICATION)
    (tmp_path / "m.v").write_text("module m(input [1:0] a, input u, output [1:0] r); assign r = a; endmodule")
    report = resqu.validate(resqu.Netlist(tmp_path / "spec.v", controlled="r,u"), tmp_path / "m.v")
    assert report.reason == "the module has u as an input, but must drive it"


def test_the_method_of_each_output_is_told_truly(tmp_path):
    outputs = [word for name in ("x.aig", "x.qbm", "x.dot") for word in ("-o", name)]
    lines = run("certify", PROOFS / "example-2.qdimacs", "--solver=symbolic", *outputs, cwd=tmp_path).stdout
    assert lines.splitlines()[1:4] == [
        "c validated by the check of its BDDs",
        "c x.aig is validated by the check of its BDDs, and a proof that the circuit follows them",
        "c x.dot is not validated itself, since its format cannot be read back",
    ]


@pytest.mark.parametrize(
    "words",
    [
        ["compile", PROOFS / "manual.qdimacs", "-o", "b.qlb"],
        ["extract", PROOFS / "manual.qrp", "-o", "c.aig"],
        ["moves", PROOFS / "manual.qdimacs", "--all"],
        ["simplify", PROOFS / "manual.qdimacs", "-o", "small.qdimacs"],
    ],
    ids=lambda words: words[0],
)
def test_what_is_not_validated_says_so(words, tmp_path):
    assert "is not validated" in run(*words, cwd=tmp_path).stdout
    assert json.loads(run(*words, "--json", cwd=tmp_path).stdout)["verified"] is False
