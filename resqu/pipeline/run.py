"""What every command's stages share: the user's choice of outputs, the notes, the clock, and the exit.

A public function makes its claim from the user's input, composes the stages that it needs, and delivers:

    with running(Delivery(outputs), reads=[formula]) as run:
        claim = Wins(read(formula))
        verdict = judged(claim, solved(claim))
        run.deliver(claim, [verdict])
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from resqu.formats.netlist import as_input
from resqu.formats.readers import read_formula
from resqu.formats.table import format_for
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.hints.routes import validated
from resqu.pipeline.write import Delivery, targets_for, write
from resqu.strategy.strategy import Strategy
from resqu.system.clock import stage, timing
from resqu.system.errors import CertificateError, InputError
from resqu.system.input import Input, Path, Source
from resqu.system.output import Outputs, check_outputs
from resqu.system.progress import taking_notes
from resqu.validation.claims import Claim
from resqu.validation.report import Refuted, Validation
from resqu.validation.route import routes_kept
from resqu.validation.verdict import Outcome, Verdict, nearest, require_answer

T = TypeVar("T")


class Run(NamedTuple):
    delivery: Delivery
    files: Outputs
    """They replace their targets only if every stage succeeds."""
    notes: list[str]
    seconds: dict[str, float]
    written: dict[str, Validation | None]
    """How each output was validated, if it was."""
    audited: list[Input]
    """If evidence is wanted, the content of the outputs that it can be for."""

    @property
    def forms(self) -> set[str]:
        """The forms of certificate that the outputs take."""
        return {format_for(path).form for path in self.delivery.paths}

    def deliver(self, claim: Claim, verdicts: Sequence[Outcome]) -> None:
        """Writes the outputs and the evidence. The verdicts are one strategy in its forms."""
        self.write([require_answer(claim, verdict) for verdict in verdicts])
        self.write_evidence(claim, require_answer(claim, nearest(verdicts, "circuit")))

    def pass_on(self, outcomes: Sequence[Outcome], prefix: Prefix | None, *, read_back: bool = True) -> None:
        """Writes a strategy that has not been validated. The `prefix` serves the formats that need one."""
        if self.delivery.evidence is not None:
            raise InputError("there is no evidence for a certificate that is not validated")
        self.write(outcomes, prefix, read_back=read_back)

    def write(
        self, outcomes: Sequence[Outcome], prefix: Prefix | None = None, *, read_back: bool = True
    ) -> None:
        targets = targets_for(self.delivery, outcomes[0], prefix)
        audited = None if self.delivery.evidence is None else self.audited
        with stage("write"):
            self.written.update(write(self.files, outcomes, targets, read_back=read_back, audited=audited))

    def write_evidence(self, claim: Claim, *verdicts: Verdict, spare_premise: bool = False) -> None:
        """For the circuit of the first verdict. The others may have refutations that save a search."""
        if self.delivery.evidence is not None:
            from resqu.pipeline.evidence import write_evidence

            aigers = [file for file in self.audited if file.data[:3] in (b"aig", b"aag")]
            obligation, file = (
                claim.obligation(verdicts[0].certificate),
                next(iter(aigers or self.audited), None),
            )
            routes = [verdict.route for verdict in verdicts]
            write_evidence(self.files, self.delivery.evidence, obligation, routes, file, spare_premise)


@contextmanager
def running(
    delivery: Delivery, *, reads: Sequence[object], writes: Sequence[Path | None] = ()
) -> Iterator[Run]:
    """Refuses bad outputs before any work starts. `writes` are those that stages write on the way."""
    delivery = delivery.checked()
    check_outputs([*delivery.paths, delivery.evidence, *writes], map(as_input, reads))
    wants_evidence = delivery.evidence is not None
    with Outputs() as files, taking_notes() as notes, timing() as seconds, routes_kept(wants_evidence):
        yield Run(delivery, files, notes, seconds, {}, [])


def within_time(function: Callable[..., T], arguments: Mapping[str, Any]) -> T:
    """Calls a public function again in a child process, which is killed at the `timeout` among them."""
    from resqu.system.limits import run_limited

    timeout = arguments["timeout"]
    if not isinstance(timeout, int | float) or not timeout > 0:
        raise InputError(f"the timeout is a positive number of seconds, not {timeout!r}")
    return run_limited(lambda: function(**{**arguments, "timeout": None}), timeout=timeout)


def read(formula: Source | Input | Formula) -> Formula:
    with stage("read"):
        return read_formula(formula)


def judged(claim: Claim, strategy: Strategy, *, sat: str | None = None, name: str = "") -> Verdict:
    """The stage of validation. `name` is that of a certificate that the user gave, for the message."""
    try:
        with stage("validate"):
            return require_answer(claim, validated(claim, strategy, sat=sat))
    except Refuted as refuted:
        loser = f"{name} is no strategy for {claim.formula.name}: {refuted.report.reason}"
        raise CertificateError(loser if name else str(refuted)) from None
