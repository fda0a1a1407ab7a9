"""Drops the nodes of RFAO arrays that the strategy can win without."""

from resqu.circuit.circuit import FALSE, packed_gates
from resqu.optimization.graph import Graph, follow
from resqu.optimization.network import Network
from resqu.optimization.plays import Values
from resqu.strategy.rfao import Rfao

Nodes = list[tuple[int, int]]


def array_size(rfao: Rfao) -> int:
    """The nodes of all arrays, and their gates."""
    return sum(map(len, rfao.arrays.values())) // 8 + rfao.circuit.gates


def drop_nodes(network: Network, rfao: Rfao) -> None:
    """Builds the strategy from `rfao`. Then each array, innermost first, keeps the nodes that it needs."""
    arrays = _substituted(network.graph, rfao)
    network.adopt({variable: _function(network.graph, arrays[variable]) for variable in network.roots})
    for variable, nodes in reversed(arrays.items()):
        root = network.roots[variable]
        if network.late:
            return
        if len(nodes) > 1 and root & ~1 in network.graph.operands:
            # The site is a node, so a negated root asks for the negated values.
            selection = _Selection(network.graph, [(test, value ^ (root & 1)) for test, value in nodes])
            parts = [literal for node in nodes for literal in node]
            network.replace(network.site(root & ~1), selection, parts, 2 * len(nodes))


def _function(graph: Graph, nodes: Nodes) -> int:
    """The last node needs no test: where no node fires, any value will do."""
    return graph.decide(nodes[:-1], nodes[-1][1]) if nodes else FALSE


def _substituted(graph: Graph, rfao: Rfao) -> dict[int, Nodes]:
    """The arrays in `graph`, reading the winner's earlier functions in place of their variables."""
    source = rfao.circuit
    first = 2 * len(source.inputs) + 2
    operands = memoryview(packed_gates(source)).cast("I")
    own = {variable: 2 * node for node, variable in enumerate(source.inputs, 1)}
    moved = {FALSE: FALSE} | {node: graph.inputs.get(variable, FALSE) for variable, node in own.items()}
    arrays = {}
    for variable in rfao.arrays:
        nodes = rfao.nodes(variable)
        stack = [literal & ~1 for node in nodes for literal in node]
        while stack:
            gate = stack.pop()
            if gate not in moved:
                pair = operands[gate - first : gate - first + 2]
                if missing := [x & ~1 for x in pair if x & ~1 not in moved]:
                    stack += (gate, *missing)
                else:
                    moved[gate] = graph.conjoin(*(follow(moved, x) for x in pair))
        arrays[variable] = [(follow(moved, test), follow(moved, value)) for test, value in nodes]
        moved[own[variable]] = _function(graph, arrays[variable])
    return arrays


class _Selection:
    """A `Guesser` that starts from an array's last node, and takes others back as plays call for them."""

    def __init__(self, graph: Graph, nodes: Nodes) -> None:
        self._graph, self._nodes = graph, nodes
        self._kept = {len(nodes) - 1}

    def __call__(self, on: int, off: int, values: Values) -> int | None:
        deciding, undecided = [], on | off  # the plays in which each node is the first to fire
        for test, _ in self._nodes[:-1]:
            deciding.append(undecided & values[test])
            undecided &= values[test ^ 1]
        while True:
            kept = [self._nodes[index] for index in sorted(self._kept)]
            answer = values[kept[-1][1]]
            for test, value in reversed(kept[:-1]):
                answer = values[test] & values[value] | values[test ^ 1] & answer
            if not (wrong := (answer ^ on) & (on | off)):
                return _function(self._graph, kept)
            # A play that the last node decides goes wrong if a kept node fires, which none does before it.
            mended = {
                i: (plays & wrong).bit_count() for i, plays in enumerate(deciding) if i not in self._kept
            }
            if not any(mended.values()):
                return None
            self._kept.add(max(mended, key=mended.__getitem__))
