"""The proof as a networkx DAG, and back."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import networkx as nx

from resqu.formula.prefix import Prefix
from resqu.proof.step import Step
from resqu.system.errors import InputError


def graph_of(prefix: Prefix, answer: bool, steps: Iterable[Step]) -> nx.DiGraph[int]:
    """The proof's DAG, whose edges run from an antecedent to the step that uses it.

    A node is a step's id, with the attributes ``literals`` and ``antecedents``. The graph has the
    attributes ``prefix`` and ``answer``. A million steps take about a gigabyte.
    """
    graph: nx.DiGraph[int] = nx.DiGraph(prefix=prefix, answer=answer)
    for step in steps:
        graph.add_node(step.id, literals=step.literals, antecedents=step.antecedents)
        graph.add_edges_from((antecedent, step.id) for antecedent in step.antecedents)
    return graph


def steps_of(graph: nx.DiGraph[int]) -> tuple[Prefix, bool, list[Step]]:
    """The inverse of `graph_of`. A node without ``antecedents`` takes them from its edges."""
    if not isinstance(graph, nx.DiGraph):
        raise InputError(f"a proof's graph is a networkx DiGraph, not a {type(graph).__name__}")
    prefix = _attribute(graph.graph, "prefix", "the graph")
    answer = _attribute(graph.graph, "answer", "the graph")
    if not isinstance(answer, bool):
        raise InputError(f"the graph's 'answer' is True for cubes or False for clauses, not {answer!r}")
    for node in graph:
        if type(node) is not int or node < 1:
            raise InputError(f"a node of a proof's graph is a step's id, a positive number, not {node!r}")
    try:
        order = list(nx.lexicographical_topological_sort(graph))
    except nx.NetworkXUnfeasible:
        raise InputError(f"the graph has a cycle through step {nx.find_cycle(graph)[0][0]}") from None
    steps = [_step(graph, node) for node in order]
    return prefix if isinstance(prefix, Prefix) else Prefix(prefix), answer, steps


def _step(graph: nx.DiGraph[int], node: int) -> Step:
    parents = sorted(graph.predecessors(node))
    antecedents = tuple(graph.nodes[node].get("antecedents", parents))
    if set(antecedents) != set(parents):
        raise InputError(f"step {node} has the antecedents {list(antecedents)}, but edges from {parents}")
    literals = _attribute(graph.nodes[node], "literals", f"step {node}")
    if not isinstance(literals, Collection) or not all(type(x) is int and x != 0 for x in literals):
        raise InputError(f"the literals of step {node} are {literals!r}, expected a list of non-zero numbers")
    return Step(node, tuple(literals), antecedents)


def _attribute(attributes: Mapping[str, Any], name: str, owner: str) -> Any:
    if name not in attributes:
        raise InputError(f"{owner} lacks the attribute {name!r}")
    return attributes[name]
