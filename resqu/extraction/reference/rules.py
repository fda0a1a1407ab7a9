"""The rules of LQ-resolution, as the reference engine checks them on the printed literals.

The words are those of clause proofs. In a cube proof the players swap, and no rule looks at a sign.
"""

from collections.abc import Iterable, Sequence
from typing import NoReturn

from resqu.proof.proof import Proof, trace_of
from resqu.system.errors import ProofError


class Rules:
    def __init__(self, proof: Proof) -> None:
        prefix = proof.prefix
        self.level = prefix.level
        self.existentials = frozenset(prefix.universals if proof.answer else prefix.existentials)
        """The loser's variables: those that may be pivots, and are never merged or reduced."""
        self._kind = "universal" if proof.answer else "existential"
        self._name = trace_of(proof).name

    def trailing(self, variables: Iterable[int]) -> list[int]:
        """The universals right of every existential among `variables`: what reduction removes."""
        variables = list(variables)
        innermost = max(map(self.level, self.existentials.intersection(variables)), default=0)
        return [variable for variable in variables if self.level(variable) > innermost]

    def check(self, step: int, literals: set[int], parents: Sequence[set[int]]) -> tuple[int | None, bool]:
        """The pivot, if there are two parents, and whether the step drops a literal."""
        if not parents:
            if both := [literal for literal in literals if -literal in literals]:
                self._fail(step, f"has no antecedents, but holds variable {max(both)} in both signs")
            return None, False
        pivot, resolvent = None, parents[0]
        if len(parents) == 2:
            pivot = self._pivot(step, *parents)
            resolvent = (parents[0] | parents[1]) - {pivot, -pivot}
        if added := literals - resolvent:
            self._fail(step, f"holds literal {min(added, key=abs)}, which its antecedents do not give")
        dropped = {abs(literal) for literal in resolvent - literals}
        if dropped and (illegal := dropped.difference(self.trailing(map(abs, resolvent)))):
            variable = min(illegal)
            why = self._kind if variable in self.existentials else f"left of a remaining {self._kind}"
            self._fail(step, f"drops variable {variable}, which is {why}")
        return pivot, bool(dropped)

    def _pivot(self, step: int, first: set[int], second: set[int]) -> int:
        clashing = {abs(literal) for literal in first if -literal in second}
        pivots = sorted(clashing & self.existentials)
        if not pivots:
            self._fail(step, f"has no pivot: no {self._kind} variable clashes in its antecedents")
        if len(pivots) > 1:
            self._fail(step, f"has two pivots, {pivots[0]} and {pivots[1]}, where one is expected")
        (pivot,) = pivots
        for variable in sorted(clashing):
            if self.level(variable) < self.level(pivot):
                self._fail(step, f"merges variable {variable}, which is left of pivot {pivot}")
        return pivot

    def _fail(self, step: int, fault: str) -> NoReturn:
        raise ProofError(f"{self._name}: step {step} {fault}", step)
