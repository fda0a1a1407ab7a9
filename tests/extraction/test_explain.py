"""`resqu explain`: its text, its data and its picture."""

import json
import random
import re
import subprocess
from itertools import product

import pytest
from support.lq_proofs import random_proof
from support.tools import CASES, PROOFS, need, run

from resqu.extraction.reference.circuit import extract_reference
from resqu.pipeline.explain import explain
from resqu.proof.proof import Proof


def test_example_2_has_the_arrays_of_the_paper():
    data = explain(PROOFS / "example-2.qrp", PROOFS / "example-2.qdimacs").data
    phases = {name: definition for step in data["steps"] for name, definition in step["phases"].items()}
    assert phases == {"f7_3": "~x1", "f8_6": "~x4", "f9_3": "x2 | f7_3"}
    assert {x: [(node["kind"], node["text"]) for node in array] for x, array in data["rfao"].items()} == {
        "3": [("clause", "~f9_3"), ("cube", "~f9_3")],
        "6": [("clause", "(x3 == f9_3) | x5 | ~f8_6"), ("cube", "(x3 != f9_3) & ~x5 & ~f8_6")],
    }


def value_of(expression, values):
    python = re.sub(r"(.*) \? (.*) : (.*)", r"\2 if \1 else \3", expression)
    return int(eval(python.replace("~", "not ").replace("&", "and").replace("|", "or"), {}, values))


def play_as_explained(data, play):
    """The strategy's answer, computed from the printed expressions alone."""
    values = {f"x{x}": value for x, value in play.items()}
    for step in data["steps"]:
        for name, definition in step["phases"].items():
            values[name] = value_of(definition, values)
    shadows = {step["id"]: step["shadow"] for step in data["steps"]}
    for x, array in data["rfao"].items():
        values[f"x{x}"] = 0
        for node in array:
            values[f"S{node['step']}"] = value_of(shadows[node["step"]], values)
            values[f"x{x}"] = value_of(node["text"], values)
            if values[f"x{x}"] == (node["kind"] == "cube"):
                break
    return {int(x): values[f"x{x}"] == 1 for x in data["rfao"]}


@pytest.mark.parametrize("seed", range(16))
def test_the_printed_expressions_are_the_strategy(seed):
    trace = random_proof(random.Random(seed), variables=10, leaves=14, cubes=seed % 2 == 1)
    proof = Proof.from_steps(trace.prefix, trace.answer, trace.steps)
    data, strategy = explain(proof).data, extract_reference(proof)
    for values in list(product((False, True), repeat=len(strategy.inputs)))[::3]:
        play = dict(zip(strategy.inputs, values, strict=True))
        assert play_as_explained(data, play) == strategy.evaluate(play)


def test_a_cube_proof_is_shown_with_its_own_signs():
    text = explain(PROOFS / "cube-merge.qrp").text
    assert "26  x3* & ~x4  [from 25 and 20: resolve on x2]\n" in text
    assert "phase  f26_3 = ~x2\n" in text
    assert "shadow S26 = (x3 == f26_3) & ~x4\n" in text


def test_the_command_prints_the_text_and_writes_the_picture(tmp_path):
    trace = PROOFS / "example-2.qrp"
    result = run("explain", trace, "--dot", tmp_path / "proof.dot")
    assert (result.returncode, result.stdout) == (0, explain(trace).text)
    assert "on trust" in result.stderr
    assert (tmp_path / "proof.dot").read_text() == explain(trace).dot
    assert run("explain", trace, "--dot", "-").stdout == explain(trace).dot


def test_json_is_one_object():
    result = run("explain", PROOFS / "example-1.qrp", "--json")
    data = json.loads(result.stdout)
    assert (data["answer"], data["steps"][3]["phases"]) == (False, {"f4_2": "~x1"})


def test_a_wrong_proof_is_not_explained(tmp_path):
    result = run("explain", CASES / "differ.illegal-merge.qrp", "--dot", tmp_path / "proof.dot")
    assert (result.returncode, result.stdout) == (1, "")
    assert "step 3" in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["example-2", "cube-merge-3", "no-clauses", "partial-reduction"])
def test_graphviz_draws_every_step_and_edge(name):
    explanation = explain(CASES / f"{name}.qrp")
    drawn = subprocess.run([need("dot"), "-Tsvg"], input=explanation.dot, capture_output=True, text=True)
    assert (drawn.returncode, drawn.stderr) == (0, "")
    for step in explanation.data["steps"]:
        assert f"<title>s{step['id']}</title>" in drawn.stdout
        assert all(f"<title>s{u}&#45;&gt;s{step['id']}</title>" in drawn.stdout for u in step["antecedents"])
