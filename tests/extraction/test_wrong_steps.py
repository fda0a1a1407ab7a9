"""One tiny wrong proof for each message. A slash stands for the end of a line."""

import pytest
from support.rules import checked_reference
from support.tools import run

from resqu.formula.formula import Formula
from resqu.pipeline.extract import extract
from resqu.pipeline.proofs import check, read_proof
from resqu.system.errors import ProofError

PREFIX = [("e", [1]), ("a", [2]), ("e", [3, 4])]
BLOCKS = "e 1 0/a 2 0/e 3 4 0/"

# The steps of a clause proof, the one at fault, and what the native and the reference engine say of it.
AGAINST_THE_RULES = {
    "merged leaf": ("1 2 -2 0 0/2 0 1 0", 1, "variable 2 in both signs", "variable 2 in both signs"),
    "no clash": ("1 2 0 0/2 2 0 0/3 0 1 2 0", 3, "has no pivot", "has no pivot"),
    "universal pivot": ("1 2 0 0/2 -2 0 0/3 0 1 2 0", 3, "no pivot.*only universal 2", "has no pivot"),
    "one parent twice": ("1 1 0 0/2 0 1 1 0", 2, "has no pivot", "has no pivot"),
    "two pivots": ("1 1 3 0 0/2 -1 -3 0 0/3 0 1 2 0", 3, "two pivots, 1 and 3", "two pivots, 1 and 3"),
    "merge left of the pivot": (
        "1 2 3 0 0/2 -2 -3 0 0/3 0 1 2 0",
        3,
        "merges variable 2, which is left of pivot 3.*--traditional-qcdcl",
        "merges variable 2, which is left of pivot 3",
    ),
    "merged literal meets its like left of the pivot": (
        "1 1 2 3 0 0/2 -1 -2 0 0/3 2 -2 3 0 1 2 0/4 2 -3 0 0/5 0 3 4 0",
        5,
        "merges variable 2",
        "merges variable 2",
    ),
    "added literal": ("1 2 0 0/2 -2 0 1 0/3 0 2 0", 2, "literal -2, which does not follow", "literal -2"),
    "dropped existential": ("1 1 0 0/2 0 1 0", 2, "drops literal 1, which is existential", "is existential"),
    "blocked reduction": (
        "1 2 3 0 0/2 3 0 1 0/3 -3 0 0/4 0 2 3 0",
        2,
        "reduces literal 2, which is left of existential 3.*--dep-man=simple",
        "drops variable 2, which is left of",
    ),
}

# What follows the prefix, the line and the step at fault, and the message.
ILL_FORMED = {
    "falling ids": ("2 2 0 0/1 2 0 0/3 0 1 0/r UNSAT", 6, 1, "comes after step 2, expected rising ids"),
    "repeated id": ("1 2 0 0/1 2 0 0/3 0 1 0/r UNSAT", 6, 1, "comes after step 1"),
    "missing step": ("1 2 0 0/3 0 2 0/r UNSAT", 6, 3, "cites step 2, which is not in.*--no-trivial-truth"),
    "only step cites nothing": ("2 0 1 0/r UNSAT", 5, 2, "cites step 1, which is not in"),
    "cycle": ("1 0 1 0/r UNSAT", 5, 1, "cites step 1, expected an earlier step"),
    "three antecedents": ("1 1 0 0/2 -1 0 0/3 0 1 2 1 0/r UNSAT", 7, 3, "has 3 antecedents"),
    "clauses as cubes": ("1 2 0 0/2 0 1 0/r SAT", 6, 2, "drops literal 2, which is universal"),
    "qute: cube among clauses": ("1 1 2 0 0/2 0 0 1 0", 4, 1, "is a cube, in a proof of clauses"),
    "qute: clause among cubes": ("1 0 1 0 0/2 1 0 1 0", 4, 1, "is a clause, in a proof of cubes"),
    "qute: unknown variable": ("1 0 9 0 0/2 0 0 1 0", 4, 1, "has variable 9, which is not in the prefix"),
    "qute: dependency scheme": ("1 0 2 3 0 0/2 0 -2 -3 0 0/3 0 0 1 2 0", 6, 3, "merges.*--depscheme"),
}

# A proof that is right on trust, a formula that it does not prove, and the message.
OTHER_FORMULA = {
    "no such clause": ("1 2 0 0/2 0 1 0/r UNSAT", Formula(PREFIX, [[2, 3]]), "step 1 .*no clause of the"),
    "cube misses a clause": ("1 1 0 0/2 0 1 0/r SAT", Formula(PREFIX, [[1], [2]]), "step 1 .*clause 2 "),
    "unprinted cube": ("2 0 1 0/r SAT", Formula(PREFIX, [[2]]), "step 2 .*clause 1 "),
    "no such variable": ("1 9 0 0/2 0 1 0/r SAT", Formula(PREFIX, [[1]]), "step 1 has variable 9"),
    "other player": ("1 2 0 0/2 0 1 0/r UNSAT", Formula([], [[2]]), "2 is universal in the trace"),
    "other order": (
        "1 2 0 0/2 0 1 0/r UNSAT",
        Formula([("a", [2]), ("e", [1])], [[2], [1]]),
        "variable 2 is in another block",
    ),
}


@pytest.fixture
def trace(tmp_path):
    def written(body):
        header = "p qrp 4 3/" if "r " in body else ""
        (tmp_path / "wrong.qrp").write_text(f"{header}{BLOCKS}{body}/".replace("/", "\n"))
        return tmp_path / "wrong.qrp"

    return written


@pytest.mark.parametrize("name", AGAINST_THE_RULES)
def test_each_engine_names_the_step_and_the_rule(name, trace):
    steps, step, native, reference = AGAINST_THE_RULES[name]
    proof = read_proof(trace(f"{steps}/r UNSAT"))
    located = rf"wrong\.qrp:{step + 4}: step {step} .*{native}"
    for job, message in (
        (check, located),
        (extract, located),
        (checked_reference, f"step {step} .*{reference}"),
    ):
        with pytest.raises(ProofError, match=message) as raised:
            job(proof)
        assert raised.value.step == step


@pytest.mark.parametrize("name", ILL_FORMED)
def test_an_ill_formed_proof_names_the_line_and_the_step(name, trace):
    body, line, step, message = ILL_FORMED[name]
    with pytest.raises(ProofError, match=rf"wrong\.qrp:{line}: step {step} {message}") as raised:
        check(trace(body))
    assert raised.value.step == step


@pytest.mark.parametrize("engine", ["native", "reference"])
@pytest.mark.parametrize("name", OTHER_FORMULA)
def test_a_proof_of_another_formula(name, engine, trace):
    body, formula, message = OTHER_FORMULA[name]
    proof = read_proof(trace(body))
    check(proof)
    with pytest.raises(ProofError, match=message):
        extract(proof, formula, engine=engine)


def test_a_result_needs_an_empty_step(trace):
    with pytest.raises(ProofError, match=r"no empty step.*--no-cdcl"):
        check(trace("1 1 0 0/r UNSAT"))


@pytest.mark.parametrize("command", [["extract", "-o"], ["check", "--core"]], ids=["extract", "check"])
def test_a_wrong_proof_exits_1_and_keeps_the_old_output(command, trace, tmp_path):
    output = tmp_path / "old.aag"
    output.write_text("old")
    result = run(*command, output, trace("1 1 0 0/2 0 1 0/r UNSAT"))
    assert (result.returncode, output.read_text()) == (1, "old")
    assert "step 2" in result.stderr + result.stdout
