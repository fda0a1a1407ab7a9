"""What validation tells a user."""

from collections.abc import Mapping

from resqu.formula.names import NO_NAMES, Names
from resqu.system.errors import CertificateError
from resqu.system.record import Record


class Validation(Record):
    """True if the certificate wins. Otherwise `reason` says why not."""

    valid: bool
    answer: bool | None
    """The truth value that the certificate claims for the formula, if it can be told."""
    method: str
    """What gave the verdict: ``"proof"``, ``"evidence"``, ``"sat"``, ``"all plays"``, ``"miter bdds"``,
    ``"bdd"`` or ``"structure"``."""
    reason: str = ""
    play: tuple[int, ...] | None = None
    """The opponent's moves that beat the certificate, as literals in prefix order."""
    clause: int | None = None
    """For Skolem functions, the index in `Formula.clauses` of a clause that `play` falsifies."""
    partial: bool = False
    """The certificate says that it holds only some of the functions."""
    notes: tuple[str, ...] = ()
    names: Names = NO_NAMES
    """Maps the variables of `play` to their names, where the formula has any."""
    where_possible: bool = False
    """The functions were held to the matrix only on inputs for which some outputs satisfy it."""
    reply: tuple[int, ...] | None = None
    """With `where_possible`, the functions' outputs on the input `play`."""
    better_reply: tuple[int, ...] | None = None
    """With `where_possible`, outputs that satisfy the matrix on that input."""
    changes: int = 0
    """`method` judged an earlier circuit, and so many changes were proved to keep its functions."""
    converted: bool = False
    """`method` judged the other form, BDDs or a circuit, and this form was proved to follow that one."""
    is_of_game: bool = False
    """Then `answer` tells whether the strategy is the controller's."""
    cycles: tuple[Mapping[str, int], ...] = ()
    """For a game's controller that came without a region, a play that ends in the error."""

    def __bool__(self) -> bool:
        return self.valid

    @property
    def values(self) -> dict[str, int]:
        """The `play` by name, with a number for each bus."""
        return self.names.words(self.play or ())


class Refuted(CertificateError):
    """Validation has found that the certificate does not win."""

    def __init__(self, report: Validation) -> None:
        super().__init__(report)
        self.report = report

    def __str__(self) -> str:
        return f"the strategy does not win, so nothing is written: {self.report.reason}"
