"""The two things that can be written, printed or returned: a verdict, or a result that says it has none."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from resqu.bdd.certificate import Certificate, form_of
from resqu.formula.formula import Formula
from resqu.system.record import Record
from resqu.validation.report import Validation
from resqu.validation.route import Route, keeping_routes
from resqu.validation.seal import SEAL


class Claim(NamedTuple):
    """That `certificate` wins `formula`, or with `where_possible` does so wherever any outputs do."""

    formula: Formula
    certificate: Certificate
    where_possible: bool = False


class Verdict(Record):
    """A claim that validation has proved."""

    claim: Claim
    report: Validation
    route: Route | None

    _uncompared = ("route",)

    def __init__(self, seal: object, claim: Claim, report: Validation, route: Route | None = None) -> None:
        if seal is not SEAL:
            raise TypeError("only validation makes a verdict")
        super().__init__(claim=claim, report=report, route=route if keeping_routes.get() else None)

    @property
    def formula(self) -> Formula:
        return self.claim.formula

    @property
    def certificate(self) -> Certificate:
        return self.claim.certificate

    @property
    def first_move(self) -> tuple[int, ...]:
        """The literals of the outermost block if that is the winner's, and else none."""
        block = self.formula.prefix.first_move(bool(self.report.answer))
        own = set(block).intersection(self.certificate.outputs)
        values = self.certificate.select(own).evaluate({}) if own else {}
        return tuple(variable if values.get(variable) else -variable for variable in block)

    def proves(self, claim: Claim) -> bool:
        """Skolem functions that always win also do so where possible."""
        is_as_strong = claim.where_possible == self.claim.where_possible or bool(self.report.answer)
        return is_as_strong and claim[:2] == self.claim[:2]


class Unvalidated(Record):
    """A certificate that is passed on as it is, by `extract` or at the user's wish."""

    formula: Formula | None
    certificate: Certificate


Outcome: TypeAlias = Verdict | Unvalidated


def nearest(outcomes: Sequence[Outcome], form: str) -> Outcome:
    """The one whose certificate has this form, or else the first."""
    return next((outcome for outcome in outcomes if form_of(outcome.certificate) == form), outcomes[0])
