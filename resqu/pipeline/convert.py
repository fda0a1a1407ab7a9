"""Reads and writes certificates, and converts them without passing on one that does not win."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from resqu.bdd.certificate import Certificate
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.pipeline.obtain import name_of, stored_strategy, with_proof
from resqu.pipeline.optimize import optimized
from resqu.pipeline.run import Run, judged, read, running
from resqu.pipeline.write import Delivery
from resqu.system.clock import stage
from resqu.system.errors import CertificateError
from resqu.system.input import Input, Path
from resqu.system.progress import announce
from resqu.validation.claims import Wins
from resqu.validation.report import Refuted, Validation
from resqu.validation.structure import require_structure
from resqu.validation.verdict import Outcome, Unvalidated, Verdict


@dataclass(frozen=True)
class Conversion:
    """The strategy that was written, before any selection, and whether the input was proved to win."""

    certificate: Certificate
    validated: bool
    notes: tuple[str, ...]
    written: Mapping[str, Validation | None] = field(default_factory=dict, compare=False)
    """How each output was validated as it reads back, if it was."""
    validation: Validation | None = field(default=None, compare=False)


def convert(
    certificate: Path | Certificate,
    formula: Path | Formula,
    outputs: Path | Iterable[Path],
    *,
    proof: Path | None = None,
    validate: bool = True,
    layout: str = "named",
    variables: Iterable[int | range | str] | None = None,
    names: bool = False,
    module: str | None = None,
    evidence: Path | None = None,
    optimize: bool = False,
    budget: float = 30.0,
) -> Conversion:
    """Validates a certificate, optimises it if asked, and writes it as `write_certificate` does.

    One that loses raises `CertificateError`. The `proof` that it came from makes validation fast. Of a
    partial certificate, or without `validate`, only the players and the dependencies are checked.
    """
    delivery = Delivery(outputs, layout, variables, names, module, evidence)
    with running(delivery, reads=[formula, certificate, proof]) as run:
        claim, name = Wins(read(formula)), name_of(certificate)
        with stage("read"):
            strategy = with_proof(stored_strategy(certificate, claim.formula), proof, claim.formula)
        outcome: Outcome
        if validate and not strategy.certificate.partial:
            outcome = judged(claim, strategy, name=name)
        else:
            outcome = _well_formed(claim, strategy.certificate, name)
        if optimize:
            outcome = optimized(outcome, claim.formula if validate else None, budget)
        if isinstance(outcome, Verdict):
            run.deliver(claim, [outcome])
        else:
            run.pass_on([outcome], None)
    return conversion(run, outcome)


def _well_formed(claim: Wins, certificate: Certificate, name: str) -> Unvalidated:
    try:
        require_structure(claim.obligation(certificate))
    except Refuted as refuted:
        problem = f"{name} is no strategy for {claim.formula.name}: {refuted.report.reason}"
        raise CertificateError(problem) from None
    why = "the certificate is partial, so" if certificate.partial else "as asked,"
    announce(f"{why} it was not validated; only its players and dependencies were checked")
    return Unvalidated(claim.formula, certificate)


def conversion(run: Run, outcome: Outcome) -> Conversion:
    report = outcome.report if isinstance(outcome, Verdict) else None
    return Conversion(outcome.certificate, report is not None, tuple(run.notes), run.written, report)


def read_certificate(
    source: Path | Input | Certificate, formula: Path | Formula | None = None
) -> Certificate:
    """Reads AIGER, Verilog or BLIF as a `Circuit`, and QBM or a literal base as a `BddCertificate`.

    Nothing is validated. With the `formula`, a circuit whose file does not say whose strategy it is learns
    that from its ports.
    """
    if not isinstance(source, str | os.PathLike | Input):
        return source
    return stored_strategy(source, None if formula is None else read(formula)).certificate


def write_certificate(
    certificate: Certificate,
    outputs: Path | Iterable[Path],
    *,
    formula: Path | Formula | None = None,
    prefix: Prefix | None = None,
    layout: str = "named",
    variables: Iterable[int | range | str] | None = None,
    names: bool = False,
    module: str | None = None,
) -> None:
    """Writes a certificate in the format of each output's extension; ``-`` is ASCII AIGER on stdout.

    The outputs replace their targets together or not at all. `layout` is ``"named"``, ``"indexed"`` or
    ``"qaiger"``, for AIGER. `variables` keeps the winner's functions among these numbers, ranges and
    names. `names` gives ports the names in a QDIMACS formula's comments; those of other formulas are always
    used. `module` names the module in Verilog and BLIF, and makes buses of ports such as ``x[0]``.
    QBM from a circuit and ``.qdc`` need the `formula` or its `prefix`. Nothing is validated.
    """
    with running(Delivery(outputs, layout, variables, names, module), reads=[formula]) as run:
        played = None if formula is None else read(formula)
        run.pass_on([Unvalidated(played, stored_strategy(certificate, played).certificate)], prefix)
