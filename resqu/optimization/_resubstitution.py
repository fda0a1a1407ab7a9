"""Replaces gates and whole functions by simpler ones, wherever the goal is still reached."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from resqu.optimization._learner import Learner
from resqu.optimization._workbench import Site, Workbench

_MOST_DIVISORS = 300
_MOST_NEW_GATES = 150
_MOST_SWAPPED_GATES = 8


def relearn(bench: Workbench, hints: Sequence[int] = ()) -> None:
    """Learns each function anew from the inputs, the functions before it, and the literals in `hints`.

    Extracted functions share most of their gates, so that replacing one of them frees few. Here a
    function is charged for all its gates that the functions before it do not read.
    """
    graph = bench.graph
    paid: set[int] = set()
    clean: dict[int, None] = {}
    for variable in sorted(bench.roots, key=lambda v: (bench.goal.readable[v].bit_count(), bench.roots[v])):
        if bench.late:
            return
        if owed := len(graph.cone([bench.roots[variable]], paid)):
            limit = min(owed - 1, _MOST_NEW_GATES)
            known = [*graph.inputs.values(), *reversed(clean)]
            cheap = (hint for hint in hints if _costs_less(bench, hint, paid, limit))
            for parts in (known, chain(known, cheap)) if hints else (known,):
                if not owed:
                    break
                before, site = bench.roots, bench.site(bench.roots[variable] & ~1)
                _learn(bench, site, parts, limit, _MOST_DIVISORS * 3)
                if len(graph.cone([bench.roots[variable]], paid)) > owed:
                    bench.adopt(before)
                owed = len(graph.cone([bench.roots[variable]], paid))
                limit = min(owed - 1, limit)
            gates = graph.cone([bench.roots[variable]], paid)
            paid.update(gates)
            clean.update(dict.fromkeys(gates[-_MOST_NEW_GATES:]))


def _costs_less(bench: Workbench, literal: int, paid: set[int], limit: int) -> bool:
    return len(bench.graph.cone([literal], paid)) <= limit


def resubstitute(bench: Workbench, *, sideways: bool = False) -> None:
    """Tries to express each gate in fewer gates than it alone keeps alive.

    With `sideways`, as many will do if they are others. That leads out of a local minimum.
    """
    graph = bench.graph
    readers = _readers(bench)
    for gate in _sweep(bench):
        if bench.late:
            return
        if not readers[gate]:
            continue
        site = bench.site(gate)
        freed, leaves = _own_cone(bench, gate, readers)
        barred = {*freed, *site.gates}
        if sideways:
            barred.add(bench.rng.choice(leaves))
        others = [*graph.inputs.values(), *bench.gates]
        bench.rng.shuffle(others)
        nearby = chain(leaves, reversed(graph.cone(leaves)[-_MOST_DIVISORS // 3 :]))
        parts = (node for node in chain(nearby, others) if node not in barred)
        if _learn(bench, site, parts, min(len(freed) - (not sideways), _MOST_SWAPPED_GATES), _MOST_DIVISORS):
            readers = _readers(bench)


def _sweep(bench: Workbench) -> Iterator[int]:
    """The gates, readers first, since a change renames all that read it.

    The round starts anywhere, so that sweeps which run out of time do not all see the same gates.
    """
    start = bench.rng.randint(0, len(bench.gates))
    later = len(bench.gates) - start
    yield from reversed(bench.gates[:start])
    yield from islice(reversed(bench.gates), later)


def _learn(bench: Workbench, site: Site, parts: Iterable[int], limit: int, most: int) -> bool:
    support = bench.graph.support
    divisors = list(dict.fromkeys(islice((x for x in parts if not support(x) & ~site.readable), most)))
    return bench.replace(site, Learner(bench.graph, divisors, limit), divisors, 30 + 4 * limit)


def _readers(bench: Workbench) -> Counter[int]:
    """How many gates and outputs read each node."""
    operands = chain.from_iterable(bench.graph.operands[gate] for gate in bench.gates)
    return Counter(literal & ~1 for literal in chain(operands, bench.roots.values()))


def _own_cone(bench: Workbench, gate: int, readers: Counter[int]) -> tuple[list[int], list[int]]:
    """The gates that go if `gate` does, and the nodes that they read."""
    freed = [gate]
    lost: Counter[int] = Counter()
    for member in freed:
        for literal in bench.graph.operands[member]:
            node = literal & ~1
            lost[node] += 1
            if lost[node] == readers[node] and node in bench.graph.operands:
                freed.append(node)
    return freed, sorted(lost.keys() - set(freed))
