"""What can be claimed of a certificate, and the obligation that proves each kind of claim.

A command makes its claim once, from the user's input. The checkers know only obligations. The claims that
need several obligations have files of their own, such as `optimum.py` for the best value of a bus.
"""

from typing import NamedTuple, TypeAlias

from resqu.bdd.certificate import Certificate
from resqu.formula.formula import Formula
from resqu.system.errors import InputError


class Obligation(NamedTuple):
    """That `certificate` wins every play of `formula`. `structure.py` has the side conditions."""

    formula: Formula
    certificate: Certificate
    premise: Formula | None = None
    """A second matrix under the same prefix, for Skolem functions.

    With it, only those moves of the opponent count for which some existential moves satisfy this matrix.
    """


class Wins(NamedTuple):
    """The certificate wins the formula, for whichever player it belongs to."""

    formula: Formula

    def obligation(self, certificate: Certificate) -> Obligation:
        return Obligation(self.formula, certificate)


class WinsWherePossible(NamedTuple):
    """Skolem functions meet a specification on every input for which any outputs do."""

    formula: Formula

    def obligation(self, certificate: Certificate) -> Obligation:
        require_specification(self.formula)
        return Obligation(self.formula, certificate, premise=self.formula)


Claim: TypeAlias = Wins | WinsWherePossible


def is_specification(formula: Formula) -> bool:
    return [kind for kind, _ in formula.prefix.blocks] in ([], ["a"], ["e"], ["a", "e"])


def require_specification(formula: Formula) -> None:
    if not is_specification(formula):
        kinds = [kind for kind, _ in formula.prefix.blocks]
        shape = " ".join(kinds[:6]) + (" ..." if kinds[6:] else "")
        raise InputError(
            f"a specification has universal inputs and then existential outputs, but this prefix is {shape} "
            "(free variables count as a first e); 'resqu solve' takes any prefix"
        )
