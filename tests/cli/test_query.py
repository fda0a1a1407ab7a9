"""resqu query."""

import json
import shutil

import pytest
from support.tables import MANUAL, MANUAL_QBM
from support.tools import CASES, run

from resqu.circuit.builder import CircuitBuilder
from resqu.pipeline.convert import write_certificate


@pytest.mark.cudd
def test_each_expression_gets_a_line():
    result = run("query", MANUAL_QBM, "-5(-1,4)", "or(dc 5, dc 6)", "-q", "<3,6>(1)", "-3")
    assert result.stdout == "-5(-1,4) = T\nor(dc 5, dc 6) = 50%\n<3,6>(1) = <F,wT>\n-3 = 50%\n"
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.cudd
def test_a_circuit_is_asked_for_json():
    result = run(
        "query", CASES / "copy.named.aag", "<2,-2>(1)", "--formula", CASES / "copy.qdimacs", "--json"
    )
    answer = {"expression": "<2,-2>(1)", "value": "<T,F>", "values": ["T", "F"]}
    assert json.loads(result.stdout) == {"answers": [answer], "files": []}


def test_a_file_is_answered_on_stdout_and_beside_itself(tmp_path):
    expected = (CASES / "manual.queries").read_text()
    (tmp_path / "q").write_text("".join(line.split(" = ")[0] + "\n" for line in expected.splitlines()))
    result = run("query", MANUAL_QBM, "--file", tmp_path / "q")
    assert result.stdout == (tmp_path / "q.result").read_text() == expected


def test_questions_from_a_pipe_leave_no_file(tmp_path):
    assert run("query", MANUAL_QBM, "--file", "-", input="dc 5\n", cwd=tmp_path).stdout == "dc 5 = 12.5%\n"
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("line", ["5[-1,4]", "5(1,x)"])
def test_a_faulty_line_fails_the_run_after_the_others_are_answered(tmp_path, line):
    (tmp_path / "q").write_text(f"3\n{line}\n")
    result = run("query", MANUAL_QBM, "--file", "q", "-q", cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "3 = 50%\n")
    assert "warning: q:2:" in result.stderr and "q:2: 1 faulty expression" in result.stderr
    assert (tmp_path / "q.result").read_text() == f"3 = 50%\n{line}\n"


def test_dumps(tmp_path):
    result = run("query", MANUAL_QBM, "xor(3,6)", "-o", "x.cnf", "-o", "x.dot", "-o", "x.bdd", cwd=tmp_path)
    assert result.stdout.splitlines()[1:] == ["c wrote x.true.cnf", "c wrote x.false.cnf"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["x.bdd", "x.dot", "x.false.cnf", "x.true.cnf"]
    assert (tmp_path / "x.false.cnf").read_text().endswith("p cnf 4 3\n-1 0\n2 0\n4 0\n")


def test_a_dump_never_replaces_an_input(tmp_path):
    shutil.copy(MANUAL, tmp_path / "x.true.cnf")
    result = run("query", MANUAL_QBM, "6", "--formula", "x.true.cnf", "-o", "x.cnf", cwd=tmp_path)
    assert result.returncode == 2
    assert (tmp_path / "x.true.cnf").read_text() == MANUAL.read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["and(3 5)"], "resqu: column 7: expected ',', found '5)'\n  and(3 5)\n        ^\n"),
        ([], "give an expression"),
        (["3", "-o", "x.png"], "use one of .bdd .dot .cnf"),
    ],
)
def test_bad_usage(arguments, message):
    result = run("query", MANUAL_QBM, *arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.slow
def test_a_bdd_that_outgrows_the_time_limit_ends_with_a_hint(tmp_path):
    """The middle bit of a product has no small BDD in any order, but its value in a scenario is quick."""
    bits = 24
    builder = CircuitBuilder(range(1, 2 * bits + 1))
    total = [0] * bits
    for row in range(bits):
        carry = 0
        for column in range(row, bits):
            term = builder.conjoin(builder.inputs[1 + row], builder.inputs[1 + bits + column - row])
            differ = builder.choose(term, total[column] ^ 1, total[column])
            total[column], carry = (
                builder.choose(differ, carry ^ 1, carry),
                builder.choose(differ, carry, term),
            )
    write_certificate(builder.finish({99: total[-1]}, True), tmp_path / "product.aig")
    result = run("query", tmp_path / "product.aig", "99", "--timeout", "4")
    assert result.returncode == 3
    assert "time limit" in result.stderr and "BDDs can grow exponentially" in result.stderr
    moves = ",".join(str(v if v in (1, 2 * bits) else -v) for v in range(1, 2 * bits + 1))
    assert run("query", tmp_path / "product.aig", f"99({moves})").stdout.endswith(" = T\n")
