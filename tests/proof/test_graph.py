"""The proof to and from networkx."""

import random

import networkx as nx
import pytest
from support.lq_proofs import random_proof
from support.tools import PROOFS

from resqu.pipeline.extract import extract
from resqu.pipeline.proofs import read_proof
from resqu.proof.proof import Proof
from resqu.system.errors import InputError


@pytest.fixture
def graph():
    return Proof.to_networkx(read_proof(PROOFS / "example-1.qrp"))


def test_edges_run_from_antecedent_to_step(graph):
    assert sorted(graph.edges) == [(1, 4), (2, 4), (3, 5), (4, 5)]
    assert sorted(graph.nodes[4]["literals"]) == [-2, 2, 3]
    assert graph.nodes[5]["antecedents"] == (4, 3)
    assert graph.graph["answer"] is False
    assert graph.graph["prefix"].blocks == (("e", (1,)), ("a", (2,)), ("e", (3,)))


@pytest.mark.parametrize("seed", range(10))
def test_round_trip_keeps_the_used_steps(seed):
    trace = random_proof(random.Random(seed), cubes=seed % 2 == 1, sparse=seed > 6)
    proof = Proof.from_networkx(Proof.to_networkx(Proof.from_steps(trace.prefix, trace.answer, trace.steps)))
    assert (proof.prefix, proof.answer) == (trace.prefix, trace.answer)
    assert [(step, set(literals), parents) for step, literals, parents in proof.steps()] == [
        (step, set(literals), parents) for step, literals, parents in trace.used_steps()
    ]


@pytest.mark.parametrize("engine", ["native", "reference"])
@pytest.mark.parametrize("ids", [(1, 2, 3, 4, 5), (50, 40, 30, 20, 10)])
def test_a_graph_built_by_hand_needs_only_literals_and_edges(ids, engine):
    graph = nx.DiGraph(prefix=[("e", [1]), ("a", [2]), ("e", [3])], answer=False)
    for step, literals in zip(ids, [[1, 2, 3], [-1, -2, 3], [-3], [2, -2, 3], []], strict=True):
        graph.add_node(step, literals=literals)
    graph.add_edges_from((ids[u], ids[v]) for u, v in [(0, 3), (1, 3), (2, 4), (3, 4)])
    strategy = extract(Proof.from_networkx(graph), engine=engine)
    assert [strategy.evaluate([x, 3]) for x in (1, -1)] == [{2: True}, {2: False}]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda graph: graph.add_edge(5, 4), "cycle through step [45]"),
        (lambda graph: graph.graph.pop("prefix"), "the graph lacks the attribute 'prefix'"),
        (lambda graph: graph.graph.pop("answer"), "the graph lacks the attribute 'answer'"),
        (lambda graph: graph.graph.update(answer="UNSAT"), "not 'UNSAT'"),
        (lambda graph: graph.nodes[3].pop("literals"), "step 3 lacks the attribute 'literals'"),
        (lambda graph: graph.nodes[3].update(literals="-3"), "step 3"),
        (lambda graph: graph.nodes[3].update(literals=-3), "step 3"),
        (lambda graph: graph.nodes[3].update(literals=[-3, 0]), "step 3"),
        (lambda graph: graph.remove_edge(2, 4), r"step 4 has the antecedents \[1, 2\], but edges from \[1\]"),
        (lambda graph: graph.add_node("six"), "not 'six'"),
    ],
)
def test_a_malformed_graph_is_refused(graph, damage, message):
    damage(graph)
    with pytest.raises(InputError, match=message):
        Proof.from_networkx(graph)


def test_an_undirected_graph_is_refused(graph):
    with pytest.raises(InputError, match="DiGraph, not a Graph"):
        Proof.from_networkx(graph.to_undirected())
