"""Replaces gates and whole functions by simpler ones, wherever the goal is still reached."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from resqu import tuning
from resqu.literals import positive
from resqu.optimization.learner import Learner
from resqu.optimization.network import Network, Site


def relearn(network: Network) -> None:
    """Learns each function anew from the inputs and the functions before it.

    Extracted functions share most of their gates, so that replacing one of them frees few. Here a
    function is charged for all its gates that the functions before it do not read.
    """
    graph = network.graph
    paid: set[int] = set()
    clean: dict[int, None] = {}
    for variable in sorted(
        network.roots, key=lambda v: (network.goal.readable[v].bit_count(), network.roots[v])
    ):
        if network.late:
            return
        if owed := len(graph.cone([network.roots[variable]], paid)):
            before, site = network.roots, network.site(positive(network.roots[variable]))
            parts = [*graph.inputs.values(), *reversed(clean)]
            _learn(network, site, parts, min(owed - 1, tuning.RELEARNED_GATES), 3 * tuning.DIVISORS)
            if len(graph.cone([network.roots[variable]], paid)) > owed:
                network.adopt(before)
            gates = graph.cone([network.roots[variable]], paid)
            paid.update(gates)
            clean.update(dict.fromkeys(gates[-tuning.RELEARNED_GATES :]))


def resubstitute(network: Network, *, sideways: bool = False) -> None:
    """Tries to express each gate in fewer gates than it alone keeps alive.

    With `sideways`, as many will do if they are others. That leads out of a local minimum.
    """
    graph = network.graph
    readers = _readers(network)
    for gate in _sweep(network):
        if network.late:
            return
        if not readers[gate]:
            continue
        site = network.site(gate)
        freed, leaves = _own_cone(network, gate, readers)
        barred = {*freed, *site.gates}
        if sideways:
            barred.add(network.rng.choice(leaves))
        others = [*graph.inputs.values(), *network.gates]
        network.rng.shuffle(others)
        nearby = chain(leaves, reversed(graph.cone(leaves)[-tuning.DIVISORS // 3 :]))
        parts = (node for node in chain(nearby, others) if node not in barred)
        if _learn(
            network, site, parts, min(len(freed) - (not sideways), tuning.SWAPPED_GATES), tuning.DIVISORS
        ):
            readers = _readers(network)


def _sweep(network: Network) -> Iterator[int]:
    """The gates, readers first, since a change renames all that read it.

    The round starts anywhere, so that sweeps which run out of time do not all see the same gates.
    """
    start = network.rng.randint(0, len(network.gates))
    later = len(network.gates) - start
    yield from reversed(network.gates[:start])
    yield from islice(reversed(network.gates), later)


def _learn(network: Network, site: Site, parts: Iterable[int], limit: int, most: int) -> bool:
    support = network.graph.support
    divisors = list(dict.fromkeys(islice((x for x in parts if not support(x) & ~site.readable), most)))
    return network.replace(site, Learner(network.graph, divisors, limit), divisors, 30 + 4 * limit)


def _readers(network: Network) -> Counter[int]:
    """How many gates and outputs read each node."""
    operands = chain.from_iterable(network.graph.operands[gate] for gate in network.gates)
    return Counter(positive(literal) for literal in chain(operands, network.roots.values()))


def _own_cone(network: Network, gate: int, readers: Counter[int]) -> tuple[list[int], list[int]]:
    """The gates that go if `gate` does, and the nodes that they read."""
    freed = [gate]
    lost: Counter[int] = Counter()
    for member in freed:
        for literal in network.graph.operands[member]:
            node = positive(literal)
            lost[node] += 1
            if lost[node] == readers[node] and node in network.graph.operands:
                freed.append(node)
    return freed, sorted(lost.keys() - set(freed))
