"""Figure 1 of Balabanov, Jiang, Janota and Widl (AAAI 2015): from an LQ-resolution DAG to RFAO arrays.

The words are those of clause proofs. A cube proof is walked with its cubes negated and the players swapped.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import networkx as nx

from resqu.proof.proof import Proof


@dataclass(frozen=True, eq=False, repr=False)
class Merge:
    """The phase function of a literal merged in `step`: the pivot chooses between its parents' phases."""

    step: int
    variable: int
    pivot: int
    if_true: Phase
    if_false: Phase


Phase = bool | Merge
"""True for a positive literal, False for a negative one."""

ShadowClause = dict[int, Phase]
"""Each variable with its phase. The pair stands for the effective literal `variable == phase`."""


@dataclass(eq=False)
class Vertex:
    """A step of the proof, with what the walk found there."""

    id: int
    literals: tuple[int, ...]
    antecedents: tuple[int, ...]
    pivot: int | None = None
    merges: list[Merge] = field(default_factory=list)
    reduced: ShadowClause = field(default_factory=dict)
    shadow_clause: ShadowClause = field(default_factory=dict)


class RfaoNode(NamedTuple):
    """With C the shadow clause of `vertex`: the clause `C or not phase`, or the cube `not C and not phase`.

    An ordinary literal's node has no phase.
    """

    is_clause: bool
    vertex: Vertex
    phase: Merge | None = None


def walk(proof: Proof) -> tuple[list[Vertex], dict[int, list[RfaoNode]]]:
    """The steps of a checked proof in topological order, and the RFAO array of each universal."""
    graph, level = proof.to_networkx(), proof.prefix.level
    vertices: dict[int, Vertex] = {}
    rfao: dict[int, list[RfaoNode]] = {x: [] for x in proof.prefix.sides(proof.answer)[0]}

    for step in nx.lexicographical_topological_sort(graph):
        v = vertices[step] = Vertex(step, **graph.nodes[step])
        parents = [vertices[antecedent] for antecedent in v.antecedents]
        derived = {literal for u in parents for literal in u.literals}

        if not parents:
            v.shadow_clause = {abs(literal): (literal > 0) != proof.answer for literal in v.literals}
        elif len(parents) == 1:
            v.shadow_clause = dict(parents[0].shadow_clause)
        else:
            pivot = next(x for x in derived if x > 0 and x not in rfao and -x in derived)
            derived -= {pivot, -pivot}
            _resolve(v, pivot, *parents)

        if derived.difference(v.literals):
            # All that can go, even if the trace keeps some: else functions of one block read each other.
            last_existential = max((level(x) for x in v.shadow_clause if x not in rfao), default=0)
            for x in [x for x in v.shadow_clause if level(x) > last_existential]:
                phase = v.reduced[x] = v.shadow_clause.pop(x)
                if isinstance(phase, Merge):
                    rfao[x] += [RfaoNode(True, v, phase), RfaoNode(False, v, phase)]
                else:
                    rfao[x].append(RfaoNode(is_clause=phase, vertex=v))

    return list(vertices.values()), rfao


def _resolve(v: Vertex, pivot: int, u1: Vertex, u2: Vertex) -> None:
    """Gives each literal of `v` its phase: where both parents have one, that of the parent whose
    pivot literal is false."""
    if u1.shadow_clause[pivot] is False:
        u1, u2 = u2, u1
    v.pivot = pivot
    v.shadow_clause = u1.shadow_clause | u2.shadow_clause
    del v.shadow_clause[pivot]
    for x, phase in u1.shadow_clause.items():
        if x != pivot and u2.shadow_clause.get(x, phase) is not phase:
            v.merges.append(Merge(v.id, x, pivot, if_true=u2.shadow_clause[x], if_false=phase))
            v.shadow_clause[x] = v.merges[-1]
