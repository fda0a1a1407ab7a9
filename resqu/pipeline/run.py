"""The one pipeline: obtain a strategy, validate it, make it smaller, and write it.

A command or a public function fills in a `Plan`. Paths become objects here and in the plan's source.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, NamedTuple

from resqu.formats.aiger import check_layout
from resqu.formats.table import format_for
from resqu.formula.formula import Formula
from resqu.pipeline.formulas import read_formula
from resqu.pipeline.write import as_written, by_number, write
from resqu.proof.proof import trace_of
from resqu.proof.summary import ProofSummary
from resqu.sat.solver import check_sat
from resqu.strategy.realizable import where_realizable
from resqu.strategy.strategy import Certificate, Form, Strategy, fitted, named
from resqu.strategy.verdict import Validation
from resqu.system.deferred import load
from resqu.system.errors import CertificateError, LimitError
from resqu.system.input import Path
from resqu.system.limits import run_limited
from resqu.system.output import Outputs, check_outputs
from resqu.system.progress import announce, taking_notes

Check = Literal["win", "where possible", "dependencies", "steps", "nothing"]
"""What a strategy must pass. "steps" is "win" unless it comes from a proof, whose steps are checked."""

_LEAST_SECONDS_TO_CONFIRM = 30.0


class Source(NamedTuple):
    """The first stage. What it writes on the way goes to `Outputs` that are kept only if all goes well."""

    obtain: Callable[[Formula | None, Outputs], Strategy]
    stage: str
    reads: Sequence[object] = ()
    writes: Sequence[Path | None] = ()


class Plan(NamedTuple):
    source: Source
    formula: Path | Formula | None
    outputs: Sequence[str] = ()
    check: Check = "win"
    sat: str | None = None
    budget: float | None = None
    """Seconds for making the circuit smaller; None leaves that out."""
    layout: str = "named"
    variables: Iterable[int | range | str] | None = None
    form: Form | Literal["own", "written"] = "own"
    """Of the result's certificate. "written" builds no form that the outputs do not need."""
    names: bool = False
    """Whether ports carry names that the formula has in comments."""


class Result(NamedTuple):
    strategy: Strategy
    certificate: Certificate
    validation: Validation | None
    solver: str
    proof: ProofSummary | None
    seconds: dict[str, float]
    notes: tuple[str, ...]


def run(plan: Plan) -> Result:
    """Nothing is written unless every stage succeeds."""
    for path in plan.outputs:
        format_for(path)
    check_layout(plan.layout)
    check_sat(plan.sat)
    check_outputs([*plan.outputs, *plan.source.writes], [_path_of(plan.formula), *plan.source.reads])
    clock = _Clock()
    with taking_notes() as notes, Outputs() as side_files:
        with clock.stage("read"):
            formula = None if plan.formula is None else read_formula(plan.formula)
        with clock.stage(plan.source.stage):
            first = plan.source.obtain(formula, side_files)
        variables = None if plan.variables is None else by_number(plan.variables, first.names)
        strategy, verdict = first, _checked(first, plan, clock)
        if plan.budget is not None:
            strategy, verdict = _smaller(first, verdict, plan, plan.budget, clock)
        certificate = strategy.in_form(_main_form(strategy, plan))
        with clock.stage("write"):
            write(strategy, plan.outputs, plan.layout, variables, first.names.shown(plan.names))
    summary = trace_of(first.proof()).summary if first.proof and first.steps else None
    return Result(strategy, certificate, verdict, first.solver, summary, clock.seconds, tuple(notes))


def _path_of(formula: Path | Formula | None) -> Path | None:
    return formula.path if isinstance(formula, Formula) else formula


class _Clock:
    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.seconds[name] = self.seconds.get(name, 0.0) + time.perf_counter() - start


def _main_form(strategy: Strategy, plan: Plan) -> Form:
    if plan.form == "own":
        return "circuit" if plan.sat else strategy.form
    if plan.form != "written":
        return plan.form
    names = {format_for(path).name for path in plan.outputs}
    from_bdds = {"qbm", "dot", "qdc"} if strategy.form == "bdd" else {"qbm"}
    return "bdd" if strategy.has_own_bdd and names <= from_bdds else "circuit"


def _checked(strategy: Strategy, plan: Plan, clock: _Clock) -> Validation | None:
    """The verdict on the main form. Each other form that the source gives is validated if it is written."""
    formula = strategy.formula
    if formula is None or plan.check == "nothing" or (plan.check == "steps" and strategy.proof):
        return None
    as_qbm = any(format_for(path).name == "qbm" for path in plan.outputs)
    with_bdd = strategy.has_own_bdd and (as_qbm or strategy.form == "bdd")
    with_circuit = "circuit" in (strategy.form, plan.form) or plan.sat is not None
    with clock.stage("extract"):
        bdd = strategy.bdd if with_bdd else None
        circuit = strategy.circuit if with_circuit else None
    verdict, validation = None, load("resqu.validation.validate")  # which `extract` need not import
    with clock.stage("validate"):
        if plan.check == "dependencies" or strategy.certificate.partial:
            _required(validation.check_dependencies(formula, strategy.certificate), strategy)
            why = "the certificate is partial, so" if strategy.certificate.partial else "as asked,"
            announce(f"{why} it was not validated; only its players and dependencies were checked")
            return None
        if bdd:
            verdict = _required(load("resqu.validation.bdd:validate_bdd")(formula, bdd), strategy)
        if circuit:
            names = formula.names.shown(plan.names)
            written = as_written(fitted(circuit, formula), plan.outputs, plan.layout, names)
            verdict = strategy.validation if written == circuit and not plan.sat else None
            if not verdict and plan.check == "where possible":
                verdict = validation.validate_where_possible(formula, written, lemmas=strategy.lemmas)
            verdict = (
                verdict
                if verdict is not None
                else validation.validate_circuit(
                    formula, written, strategy.proof, plan.sat, lemmas=strategy.lemmas
                )
            )
            _required(verdict, strategy)
    return verdict


def _required(verdict: Validation, strategy: Strategy) -> Validation:
    if verdict:
        return verdict
    if strategy.blame:
        raise strategy.blame(verdict.reason, verdict.clause)
    raise CertificateError(f"the strategy does not win, so nothing is written: {verdict.reason}")


def _smaller(
    strategy: Strategy, verdict: Validation | None, plan: Plan, budget: float, clock: _Clock
) -> tuple[Strategy, Validation | None]:
    """A validated strategy gives way only to one that is validated too. No proof fits that any more."""
    with clock.stage("optimize"):
        formula = None if plan.check == "dependencies" else strategy.formula
        if formula and verdict and verdict.where_possible:
            formula = where_realizable(formula, strategy.circuit)
        result = load("resqu.optimization.optimize:shrink")(
            strategy.circuit, formula, strategy.arrays, budget
        )
    for note in result.notes:
        announce(note)
    smaller = Strategy.of(named(result.circuit, strategy.names), strategy.formula, strategy.prefix)
    if strategy.form == "circuit" and smaller.circuit is strategy.circuit:
        return smaller, verdict
    if verdict is None or plan.check not in ("win", "where possible"):
        return smaller, None
    try:
        with clock.stage("validate"):
            timeout = max(budget, _LEAST_SECONDS_TO_CONFIRM)
            return smaller, run_limited(lambda: _checked(smaller, plan, _Clock()), timeout=timeout)
    except LimitError as error:
        announce(f"the optimised circuit is dropped, as it could not be validated: {error}")
        return strategy, verdict
