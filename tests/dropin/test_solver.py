"""`resqu-solver`, read as the programs that call DepQBF, CAQE, QuAbS and QFUN read those."""

import bz2
import random
import re
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest
from support.brute import random_formula, truth
from support.tools import PROOFS

import resqu

SOLVER = Path(sys.executable).with_name("resqu-solver")
TRUE = "p cnf 4 4\ne 1 2 0\na 3 0\ne 4 0\n1 3 0\n-2 -3 0\n-3 4 0\n3 -4 0\n"
FALSE = "p cnf 3 2\na 1 2 0\ne 3 0\n-1 2 3 0\n-3 0\n"
LOST = "p cnf 1 2\ne 1 0\n1 0\n-1 0\n"
GATES = "#QCIR-G14\nexists(7, 9)\nforall(3)\noutput(11)\n10 = or(7, 3)\n11 = and(10, -9)\n"


def call(*words, text=None):
    return subprocess.run([SOLVER, *words], input=text, capture_output=True, text=True, timeout=100)


def pigeons(holes):
    at = lambda pigeon, hole: pigeon * holes + hole + 1  # noqa: E731
    clauses = [[at(p, h) for h in range(holes)] for p in range(holes + 1)]
    clauses += [[-at(p, h), -at(q, h)] for h in range(holes) for p in range(holes + 1) for q in range(p)]
    return resqu.Formula([], clauses).to_qdimacs()


@pytest.mark.parametrize(
    ("words", "text", "status", "said"),
    [
        (["--qdo"], TRUE, 10, "s cnf 1 4 4\nV 1 0\nV -2 0\n"),
        (["--qdo"], FALSE, 20, "s cnf 0 3 2\nV 1 0\nV -2 0\n"),
        (["--qdo"], "p cnf 1 2\ne 1 0\n1 0\n-1 0\n", 20, "s cnf 0 1 2\n"),
        (["--qdo"], "p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", 10, "s cnf 1 2 1\n"),
        (["--qdo", "--no-dynamic-nenofex", "--dep-man=simple"], "p cnf 0 0\n", 10, "s cnf 1 0 0\n"),
        (["--partial-assignment", "--preprocessing", "0"], GATES, 10, "c resqu\nV 7 -9 0\nr SAT\n"),
        (["--partial-assignments"], FALSE, 20, "c resqu\nV 1 -2 0\nr UNSAT\n"),
        (["--partial-assignment"], LOST, 20, "r UNSAT\n"),
        ([], TRUE, 10, "s cnf 1\nv 1 -2 0\n"),
        (["--max-secs=60"], GATES, 10, "s cnf 1\nv 7 -9 0\n"),
        ([], "exists(on, off)\noutput(g)\ng = and(on, -off)\n", 10, "s cnf 1\nv on -off 0\n"),
        ([], f"c varname 1 lamp\n{TRUE}", 10, "s cnf 1\nv 1 -2 0\n"),
    ],
)
def test_each_style_from_a_file_and_from_a_pipe(tmp_path, words, text, status, said):
    (tmp_path / "f").write_text(text)
    for done in (call(*words, tmp_path / "f"), call(*words, text=text)):
        assert (done.returncode, done.stdout, done.stderr) == (status, said, "")


@pytest.mark.parametrize(
    ("command", "text", "status", "said"),
    [
        ("depqbf", TRUE, 10, "SAT\n"),
        ("depqbf - 60", FALSE, 20, "UNSAT\n"),
        ("depqbf-6.03 --qdo --no-dynamic-nenofex", TRUE, 10, "s cnf 1 4 4\nV 1 0\nV -2 0\n"),
        ("caqe --statistics overview", TRUE, 10, "c Satisfiable\n"),
        ("caqe --preprocessor=bloqqer --qdo", LOST, 20, "s cnf 0 1 2\nc Unsatisfiable\n"),
        ("caqe --qdo", TRUE, 10, "s cnf 1 4 4\nV 1 0\nV -2 0\nc Satisfiable\n"),
        ("caqe-linux --partial-assignments", TRUE, 10, "c resqu\nV 1 -2 0\nr SAT\n"),
        ("quabs --statistics", GATES, 10, "r SAT\n"),
        ("quabs --partial-assignment --preprocessing 0", GATES, 10, "V 7 -9 0\nr SAT\n"),
        ("quabs --partial-assignment", FALSE, 20, "r UNSAT\n"),
        ("qfun", TRUE, 10, "s cnf 1\nv +1 -2\n"),
        ("qfun -caps -i64 -S 3 --no-l", FALSE, 20, "s cnf 0\nv +1 -2\n"),
        (
            "qfun-enum -a -i 64 -e",
            "exists(on, off)\noutput(g)\ng = and(on, -off)\n",
            10,
            "s cnf 1\nv +on -off\n",
        ),
        ("qfun -e", LOST, 20, "s cnf 0\n"),
    ],
)
def test_each_solver_by_a_link_and_by_the_option(tmp_path, command, text, status, said):
    name, *words = command.split()
    (tmp_path / name).symlink_to(SOLVER)
    by_link = subprocess.run([tmp_path / name, *words], input=text, capture_output=True, text=True)
    for done in (by_link, call(*words, "--like", name.partition("-")[0], text=text)):
        assert (done.returncode, done.stdout, done.stderr) == (status, said, "")


def test_depqbf_s_version_is_on_stderr():
    assert call("--like=depqbf", "--version").stderr.startswith("DepQBF 6.03\nresqu ")


@pytest.mark.slow
def test_qfun_lists_each_winning_move_once():
    counts = set()
    for seed in range(10):
        clauses = random_formula(random.Random(seed), 5, 2 + seed % 3).clauses
        first, second = "ea" if seed % 2 else "ae"
        formula = resqu.Formula([(first, [1, 2, 3]), (second, [4]), ("e", [5])], clauses)
        lines = call("--like", "qfun", "-e", text=formula.to_qdimacs()).stdout.splitlines()
        winning = [
            move
            for move in product((-1, 1), (-2, 2), (-3, 3))
            if truth(formula, {abs(x): x > 0 for x in move}) == (first == "e")
        ]
        assert lines[0] == f"s cnf {int(truth(formula))}"
        assert sorted(tuple(map(int, line.split()[1:])) for line in lines[1:]) == winning
        counts.add(len(winning))
    assert len(counts) > 2


def test_the_time_limit_holds_while_it_reads(tmp_path):
    """The file is small, and takes minutes to unpack."""
    (tmp_path / "f").write_bytes(bz2.compress(b"p cnf 3 1\n") + bz2.compress(b"1 2 3 0\n" * 20_000) * 50_000)
    done = call("--qdo", "--max-secs=0.3", tmp_path / "f")
    assert (done.returncode, done.stdout) == (0, "s cnf -1 0 0\n") and "time limit" in done.stderr


def test_quabs_is_read_by_a_pattern_or_up_to_an_empty_line():
    said = call("--partial-assignment", text=GATES).stdout
    assert re.search(r"\nV([-\d ]*)\nr", said)[1].split() == ["7", "-9", "0"]
    assert all(said.splitlines()) and [line for line in said.splitlines() if line.endswith("SAT")] == [
        "r SAT"
    ]


@pytest.mark.parametrize(("text", "status"), [(TRUE, 10), (FALSE, 20), (GATES, 10)])
def test_a_circuit_is_all_that_c_prints(tmp_path, text, status):
    done = call("-c", text=text)
    (tmp_path / "f").write_text(text)
    (tmp_path / "c.aag").write_text(done.stdout)
    lines = done.stdout.splitlines()
    inputs, _, outputs = map(int, lines[0].split()[2:5])
    assert done.returncode == status and f"o{outputs - 1} result" in lines
    assert lines[inputs + outputs] == str(int(status == 10))
    assert resqu.validate(tmp_path / "f", tmp_path / "c.aag")


@pytest.mark.slow
def test_the_values_are_the_whole_block_and_win():
    for seed in range(25):
        formula = random_formula(random.Random(seed))
        done = call("--qdo", text=formula.to_qdimacs())
        assert done.returncode == (10 if truth(formula) else 20)
        move = [int(line.split()[1]) for line in done.stdout.splitlines()[1:]]
        assert tuple(map(abs, move)) == formula.prefix.first_move(truth(formula))
        rest = [
            [x for x in clause if -x not in move] for clause in formula.clauses if not {*clause} & {*move}
        ]
        assert truth(resqu.Formula(formula.prefix, rest)) == truth(formula)


@pytest.mark.slow
def test_a_formula_that_is_not_easy_gets_the_portfolio():
    done = call("--qdo", text=pigeons(8))
    assert (done.returncode, done.stdout) == (20, "s cnf 0 72 297\n")


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--qdo"], "s cnf -1 420 4221\n"),
        (["--partial-assignment"], "r UNKNOWN\n"),
        (["--like", "depqbf"], "UNKNOWN\n"),
        (["--like", "caqe"], "c Unknown\n"),
        (["--like", "quabs", "--partial-assignment"], ""),
        ([], "s cnf -1\n"),
        (["-c"], ""),
    ],
)
def test_a_limit_gives_unknown(tmp_path, words, said):
    (tmp_path / "f").write_text(pigeons(20))
    done = call(*words, "--max-secs=0.3", tmp_path / "f")
    assert (done.returncode, done.stdout) == (0, said) and "time limit" in done.stderr


@pytest.mark.parametrize(
    ("words", "text", "message"),
    [
        ([], "p cnf 1 1\nx 0\n", "<stdin>:2: expected a number"),
        ([], "", "the file is empty"),
        (["--max-secs=9"], "p cnf 1 1\nx 0\n", "<stdin>:2: expected a number"),
        (["absent"], "", "absent: cannot read it"),
        (["--trace"], TRUE, "there is no option '--trace'"),
        (["--qdo=1"], TRUE, "there is no option"),
        (["--preprocessing"], TRUE, "needs a value"),
        (["--max-secs=soon"], TRUE, "expects a number above 0"),
        (["--qdo", "-c"], TRUE, "give only one of"),
        (["--like", "z3"], TRUE, "expects one of depqbf, caqe"),
        (["--like", "qfun", "-i"], TRUE, "-i needs a value"),
        (["-e"], TRUE, "there is no option '-e'"),
        (["a", "b"], TRUE, "expected one formula"),
    ],
)
def test_bad_input_is_no_answer(words, text, message):
    done = call(*words, text=text)
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr


def test_a_warning_stays_off_stdout():
    done = call(text=TRUE.replace("4 4", "4 5"))
    assert done.stdout == "s cnf 1\nv 1 -2 0\n" and "announces 5 clauses" in done.stderr


@pytest.mark.parametrize(
    ("module", "words"),
    [
        ("dropin", [PROOFS / "arbiter.qdimacs"]),
        ("cli", ["solve", PROOFS / "arbiter.qdimacs"]),
        ("cli", ["extract", PROOFS / "example-2.qrp"]),
    ],
)
def test_an_easy_input_needs_no_second_process_and_no_heavy_import(module, words):
    program = f"""
import os, sys
from resqu import tuning
from resqu.{module}.main import main
tuning.EASY_SECONDS, os.fork = 60, None
assert main() in (0, 10)
assert not {{"tempfile", "subprocess", "pickle", "dd", "select"}} & {{*sys.modules}}
assert "dataclasses" not in sys.modules or sys.version_info >= (3, 14)  # where argparse imports it
"""
    done = subprocess.run([sys.executable, "-P", "-c", program, *words], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
