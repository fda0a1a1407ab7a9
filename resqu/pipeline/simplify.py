"""For a solver of the user's own: from a formula to a smaller one, and from its certificate back."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable

from resqu.formula.formula import Formula
from resqu.pipeline.convert import Conversion
from resqu.pipeline.formulas import read_formula
from resqu.pipeline.obtain import stored_strategy
from resqu.pipeline.plan import Plan, Source
from resqu.pipeline.run import run
from resqu.pipeline.write import output_paths
from resqu.simplification import simplify as simplifier
from resqu.simplification.qmap import map_text, read_map
from resqu.simplification.simplify import Simplification
from resqu.simplification.techniques import TECHNIQUES
from resqu.strategy.strategy import Certificate, Strategy
from resqu.system.errors import CertificateError, InputError, printable
from resqu.system.input import Path, open_input
from resqu.system.output import Outputs, check_outputs
from resqu.validation.validate import validate_circuit


def simplify(
    formula: Path | Formula,
    output: Path | None = None,
    map: Path | None = None,
    *,
    techniques: Collection[str] = TECHNIQUES,
    effort: float = 1.0,
) -> Simplification:
    """Makes a formula smaller without changing its truth.

    `output` gets the small formula as QDIMACS, and `map` what `lift` needs; both are written, or neither.
    `effort` scales the techniques' budgets.
    """
    check_outputs([output, map], [formula.path if isinstance(formula, Formula) else formula])
    simplification = simplifier.simplify(read_formula(formula), techniques, effort)
    with Outputs() as files:
        if map is not None:
            files.open(map).write(map_text(simplification).encode())
        if output is not None:
            files.open(output).write(simplification.formula.to_qdimacs().encode())
    return simplification


def lift(
    certificate: Path | Certificate | None,
    formula: Path | Formula,
    map: Path | Simplification,
    outputs: Path | Iterable[Path] = (),
    *,
    layout: str = "named",
    variables: Iterable[int | range | str] | None = None,
    names: bool = False,
    optimize: bool = False,
    budget: float = 30.0,
) -> Conversion:
    """Turns a certificate of the small formula into a validated one of `formula`.

    It is written as `convert` does. `certificate` may be None if simplification decided the formula.
    One that loses raises `CertificateError`.
    """

    def obtain(original: Formula | None, _: Outputs) -> Strategy:
        assert original is not None
        simplification = map if isinstance(map, Simplification) else read_map(open_input(map), original)
        if simplification.original != original:
            raise InputError(f"the simplification is not of {original.name}")
        return _lifted(certificate, simplification)

    source, paths = Source(obtain, "lift", [certificate, map]), output_paths(outputs)
    shrinking = budget if optimize else None
    result = run(Plan(source, formula, paths, "win", None, shrinking, layout, variables, names=names))
    return Conversion(result.certificate, result.validation is not None, result.notes)


def _lifted(certificate: Path | Certificate | None, simplification: Simplification) -> Strategy:
    small = simplification.formula
    if certificate is None:
        return Strategy.of(simplification.lift(), simplification.original)
    name = (
        printable(os.fspath(certificate)) if isinstance(certificate, str | os.PathLike) else "the certificate"
    )
    circuit = stored_strategy(certificate, small).circuit

    def refusal(reason: object) -> CertificateError:
        return CertificateError(f"{name} is no strategy for the simplified formula: {reason}")

    def blame(reason: str, _clause: int | None) -> CertificateError:
        if simplification.truth is None and not (verdict := validate_circuit(small, circuit)):
            return refusal(verdict.reason)
        return CertificateError(f"the map does not lead back to a winning strategy: {reason}")

    try:
        strategy = Strategy.of(simplification.lift(circuit), simplification.original)
    except CertificateError as error:
        raise refusal(error) from None
    strategy.blame = blame
    return strategy
