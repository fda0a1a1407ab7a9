"""For a solver of the user's own: from a formula to a smaller one, and from its certificate back."""

from collections.abc import Collection, Iterable

from resqu.bdd.certificate import Certificate
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.hints.routes import validated
from resqu.pipeline.convert import Conversion, conversion
from resqu.pipeline.obtain import name_of, stored_strategy
from resqu.pipeline.optimize import optimized
from resqu.pipeline.run import read, running
from resqu.pipeline.write import Delivery
from resqu.simplification import simplify as simplifier
from resqu.simplification.qmap import map_text, read_map
from resqu.simplification.simplify import Simplification
from resqu.simplification.techniques import TECHNIQUES
from resqu.strategy.strategy import Strategy, circuit_of
from resqu.system.clock import stage
from resqu.system.errors import CertificateError, InputError
from resqu.system.input import Path, open_input
from resqu.system.output import Outputs, check_outputs
from resqu.validation.claims import Wins
from resqu.validation.fitting import fitted
from resqu.validation.report import Refuted
from resqu.validation.verdict import Verdict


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
    check_outputs([output, map], [formula])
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
    module: str | None = None,
    evidence: Path | None = None,
    optimize: bool = False,
    budget: float = 30.0,
) -> Conversion:
    """Turns a certificate of the small formula into a validated one of `formula`.

    It is written as `convert` does. `certificate` may be None if simplification decided the formula.
    One that loses raises `CertificateError`.
    """
    delivery = Delivery(outputs, layout, variables, names, module, evidence)
    with running(delivery, reads=[formula, certificate, map]) as run:
        claim = Wins(read(formula))
        with stage("lift"):
            simplification = (
                map if isinstance(map, Simplification) else read_map(open_input(map), claim.formula)
            )
            if simplification.original != claim.formula:
                raise InputError(f"the simplification is not of {claim.formula.name}")
            verdict = _lifted(claim, certificate, simplification)
        if optimize:
            verdict = optimized(verdict, claim.formula, budget)
        run.deliver(claim, [verdict])
    return conversion(run, verdict)


def _lifted(claim: Wins, certificate: Path | Certificate | None, simplification: Simplification) -> Verdict:
    """It is validated here, where a loss can be traced to the certificate or to the map."""
    small = None if certificate is None else stored_strategy(certificate, simplification.formula)

    def refusal(reason: object) -> CertificateError:
        return CertificateError(
            f"{name_of(certificate or '')} is no strategy for the simplified formula: {reason}"
        )

    try:
        circuit = simplification.lift(circuit_of(small.certificate) if small else None)
    except CertificateError as error:
        raise refusal(error) if small else error from None
    try:
        with stage("validate"):
            return validated(claim, Strategy(fitted(circuit, claim.formula)))
    except Refuted as lifted:
        try:
            if small and simplification.truth is None:
                validated(Wins(simplification.formula), small)
        except Refuted as given:
            raise refusal(given.report.reason) from None
        raise CertificateError(
            f"the map does not lead back to a winning strategy: {lifted.report.reason}"
        ) from None
