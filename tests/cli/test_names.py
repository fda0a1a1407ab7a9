"""Names in every output, and wherever a user types a variable."""

import json
import random
import subprocess
import warnings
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


def through_abc(source):
    tool("berkeley-abc", "-c", f"read {source}; strash; write_aiger -s back.aig")
    return "back.aig"


PIECES = [
    *INPUTS,
    *OUTPUTS,
    "v1",
    "v3",
    "i1",
    "o3",
    "1",
    "2",
    "3",
    "\\1",
    "1 x",
    "wire",
    "%77ire",
    "50%",
    "%41",
]


@pytest.mark.parametrize("seed", range(60))
def test_our_files_read_back_to_the_same_functions(seed):
    rng = random.Random(seed)
    pool = PIECES if seed % 2 else ["v1", "v2", "v3", "v4", "i2", "o4", "2"]
    names = dict(zip(rng.sample(range(1, 5), rng.randint(2, 4)), rng.sample(pool, 4), strict=False))
    comments = "".join(f"c varname {variable} {name}\n" for variable, name in names.items())
    clauses = [[-3, 1], [-3, -2], [3, -1, 2], [4, 2], [-4, -2]]
    with warnings.catch_warnings(action="ignore"):
        formula = formula_of(comments + resqu.Formula([("a", [1, 2]), ("e", [3, 4])], clauses).to_qdimacs())
    if seed % 3 == 0:
        resqu.encode(formula, "f.qaig")
        formula = resqu.read_formula("f.qaig")
    layout = rng.choice(["named", "qaiger"])
    outputs = ["c.aig", "c.qbm", "c.v", "c.blif"]
    resqu.solve(formula, solver="abstraction", outputs=outputs, names=rng.random() < 0.5, layout=layout)
    for path in ("c.aig", "c.qbm"):
        assert resqu.validate(formula, path) and resqu.validate(formula, resqu.read_certificate(path))
    resqu.write_certificate(resqu.optimize("c.aig", budget=0).circuit, "again.aag")
    assert resqu.validate(formula, "again.aag")
    for path in ("c.v", "c.blif"):
        assert resqu.validate(formula, through_abc(path))


@pytest.mark.parametrize("stem", ["braces.qdimacs", "wire.qcir"])
def test_abc_pairs_our_files(stem):
    resqu.solve(CASES / stem, solver="abstraction", outputs=["c.aig", "c.blif", "c.v"], names=True)
    assert "are equivalent" in tool("berkeley-abc", "-c", "cec c.aig c.blif")
    assert resqu.validate(CASES / stem, through_abc("c.v"))


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        ("#VarName   1 : req\n#VarName 2 : a b\n", {1: "req", 2: "a b"}),
        ("# 1 : req[0]\n# 2 : req[1]\n", {1: "req[0]", 2: "req[1]"}),
        ("# req 1\r\n# grant 2\r\n", {1: "req", 2: "grant"}),
        ("# version 2\n", {1: "1", 2: "2"}),
    ],
)
def test_the_name_comments_of_other_tools(comments, names):
    assert dict(formula_of(f"#QCIR-G14\n{comments}forall(1)\nexists(2)\noutput(2)\n").names) == names
    assert dict(formula_of("c VarName 1 : req\np cnf 1 0\ne 1 0\n").names) == {1: "req"}


def test_the_symbol_table_of_quabs(tmp_path):
    (tmp_path / "c.aag").write_text("aag 1 1 0 2 0\n2\n2\n1\ni0 7\no0 9\no1 result\n")
    assert resqu.validate(CASES / "symboltable.qcir", "c.aag")
    own = resqu.solve(CASES / "symboltable.qcir", solver="abstraction", outputs="own.aag")
    assert own.answer and "i0 1\no0 2\n" in (tmp_path / "own.aag").read_text()
    verdict = resqu.validate(CASES / "copy.qdimacs", "c.aag")
    assert not verdict and verdict.notes[0].endswith("lacks: 7 9")


def test_the_ports_that_qaiger_asks_for(tmp_path):
    (tmp_path / "f.qaig").write_text("aag 2 2 0 1 0\n2\n4\n4\ni0 3 x\ni1 6 y\n")
    assert "i0 3 x\no0 6 y\n" in run("solve", "f.qaig", "--layout", "qaiger", "-o", "-").stdout


def test_bdds_bases_and_moves_keep_the_names():
    resqu.certify(SWITCH, solver="search", outputs="c.qbm")
    assert run("query", "c.qbm", "lamp(left,-right,-lock)").stdout == "lamp(left,-right,-lock) = T\n"
    run("compile", SWITCH, "-o", "b.qlb")
    assert "winning moves: lamp\n" in run("moves", "b.qlb", "--after=wired,left,-right,-lock").stdout
    formula = "exists(x, y)\noutput(g)\ng = and(x, -y)\n"
    assert run("moves", "-", "--all", "-q", input=formula).stdout == "x -y\n"
