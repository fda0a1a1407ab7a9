"""From one certificate format to others, without passing on a certificate that does not win."""

from collections.abc import Iterable
from dataclasses import dataclass

from resqu.formula.formula import Formula
from resqu.pipeline.obtain import from_certificate
from resqu.pipeline.plan import Check, Plan
from resqu.pipeline.run import run
from resqu.pipeline.write import output_paths
from resqu.strategy.strategy import Certificate
from resqu.system.input import Path


@dataclass(frozen=True)
class Conversion:
    """The strategy that was written, before any selection, and whether the input was proved to win."""

    certificate: Certificate
    validated: bool
    notes: tuple[str, ...]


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
    optimize: bool = False,
    budget: float = 30.0,
) -> Conversion:
    """Validates a certificate, optimises it if asked, and writes it as `write_certificate` does.

    One that loses raises `CertificateError`. The `proof` that it came from makes validation fast. Of a
    partial certificate, or without `validate`, only the players and the dependencies are checked.
    """
    source, paths = from_certificate(certificate, proof), output_paths(outputs)
    check: Check = "win" if validate else "dependencies"
    shrinking = budget if optimize else None
    result = run(Plan(source, formula, paths, check, None, shrinking, layout, variables, names=names))
    return Conversion(result.certificate, result.validation is not None, result.notes)
