"""The verdict on a certificate."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Validation:
    """True if the certificate wins. Otherwise `reason` says why not."""

    valid: bool
    answer: bool | None
    """The truth value that the certificate claims for the formula, if it can be told."""
    method: str
    """What gave the verdict: ``"proof"``, ``"sat"``, ``"bdd"`` or ``"structure"``."""
    reason: str = ""
    play: tuple[int, ...] | None = None
    """The opponent's moves that beat the certificate, as literals in prefix order."""
    clause: int | None = None
    """For Skolem functions, the index in `Formula.clauses` of a clause that `play` falsifies."""
    partial: bool = False
    """The certificate says that it holds only some of the functions."""
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.valid
