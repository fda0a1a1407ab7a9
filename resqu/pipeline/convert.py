"""From one certificate format to others, without passing on a certificate that does not win."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from resqu.bdd.certificate import Certificate
from resqu.formula.formula import Formula
from resqu.pipeline.obtain import from_certificate
from resqu.pipeline.plan import Plan
from resqu.pipeline.run import Result, run
from resqu.system.input import Path
from resqu.validation.report import Validation
from resqu.validation.verdict import Verdict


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
    plan = Plan(
        source=from_certificate(certificate, proof),
        formula=formula,
        outputs=outputs,
        check="win" if validate else "dependencies",
        layout=layout,
        variables=variables,
        names=names,
        module=module,
        evidence=evidence,
        budget=budget if optimize else None,
    )
    return conversion(run(plan))


def conversion(result: Result) -> Conversion:
    report = result.outcome.report if isinstance(result.outcome, Verdict) else None
    return Conversion(result.outcome.certificate, report is not None, result.notes, result.written, report)
