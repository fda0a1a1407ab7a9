"""The verdict on a certificate."""

from resqu.formula.names import NO_NAMES, Names
from resqu.system.record import Record


class Validation(Record):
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
        names: Names = NO_NAMES,
        where_possible: bool = False,
        reply: tuple[int, ...] | None = None,
        better_reply: tuple[int, ...] | None = None,
        changes: int = 0,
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
        self.names = names
        """Maps the variables of `play` to their names, where the formula has any."""
        self.where_possible = where_possible
        """The functions were held to the matrix only on inputs for which some outputs satisfy it."""
        self.reply = reply
        """With `where_possible`, the functions' outputs on the input `play`."""
        self.better_reply = better_reply
        """With `where_possible`, outputs that satisfy the matrix on that input."""
        self.changes = changes
        """`method` judged an earlier circuit, and so many changes were proved to keep its functions."""

    def __bool__(self) -> bool:
        return self.valid
