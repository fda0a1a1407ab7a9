"""From one certificate format to others, without passing on a certificate that does not win."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING

from resqu._certificates import output_paths, read_certificate, write_certificate
from resqu._errors import CertificateError, printable
from resqu.bdd._fit import require_fit
from resqu.circuit._circuit import Circuit
from resqu.formula._formula import Formula
from resqu.formula._qdimacs import read_formula
from resqu.system._input import open_input
from resqu.system._output import check_outputs
from resqu.system._sniff import kind_of

if TYPE_CHECKING:
    from resqu._certificates import Certificate
    from resqu.system._input import Path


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
    variables: Iterable[int | range] | None = None,
    optimize: bool = False,
    budget: float = 30.0,
) -> Conversion:
    """Validates a certificate, optimises it if asked, and writes it as `write_certificate` does.

    One that loses raises `CertificateError`. The `proof` that it came from makes validation fast. Of a
    partial certificate, or without `validate`, only the players and the dependencies are checked.
    """
    paths = output_paths(outputs)
    check_outputs(paths, [certificate, formula, proof])
    formula = read_formula(formula)
    strategy = _read(certificate, formula)
    validated = validate and not strategy.partial
    try:
        notes = _validate(formula, strategy, proof) if validated else _check_structure(formula, strategy)
    except CertificateError as error:
        name = "the certificate" if strategy is certificate else printable(str(certificate))
        raise CertificateError(f"{name} is no strategy for {formula._name}: {error}") from None
    if optimize:
        from resqu.optimization._optimize import optimize as optimized

        circuit = strategy if isinstance(strategy, Circuit) else strategy.to_circuit()
        result = optimized(circuit, formula if validated else None, budget=budget)
        strategy, notes = result.circuit, (*notes, *result.notes)
    write_certificate(strategy, paths, formula=formula, layout=layout, variables=variables)
    return Conversion(strategy, validated, notes)


def _read(certificate: Path | Certificate, formula: Formula) -> Certificate:
    """A certificate, or one of the strategies that a literal base allows."""
    if not isinstance(certificate, str | PathLike):
        return certificate
    file = open_input(certificate)
    if kind_of(file) == "base":
        from resqu.bases._qlb import read_base

        return read_base(file).to_certificate()
    return read_certificate(file, formula)


def _validate(formula: Formula, strategy: Certificate, proof: Path | None) -> tuple[str, ...]:
    from resqu.validation._validate import validate

    verdict = validate(formula, strategy, proof=proof)
    if not verdict:
        raise CertificateError(verdict.reason)
    return verdict.notes


def _check_structure(formula: Formula, strategy: Certificate) -> tuple[str, ...]:
    require_fit(strategy, formula.prefix)
    why = "the certificate is partial, so" if strategy.partial else "as asked,"
    return (f"{why} it was not validated; only its players and dependencies were checked",)
