"""Names in every output, and wherever a user types a variable."""

import json
import subprocess
from xml.etree import ElementTree

import pytest
from support.circuits import formula_of
from support.tools import CASES, need, run

import resqu

SWITCH, NAMED = CASES / "switch.qcir", CASES / "named.qdimacs"
INPUTS = ["a b", "a_b", "a%20b", "g1", 'say "x"\\', "and", "-n", "x[3]", "v2", "&amp;", "é`define"]
OUTPUTS = ["module", "result", "x_{1,2}", "#c", ".end", "/* q", "$d;", "zero", "(*", "0", "a=b"]


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def awkward():
    """Each output is the conjunction of an input and the next."""
    n = len(INPUTS)
    comments = "".join(f"c varname {v} {name}\n" for v, name in enumerate(INPUTS + OUTPUTS, 1))
    gates = [(n + a, a, a % n + 1) for a in range(1, n + 1)]
    clauses = [clause for y, a, b in gates for clause in ([-y, a], [-y, b], [y, -a, -b])]
    plain = resqu.Formula([("a", range(1, n + 1)), ("e", range(n + 1, 2 * n + 1))], clauses)
    formula = formula_of(comments + plain.to_qdimacs())
    outputs = [f"c.{ending}" for ending in ("aag", "aig", "v", "blif", "dot")]
    resqu.certify(formula, solver="symbolic", outputs=outputs, names=True)
    return formula


def tool(name, *arguments):
    return subprocess.run([need(name), *arguments], capture_output=True, text=True, check=True).stdout


def test_names_survive_aiger_and_the_formats_of_formulas(awkward):
    assert set(resqu.read_certificate("c.aig").names.values()) == {*INPUTS, *OUTPUTS}
    assert resqu.validate(awkward, resqu.read_certificate("c.aig"))
    for path in ("f.qcir", "f.qaig", "f.qdimacs"):
        resqu.encode(awkward, path)
        assert resqu.validate(path, "c.aag")


@pytest.mark.parametrize("source", ["c.v", "c.blif"])
@pytest.mark.parametrize("program", ["yosys", "berkeley-abc"])
def test_names_come_back_from_netlists(awkward, program, source):
    if program == "yosys":
        reader = "read_verilog" if source == "c.v" else "read_blif"
        tool(program, "-q", "-p", f"{reader} {source}; synth -noabc; aigmap; write_aiger -symbols back.aig")
    else:
        tool(program, "-c", f"read {source}; strash; write_aiger -s back.aig")
    assert resqu.validate(awkward, "back.aig")


def test_graphviz_draws_the_names_and_icarus_takes_them(awkward):
    tool("iverilog", "-o", "compiled", "c.v")
    resqu.convert("c.aig", awkward, "gates.dot", names=True)
    for path in ("c.dot", "gates.dot"):
        texts = {node.text for node in ElementTree.fromstring(tool("dot", "-Tsvg", path)).iter()}
        assert texts >= {*INPUTS, *OUTPUTS}


def test_awkward_names_are_typed_in_quotes(awkward):
    evaluator = resqu.Evaluator(resqu.read_certificate("c.aig"))
    assert str(evaluator.evaluate('<module, -x_{1,2}, "$d;">("a b", a_b, -g1, "-n", x[3])')) == "<T,T,T>"
    resqu.encode(awkward, "f.qdimacs")
    words = ["convert", "c.aig", "--formula", "f.qdimacs", "-q", "-o", "-", "--vars", 'x_{1,2},"#c",12']
    assert [line for line in run(*words).stdout.splitlines() if line[0] == "o"] == ["o0 12", "o1 14", "o2 15"]


def test_qdimacs_names_are_written_only_if_asked_for():
    words = ["certify", NAMED, "--solver", "search", "-o", "-"]
    assert "i0 1\no0 2\n" in run(*words).stdout and "i0 request\no0 grant\n" in run(*words, "--names").stdout


def test_two_variables_never_share_a_name():
    with pytest.warns(resqu.InputWarning, match="f:2: the name of variable 2 is taken"):
        formula = formula_of("c varname 1 x\nc varname 2 x\nc varname 3 4\np cnf 4 1\n1 2 3 4 0\n")
    assert dict(formula.names) == {1: "x", 2: "x_2", 3: "4_2"}


def test_play_query_and_a_losing_play_use_the_names(tmp_path):
    resqu.certify(SWITCH, solver="search", outputs=["c.aag", "c.qbm"])
    played = run("play", SWITCH, "c.aag", input="left -right\n-lock\n").stdout
    assert "opponent: left -right -lock\nstrategy: lamp -module\nthe strategy wins" in played
    for words in (["c.aag"], ["c.qbm", "--formula", SWITCH]):
        asked = run("query", *words, "-lamp(left,-right,-lock)", "or(lamp,module)")
        assert asked.stdout == "-lamp(left,-right,-lock) = F\nor(lamp,module) = 75%\n", asked.stderr
    (tmp_path / "questions").write_text("lamp is the output.\nlamp(lock)\n")
    assert run("query", "c.aag", "--file", "questions").stdout == "lamp(lock) = F\n"
    (tmp_path / "loser.aag").write_text("aag 0 0 0 1 0\n0\no0 q\n")
    assert "winning play: p\n" in run("validate", CASES / "loose.qcir", "loser.aag").stdout
    assert json.loads(run("validate", CASES / "loose.qcir", "loser.aag", "--json").stdout)["named_play"] == {
        "p": True
    }
