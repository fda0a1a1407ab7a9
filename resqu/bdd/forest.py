"""A forest of reduced ordered BDDs as plain data, which needs no BDD library to be read or walked."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from resqu._core._native import Aig
from resqu.literals import FALSE, TRUE, negated

ONE, ZERO = 1, -1
FIRST_NODE = 2


class Forest(NamedTuple):
    """Nodes are numbered as in DDDMP: 1 is the sink, and a negative number is a complemented arc.

    Children come before their parents, no then-arc is complemented, and no function has two nodes.
    """

    order: tuple[int, ...]
    """The variables from the top level down. Some may have no node."""
    nodes: tuple[tuple[int, int, int], ...]
    """The variable, then-arc and else-arc of the nodes from `FIRST_NODE` on."""
    roots: tuple[int, ...]

    def branches(self, arc: int) -> tuple[int, int, int]:
        """The top variable of a function that is not constant, and its cofactors for true and false."""
        variable, then, otherwise = self.nodes[abs(arc) - FIRST_NODE]
        return (variable, then, otherwise) if arc > 0 else (variable, -then, -otherwise)

    def value(self, root: int, scenario: Mapping[int, bool]) -> bool | None:
        """The value that `root` has in all extensions of `scenario`, or None if they differ."""
        pending, seen = [root], set()
        while pending:
            arc = pending.pop()
            if arc in seen:
                continue
            seen.add(arc)
            if abs(arc) != ONE:
                variable, then, otherwise = self.branches(arc)
                if variable in scenario:
                    pending.append(then if scenario[variable] else otherwise)
                else:
                    pending += (then, otherwise)
            elif -arc in seen:
                return None
        return ONE in seen

    def multiplexers(self, aig: Aig, inputs: Mapping[int, int]) -> list[int]:
        """Copies the forest into `aig`, whose literal for each variable is in `inputs`. Gives the roots."""
        literals = [FALSE, TRUE]

        def literal(arc: int) -> int:
            return negated(literals[abs(arc)], arc < 0)

        for variable, then, otherwise in self.nodes:
            literals.append(aig.choose(inputs[variable], literal(then), literal(otherwise)))
        return list(map(literal, self.roots))

    def pruned(self, roots: Iterable[int]) -> "Forest":
        """The forest of `roots`, without the nodes that they do not reach."""
        roots = tuple(roots)
        pending, reached = [abs(root) for root in roots], {ONE}
        while pending:
            if (node := pending.pop()) not in reached:
                reached.add(node)
                pending += map(abs, self.branches(node)[1:])
        kept = sorted(reached)
        arcs = {sign * old: sign * new for new, old in enumerate(kept, ONE) for sign in (1, -1)}
        nodes = tuple((v, arcs[then], arcs[otherwise]) for v, then, otherwise in map(self.branches, kept[1:]))
        return Forest(self.order, nodes, tuple(arcs[root] for root in roots))

    def among(self, variables: Iterable[int]) -> "Forest":
        """The forest with all of `variables` in its order. Those without a node keep their places."""
        support = self.support
        used, ordered = set(support), iter(support)
        return Forest(tuple(next(ordered) if v in used else v for v in variables), self.nodes, self.roots)

    @property
    def support(self) -> list[int]:
        """The variables that have a node, from the top level down."""
        used = {variable for variable, _, _ in self.nodes}
        return [variable for variable in self.order if variable in used]
