"""The width and the depth of a proof."""

import networkx
import pytest
from support.tools import CASES, PROOFS

from resqu import check, read_proof


@pytest.mark.parametrize("trace", [CASES / "example-2.qrp", CASES / "manual.qrp", PROOFS / "kbkf-10.qrp"])
def test_they_are_those_of_the_graph(trace):
    proof, summary = read_proof(trace), check(trace)
    assert summary.width == max(len(step.literals) for step in proof.steps())
    assert summary.proof_depth == networkx.dag_longest_path_length(proof.to_networkx())


def test_each_link_of_a_chain_counts(tmp_path):
    leaves = ["1 2 3", "-1 4 5", "-2", "-3", "-4", "-5"]
    steps = "".join(f"{number} 0 {literals} 0 0\n" for number, literals in enumerate(leaves, 1))
    (trace := tmp_path / "t.qute").write_text(f"e 1 2 3 4 5 0\n{steps}7 0 0 1 2 3 4 5 6 0\n")
    summary = check(trace)
    assert (summary.width, summary.proof_depth) == (4, 5)
