"""Writes phases, shadow clauses and RFAO nodes as short expressions.

A phase is defined once and then goes by its name, so no expression grows with the depth of the proof.
The walk negates cubes; here they get their signs back.
"""

from collections.abc import Iterable

from resqu.extraction.reference.walk import Merge, Phase, RfaoNode, ShadowClause, Vertex
from resqu.proof.proof import Proof

_MOST_INLINE_LITERALS = 4


class Notation:
    def __init__(self, proof: Proof) -> None:
        self._cubes = proof.answer
        self._position = {variable: index for index, variable in enumerate(proof.prefix.variables)}

    def literals(self, vertex: Vertex) -> str:
        """As printed in the trace, with ``x3*`` for a merged literal."""
        printed = set(vertex.literals)
        words = [
            f"x{x}*" if {x, -x} <= printed else _variable(x, x in printed)
            for x in self._sorted({abs(literal) for literal in printed})
        ]
        return _join(words, conjoin=self._cubes)

    def reduced(self, vertex: Vertex) -> list[str]:
        return [
            f"x{x}*" if isinstance(vertex.reduced[x], Merge) else self._effective(x, vertex.reduced[x])
            for x in self._sorted(vertex.reduced)
        ]

    def phase(self, phase: Phase, positive: bool = True) -> str:
        """A constant, or the name of a merged literal's phase."""
        if isinstance(phase, Merge):
            return f"{'' if positive else '~'}f{phase.step}_{phase.variable}"
        return str(int((phase != self._cubes) == positive))

    def definition(self, merge: Merge) -> str:
        """A multiplexer, or what is left of it where a parent's phase is constant."""
        then, otherwise = self.phase(merge.if_true), self.phase(merge.if_false)
        pivot = f"x{merge.pivot}"
        match then, otherwise:
            case "1", "0":
                return pivot
            case "0", "1":
                return f"~{pivot}"
            case "1", _:
                return f"{pivot} | {otherwise}"
            case "0", _:
                return f"~{pivot} & {otherwise}"
            case _, "1":
                return f"~{pivot} | {then}"
            case _, "0":
                return f"{pivot} & {then}"
        return f"{pivot} ? {then} : {otherwise}"

    def shadow(self, vertex: Vertex) -> str:
        """The shadow clause, or in a cube proof the shadow cube."""
        return _join(self._effective_literals(vertex.shadow_clause), conjoin=self._cubes)

    def node(self, node: RfaoNode) -> str:
        same = node.is_clause != self._cubes  # whether the node holds the shadow, and not its negation
        if len(node.vertex.shadow_clause) > _MOST_INLINE_LITERALS:
            words = [f"{'' if same else '~'}S{node.vertex.id}"]
        else:
            words = self._effective_literals(node.vertex.shadow_clause, same)
        if node.phase is not None:
            words.append(self.phase(node.phase, positive=self._cubes))
        return _join(words, conjoin=not node.is_clause)

    def _effective_literals(self, shadow: ShadowClause, positive: bool = True) -> list[str]:
        return [self._effective(x, shadow[x], positive) for x in self._sorted(shadow)]

    def _effective(self, x: int, phase: Phase, positive: bool = True) -> str:
        if isinstance(phase, Merge):
            return f"(x{x} {'==' if positive else '!='} {self.phase(phase)})"
        return _variable(x, self.phase(phase, positive) == "1")

    def _sorted(self, variables: Iterable[int]) -> list[int]:
        return sorted(variables, key=self._position.__getitem__)


def _variable(x: int, positive: bool) -> str:
    return f"x{x}" if positive else f"~x{x}"


def _join(words: list[str], *, conjoin: bool) -> str:
    return (" & " if conjoin else " | ").join(words) or str(int(conjoin))
