"""The two things that can be written, printed or returned: a verdict, or a result that says it has none."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from resqu.bdd.certificate import Certificate, form_of
from resqu.formula.formula import Formula
from resqu.system.errors import InternalError
from resqu.system.frozen import Frozen
from resqu.validation.claims import Claim, Obligation
from resqu.validation.report import Validation
from resqu.validation.route import Route, keeping_routes
from resqu.validation.seal import SEAL


class Verdict(Frozen):
    """An obligation that validation has proved."""

    def __init__(
        self, seal: object, obligation: Obligation, report: Validation, route: Route | None = None
    ) -> None:
        if seal is not SEAL:
            raise TypeError("only validation makes a verdict")
        self.obligation, self.report = obligation, report
        self.route = route if keeping_routes.get() else None

    @property
    def formula(self) -> Formula:
        return self.obligation.formula

    @property
    def certificate(self) -> Certificate:
        return self.obligation.certificate

    @property
    def first_move(self) -> tuple[int, ...]:
        """The literals of the outermost block if that is the winner's, and else none."""
        block = self.formula.prefix.first_move(bool(self.report.answer))
        own = set(block).intersection(self.certificate.outputs)
        values = self.certificate.select(own).evaluate({}) if own else {}
        return tuple(variable if values.get(variable) else -variable for variable in block)

    def proves(self, obligation: Obligation) -> bool:
        """Skolem functions that always win also do so under any premise."""
        is_same_game = self.formula == obligation.formula and self.formula.names == obligation.formula.names
        always_satisfies = self.obligation.premise is None and self.report.answer is True
        is_as_strong = always_satisfies or self.obligation.premise == obligation.premise
        return is_same_game and is_as_strong and self.certificate == obligation.certificate


class Unvalidated(NamedTuple):
    """A certificate that is passed on as it is, by `extract` or at the user's wish."""

    formula: Formula | None
    certificate: Certificate


Outcome: TypeAlias = Verdict | Unvalidated


def require_answer(claim: Claim, verdict: object) -> Verdict:
    """The verdict, if it is one on this very claim. Every result passes here before it leaves."""
    if not isinstance(verdict, Verdict) or not verdict.proves(claim.obligation(verdict.certificate)):
        raise InternalError("the verdict is not about the formula that was given")
    return verdict


def nearest(outcomes: Sequence[Outcome], form: str) -> Outcome:
    """The one whose certificate has this form, or else the first."""
    return next((outcome for outcome in outcomes if form_of(outcome.certificate) == form), outcomes[0])
