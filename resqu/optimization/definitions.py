"""Takes functions from the gates that the matrix encodes.

A winning Skolem strategy still wins when each defined variable takes its definition, and the others keep
the functions that they had.
"""

from collections.abc import Container, Iterator, Mapping
from itertools import count, groupby

from resqu.circuit.circuit import FALSE, Circuit, heaviest_paths, packed_gates
from resqu.circuit.recovery import recover_gates
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.optimization.graph import Graph, follow
from resqu.optimization.network import Network

_MOST_DEPTH = 100

Block = tuple[str, list[int]]


def take_definitions(network: Network, *, simplest_first: bool = False) -> None:
    """Gives each Skolem function its definition, if it has one.

    The variables that keep their functions are those that look least like gates or, with
    `simplest_first`, those whose functions read the fewest inputs.
    """
    graph, goal, roots = network.graph, network.goal, network.roots
    readable = max(goal.readable.values(), default=0)
    # What no function may read is chosen last, so that no definition reads it either.
    unread = dict.fromkeys(v for v, x in graph.inputs.items() if not graph.support(x) & readable)
    blocks = _without(goal.prefix, unread)
    if simplest_first:
        widths = {variable: graph.support(root).bit_count() for variable, root in roots.items()}
        blocks = list(_ranked(blocks, widths, (v for v in count(1) if v not in goal.prefix)))
    functions = _functions(Formula([*blocks, ("a", unread)], goal.clauses), graph, graph.inputs | roots)
    network.adopt({variable: functions[variable] for variable in roots})


def without_deep_functions(circuit: Circuit) -> Circuit:
    """False in place of each deep function: a start for `take_definitions` when the whole is too large.

    The outcome wins if all those variables turn out to be defined.
    """
    depths = zip(circuit.roots.items(), heaviest_paths(circuit, [0] * len(circuit.inputs), 1), strict=True)
    roots = {variable: root if depth <= _MOST_DEPTH else FALSE for (variable, root), depth in depths}
    return Circuit(
        circuit.inputs, packed_gates(circuit), roots, circuit.skolem, top=circuit.max_variable
    ).select(roots)


def matrix_gates(network: Network) -> list[int]:
    """The gates that the matrix defines, as parts for Herbrand functions, which often compute the same.

    The universal player's own variables are taken to be false. A gate that they would force is found in a
    second reading, in which they come last.
    """
    graph, goal = network.graph, network.goal
    present = graph.inputs | dict.fromkeys(network.roots, FALSE)
    gates = {
        literal & ~1
        for blocks in (goal.prefix.blocks, [*_without(goal.prefix, network.roots), ("a", network.roots)])
        for literal in _functions(Formula(blocks, goal.clauses), graph, present).values()
    }
    return sorted(gate for gate in gates if gate > graph.hole)


def _without(prefix: Prefix, variables: Container[int]) -> list[Block]:
    return [(kind, [v for v in block if v not in variables]) for kind, block in prefix.blocks]


def _ranked(blocks: list[Block], ranks: Mapping[int, int], unused: Iterator[int]) -> Iterator[Block]:
    """Each existential block, split by rank. A universal that no clause holds keeps the parts apart."""
    for kind, block in blocks:
        if kind == "a":
            yield kind, block
            continue
        for _, part in groupby(sorted(block, key=ranks.__getitem__), ranks.__getitem__):
            yield from (("e", list(part)), ("a", [next(unused)]))


def _functions(formula: Formula, graph: Graph, present: Mapping[int, int]) -> dict[int, int]:
    """For each variable of `formula`, its definition in `graph`, or else its `present` function."""
    aig, _, definitions = recover_gates(formula)
    nodes = {variable: 2 * node for node, variable in enumerate(formula.prefix.variables, 1)}
    moved = {node: present.get(variable, FALSE) for variable, node in nodes.items()}
    for gate in aig.cone([definition.function for definition in definitions]):
        moved[gate] = graph.conjoin(*(follow(moved, operand) for operand in aig.operands(gate)))
    moved |= {x & ~1: follow(moved, function) ^ (x & 1) for x, function, _ in definitions}
    return {variable: moved[node] for variable, node in nodes.items()}
