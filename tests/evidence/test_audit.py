"""The auditor never accepts a circuit that loses, and neither does the core's checker of evidence."""

import ast
import random
import re
import shutil
import subprocess
import sys
from array import array
from itertools import product
from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22
from support.audit import audited, confirmed
from support.brute import random_formula
from support.streams import BROKEN_STREAMS, broken_stream
from support.tools import PROOFS

import resqu
from resqu import audit
from resqu._core._native import Fault, LratChecker
from resqu.formula.formula import holds

pytestmark = pytest.mark.filterwarnings("ignore::resqu.InputWarning")

COPY = "p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n"
WIRE = "aag 1 1 0 1 0\n2\n2\ni0 1\no0 2\n"


def saved(folder, *texts):
    paths = [folder / name for name in ("f", "c", "e")[: len(texts)]]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return paths


def mutated(rng, text):
    words = re.split(r"(\s+|[(),])", text)
    places = [index for index, word in enumerate(words) if re.fullmatch(r"-?\w+", word)]
    index, swaps = (
        rng.choice(places),
        {"a": "e", "e": "a", "and": "or", "or": "and", "exists": "forall", "forall": "exists"},
    )
    if (choice := rng.randrange(6)) == 0:
        lines = text.splitlines(keepends=True)
        one, other = (rng.randrange(len(lines)) for _ in range(2))
        lines[one], lines[other] = lines[other], rng.choice(["", lines[one]])
        return "".join(lines)
    if (word := words[index]) in swaps:
        words[index] = swaps[word]
    elif choice == 1 or not word.lstrip("-").isdigit():
        words[index] = rng.choice(["", words[rng.choice(places)]])
    else:
        words[index] = str(rng.choice([-int(word), int(word) ^ 1, int(word) + 2, int(word) - 2]))
    return "".join(words)


def brute_force(formula_path, circuit_path, where_possible):
    """The formula's truth value if the circuit wins, by all plays. None if it does not."""
    formula = resqu.read_formula(formula_path)
    circuit = resqu.read_certificate(circuit_path, formula)
    if resqu.validate(formula, circuit, where_possible=where_possible).method == "structure":
        return None
    free = [v for v in formula.prefix.variables if v not in circuit.outputs]
    outcomes = set()
    for row in product((False, True), repeat=len(free)):
        play = dict(zip(free, row, strict=True))
        replies = product((False, True), repeat=len(circuit.outputs))
        if not where_possible or any(
            holds(formula, play | dict(zip(circuit.outputs, y, strict=True))) for y in replies
        ):
            outcomes.add(holds(formula, play | circuit.evaluate({v: play[v] for v in circuit.inputs})))
    return None if len(outcomes) == 2 else outcomes != {False}


def solved(folder, rng, kind):
    """The three files, as texts."""
    formula = random_formula(rng, 6, rng.randint(3, 9))
    if kind == "specification":
        formula = resqu.Formula([("a", [1, 2, 3]), ("e", [4, 5, 6])], formula.clauses)
    paths = [folder / name for name in ("f.qaig" if kind == "qaiger" else f"f.{kind}", "c.aag", "e.lrat")]
    if kind == "specification":
        paths[0].write_text(formula.to_qdimacs())
    else:
        resqu.encode(formula, paths[0])
    if kind == "specification":
        resqu.synthesize(paths[0], outputs=paths[1], evidence=paths[2], jobs=1)
    else:
        resqu.solve(paths[0], outputs=paths[1], evidence=paths[2], shrink=rng.random() < 0.5)
    return [path.read_text() for path in paths]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["qdimacs", "qcir", "qaiger", "specification"])
def test_no_mutation_is_falsely_accepted(tmp_path, kind):
    flags, statuses, losers = ["--where-possible"] * (kind == "specification"), [], 0
    for seed in range(20):
        texts = solved(tmp_path, rng := random.Random(seed), kind)
        for _ in range(75):
            changed = list(texts)
            for victim in rng.sample(range(3), rng.choice([1, 1, 2])):
                changed[victim] = mutated(rng, changed[victim])
            paths = saved(tmp_path, *changed)
            (cnf := tmp_path / "m.cnf").unlink(missing_ok=True)
            status, _ = audited(*paths, *flags, "--cnf", cnf)
            statuses.append(status)
            if not cnf.exists():
                assert status
                continue
            # The miter must be unsatisfiable just if the circuit wins, whatever the evidence is.
            claim = "formula is false" not in audited(*paths[:2], *flags, "--cnf", cnf)[1]
            is_winner = brute_force(*paths[:2], bool(flags)) == claim
            with Minisat22(bootstrap_with=CNF(from_file=cnf).clauses) as solver:
                assert solver.solve() != is_winner, changed
            assert is_winner or status, changed
            if not is_winner:
                losers += 1
                report = (
                    resqu.validate(
                        *paths[:2], proof=paths[2].rename(tmp_path / "e.lrat"), where_possible=bool(flags)
                    )
                    if changed[2].strip()
                    else None
                )
                assert not report or report.answer != claim
    assert min(map(statuses.count, range(3))) > 20 and losers > 20


# Over the inputs 2 and 3, the gate 4 is their conjunction, and it is the loss. So this miter has a model.
SATISFIABLE = [(-1,), (4,), (-4, 2), (-4, 3), (4, -2, -3)]


def accepted(tmp_path, text):
    """By each of the two checkers."""
    (path := tmp_path / "e").write_text(text)
    try:
        audit.check_evidence(str(path), SATISFIABLE)
        by_auditor = "refuted"
    except (audit.NotShown, audit.BadFile) as error:
        by_auditor = "sound" if "ends before" in str(error) else "refused"
    checker = LratChecker(2, array("I", [2, 4]).tobytes(), 6, None)
    try:
        checker.read(text.encode())
        checker.finish()
        return by_auditor, "refuted"
    except Fault as fault:
        return by_auditor, "sound" if "ends before" in fault.args[1] else "refused"


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("6 2 0 2 3 0\n", "sound"),
        ("6 -5 2 0 0\n7 -5 3 0 0\n8 5 -2 -3 0 -6 -7 0\n", "sound"),
        ("6 2 0 -5 2 3 0\n", "sound"),
        ("6 0 0\n", "refused"),
        ("6 0 1 2 3 4 0\n", "refused"),
        ("6 -2 0 0\n", "refused"),
        ("6 -2 0 -3 0\n", "refused"),
        ("6 5 0 0\n7 -5 0 0\n", "refused"),
        ("6 5 0 0\n7 -5 0 -6 0\n", "refused"),
        ("6 5 2 0 0\n7 5 0 0\n8 -5 -2 0 -6 -6 0\n", "refused"),
        ("6 5 2 0 0\n7 5 0 0\n8 -5 -2 0 -5 -6 0\n", "refused"),
        ("6 -4 0 5 0\n", "refused"),
        ("5 2 0 2 3 0\n", "refused"),
        ("6 2 0 2 6 0\n", "refused"),
        ("5 d 3 0\n6 2 0 2 3 0\n", "refused"),
        ("5 d 3 3 0\n", "refused"),
        ("6 2 0 2 3\n", "refused"),
        ("6 2 0 2 3 0 0\n", "refused"),
        ("6 2 -2 0 0\n", "refused"),
        ("6 x 0 0\n", "refused"),
    ],
)
def test_single_steps(tmp_path, text, outcome):
    assert accepted(tmp_path, text) == (outcome, outcome)


@pytest.mark.slow
def test_no_random_steps_refute_what_has_a_model(tmp_path):
    for seed in range(40):
        rng, text, last = random.Random(seed), "", 5
        for _ in range(150):
            literals = [rng.choice((v, -v)) for v in rng.sample(range(1, 7), rng.randint(0, 2))]
            hints = [rng.choice((1, 1, -1)) * rng.randint(1, last) for _ in range(rng.randint(0, 3))]
            line = " ".join(map(str, (last + 1, *literals, 0, *hints, "0\n")))
            outcomes = accepted(tmp_path, text + line)
            assert "refuted" not in outcomes
            if "sound" in outcomes:
                text, last = text + line, last + 1
        assert last > 8


@pytest.mark.parametrize(
    ("formula", "circuit", "status", "message"),
    [
        (
            COPY.replace("a 1 0\ne 2 0", "e 2 0\na 1 0"),
            WIRE,
            1,
            "of '2' reads '1', which is quantified after",
        ),
        (COPY.replace("a 1", "e 1"), WIRE, 1, "not one player's"),
        (COPY, WIRE + "c\nresqu: Herbrand functions\n", 1, "not one player's"),
        (COPY, WIRE.replace("o0 2", "o0 1"), 2, "two ports stand for one variable"),
        (COPY, WIRE.replace("o0 2", "o0 9"), 2, "the port '9' is no variable"),
        (COPY, "aag 3 1 0 1 2\n2\n4\n4 6 2\n6 4 2\ni0 1\no0 2\n", 2, "cycle"),
        (COPY, "aag 3 1 0 1 0\n2\n6\ni0 1\no0 2\n", 2, "literal 6 is not defined"),
        (COPY, "aag 2 1 0 1 1\n2\n2\n2 1 1\ni0 1\no0 2\n", 2, "defined twice"),
        (COPY, "aag 2 1 1 1 0\n2\n4 2\n4\n", 2, "no latches"),
        (COPY, "aig 2 1 0 1 1\n4\n", 2, "cut short"),
        (COPY, "aig 99999999999 99999999999 0 0 0\n", 2, "counts that fit"),
        (COPY.replace("2 2", "2 3"), WIRE, 2, "f:1: expected 3 clauses"),
        (COPY.replace("e 2", "e 2 1"), WIRE, 2, "f:3: a variable is quantified twice"),
        (COPY.replace("e 2", "d 2 1"), WIRE, 2, "f:3: expected numbers"),
        (COPY + "a 2 0\n", WIRE, 2, "f:6: expected variables and a closing 0, before all clauses"),
        (
            "forall(1)\noutput(3)\n3 = exists(2; 1)\n",
            WIRE,
            2,
            "f:3: expected QDIMACS, QAIGER, or one statement",
        ),
        ("forall(1)\nexists(2)\noutput(3)\n3 = and(3)\n", WIRE, 2, "f:4: '3' is not defined before"),
        ("forall(1)\nexists(2)\noutput(2)\n2 = and()\n", WIRE, 2, "f:4: expected the prefix"),
        (WIRE, WIRE, 2, "expected QAIGER"),
        ("", WIRE, 2, "no output"),
    ],
)
def test_refusals(tmp_path, formula, circuit, status, message):
    found, said = audited(*saved(tmp_path, formula, circuit), "--cnf", tmp_path / "m.cnf")
    assert found == status and message in said and not (tmp_path / "m.cnf").exists(), said


def test_gates_out_of_order_and_a_variable_without_a_function(tmp_path):
    circuit = "aag 9 1 0 1 2\n2\n18\n18 8 1\n8 2 2\ni0 1\no0 2\n"
    paths = saved(tmp_path, "p cnf 3 3\na 1 0\ne 2 3 0\n1 -2 0\n-1 2 0\n3 -3 0\n", circuit)
    assert resqu.validate(*paths, evidence=tmp_path / "e")
    confirmed(*paths, tmp_path / "e")


@pytest.mark.slow
def test_truncated_or_mismatched_evidence_is_refused_with_its_line(tmp_path):
    formula, circuit, evidence = PROOFS / "arbiter.qdimacs", tmp_path / "c.aag", tmp_path / "e"
    resqu.solve(formula, solver="abstraction", outputs=circuit, evidence=evidence)
    whole = evidence.read_bytes()
    for size in range(0, len(whole) - 1, 7):
        evidence.write_bytes(whole[:size])
        status, said = audited(formula, circuit, evidence)
        assert status and re.search(r"/e:\d+: ", said)
    evidence.write_bytes(whole)
    resqu.certify(formula, proof=PROOFS / "arbiter.qrp", outputs=circuit)
    status, said = audited(formula, circuit, evidence)
    assert status == 1 and re.search(r"/e:\d+: ", said)


def test_a_circuit_without_outputs_does_not_win_where_possible(tmp_path):
    """Its miter has no model, since both copies of the matrix read the same variables."""
    paths = saved(tmp_path, COPY, "aag 1 1 0 0 0\n2\ni0 1\n")
    status, said = audited(*paths, "--where-possible", "--cnf", tmp_path / "m.cnf")
    assert status == 1 and "a function for each output" in said and not (tmp_path / "m.cnf").exists()


@pytest.mark.parametrize("kind", BROKEN_STREAMS)
def test_a_broken_stdout_is_no_verdict(tmp_path, kind):
    paths = [*saved(tmp_path, COPY, WIRE), tmp_path / "e"]
    resqu.validate(*paths[:2], evidence=paths[2])
    (cnf := tmp_path / "m.cnf").write_text("old")
    with broken_stream(kind) as stdout:
        command = [sys.executable, "-I", audit.__file__, *paths, "--cnf", cnf]
        done = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and re.fullmatch("resqu-audit: <stdout>: cannot write it: .*\n", done.stderr)
    assert cnf.read_text() == "old" and len(list(tmp_path.iterdir())) == 4


def test_it_runs_alone(tmp_path):
    source = Path(shutil.copy(audit.__file__, tmp_path))
    nodes = [
        node
        for node in ast.walk(ast.parse(source.read_text()))
        if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    modules = {getattr(node, "module", None) or node.names[0].name for node in nodes}
    assert {module.partition(".")[0] for module in modules} <= sys.stdlib_module_names
    resqu.solve(PROOFS / "manual.qdimacs", outputs=tmp_path / "c.aig", evidence=tmp_path / "e")
    command = [sys.executable, "-I", "-S", source, PROOFS / "manual.qdimacs", "c.aig", "e"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).stdout.endswith(b"s VERIFIED\n")
