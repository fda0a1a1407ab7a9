"""Only validation makes a verdict, and the manual lists all that it rests on."""

import json
import pickle
import re

import pytest
from support import trust
from support.tools import PROOFS, ROOT, run

import resqu
from resqu.hints.routes import validated
from resqu.strategy.strategy import Strategy
from resqu.system.record import replaced
from resqu.validation.circuit import by_search
from resqu.validation.report import Refuted
from resqu.validation.verdict import Claim, Verdict

FORMULA = resqu.Formula([("a", [1]), ("e", [2])], [[1, -2], [-1, 2]])
RIGHT, WRONG = (resqu.Circuit([1], b"", {2: root}, True) for root in (2, 3))


def test_the_manual_lists_the_trusted_files_and_their_size():
    section = (ROOT / "docs" / "validation.md").read_text().partition("## What is trusted")[2]
    rows = re.findall(r"^\| `([^`]*/)` \| (.*) \|$", section, re.MULTILINE)
    listed = {folder: re.findall(r"`(\w+)`", names) for folder, names in rows}
    derived = trust.table()
    assert listed == {folder: list(names) for folder, (names, _) in derived.items()}, "run support/trust.py"
    stated = int(re.search(r"about ([\d,]+) lines", section)[1].replace(",", ""))
    assert stated == pytest.approx(sum(lines for _, lines in derived.values()), rel=0.03)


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
    verdict = by_search(Claim(FORMULA, RIGHT))
    with pytest.raises(TypeError):
        Verdict(object(), Claim(FORMULA, WRONG), verdict.report)
    with pytest.raises(TypeError):
        replaced(verdict, claim=Claim(FORMULA, WRONG))
    with pytest.raises(AttributeError):
        verdict.claim = Claim(FORMULA, WRONG)
    assert pickle.loads(pickle.dumps(verdict)).proves(Claim(FORMULA, RIGHT))


@pytest.mark.parametrize(
    "verdict",
    [
        lambda: resqu.validate(FORMULA, RIGHT),
        lambda: by_search(Claim(FORMULA, RIGHT)),
        lambda: by_search(Claim(resqu.Formula(FORMULA.prefix, []), WRONG)),
    ],
    ids=["a report", "of another circuit", "of another formula"],
)
def test_a_solver_s_verdict_counts_only_for_its_own_claim(verdict):
    with pytest.raises(Refuted):
        validated(Strategy(certificate=WRONG, formula=FORMULA, verdict=verdict()))


def test_winning_where_possible_is_not_winning():
    impossible = resqu.Formula(FORMULA.prefix, [*FORMULA.clauses, [1]])
    verdict = by_search(Claim(impossible, RIGHT, where_possible=True))
    with pytest.raises(Refuted):
        validated(Strategy(certificate=RIGHT, formula=impossible, verdict=verdict))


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
