"""The verdict on a certificate."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Validation:  # no dataclass, whose import would add half to a small run of `resqu validate`
    """True if the certificate wins. Otherwise `reason` says why not."""

    def __init__(
        self,
        *,
        valid: bool,
        answer: bool | None,
        method: str,
        reason: str = "",
        play: tuple[int, ...] | None = None,
        clause: int | None = None,
        partial: bool = False,
        notes: tuple[str, ...] = (),
    ) -> None:
        self.valid = valid
        self.answer = answer
        """The truth value that the certificate claims for the formula, if it can be told."""
        self.method = method
        """What gave the verdict: ``"proof"``, ``"sat"``, ``"bdd"`` or ``"structure"``."""
        self.reason = reason
        self.play = play
        """The opponent's moves that beat the certificate, as literals in prefix order."""
        self.clause = clause
        """For Skolem functions, the index in `Formula.clauses` of a clause that `play` falsifies."""
        self.partial = partial
        """The certificate says that it holds only some of the functions."""
        self.notes = notes

    def _with(self, **changes: Any) -> Validation:
        return Validation(**vars(self) | changes)

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        return f"Validation({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"
