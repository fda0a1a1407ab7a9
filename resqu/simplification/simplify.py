"""From a formula to a smaller one and the way back."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from resqu._core import _native
from resqu.circuit.circuit import Circuit
from resqu.circuit.player import player_of
from resqu.formula.formula import Formula
from resqu.simplification.lifting import Expansion, Step, lift
from resqu.simplification.techniques import TECHNIQUES, budgets
from resqu.strategy.strategy import without_helpers
from resqu.system.errors import CertificateError, InputError
from resqu.validation.fitting import fitted
from resqu.validation.structure import PLAYERS, require_fit


@dataclass(frozen=True)
class Simplification:
    """`formula` is true exactly if `original` is, and `steps` lead back from it.

    An original with gates is simplified as its encoding in clauses.
    """

    original: Formula
    formula: Formula
    steps: Sequence[Step] = field(repr=False)

    @property
    def truth(self) -> bool | None:
        """The answer, if simplification found it: then `formula` has no clause, or only the empty one."""
        return None if any(self.formula.clauses) else not self.formula.clauses

    def lift(self, circuit: Circuit | None = None) -> Circuit:
        """Turns either player's strategy for `formula` into one for `original`, which is not validated.

        Outputs may be missing. Where `truth` is known, no circuit is needed.
        """
        small, truth = self.formula.prefix, self.truth
        if truth is not None:
            if circuit is not None and circuit.skolem not in (None, truth):
                raise CertificateError(f"it is the {PLAYERS[not truth]} player's, who loses")
            circuit = Circuit((), b"", {}, truth)
        if circuit is None:
            raise InputError("simplification did not decide the formula; give a certificate of the small one")
        require_fit(circuit, small)
        encoding = self.original.encoding
        lifted = lift(circuit, player_of(circuit, small), small, self.steps, encoding)
        return fitted(
            without_helpers(lifted, self.original) if self.original.has_gates else lifted, self.original
        )


def simplify(
    formula: Formula, techniques: Collection[str] = TECHNIQUES, effort: float = 1.0
) -> Simplification:
    """`effort` scales the budgets. They count work, so the result is the same on every run."""
    prefix, matrix = formula.encoding.prefix, formula.encoding.clauses
    blocks = [(quantifier == "a", variables) for quantifier, variables in prefix.blocks]
    work = budgets(techniques, effort, len(matrix))
    small_blocks, clauses, witnesses, expansions = _native.simplify(blocks, matrix, work)
    steps: list[Step] = list(witnesses)
    for place, universal, copies, before in reversed(expansions):
        steps.insert(place, Expansion(universal, copies, before))
    return Simplification(formula, Formula(small_blocks, clauses), steps)
