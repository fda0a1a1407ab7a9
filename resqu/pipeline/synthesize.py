"""From a specification to functions that meet it on every input for which any outputs do."""

import math
import os
import time
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from resqu import tuning
from resqu.bdd.certificate import as_circuit
from resqu.circuit.circuit import Circuit
from resqu.formats.netlist import Netlist
from resqu.formats.table import Target, format_for
from resqu.formula.formula import Formula, free_variables
from resqu.formula.pyaiger import combinational
from resqu.hints.routes import validated
from resqu.pipeline.plan import Plan, Source
from resqu.pipeline.run import run_into
from resqu.pipeline.shrink import shrunk
from resqu.pipeline.write import write
from resqu.solvers.options import SolverOptions
from resqu.solvers.synthesis import solve
from resqu.strategy.strategy import Strategy
from resqu.system.clock import timing
from resqu.system.deferred import deferred
from resqu.system.errors import InputError, InputWarning, LimitError, printable
from resqu.system.input import Path
from resqu.system.limits import run_limited, spare_limits
from resqu.system.output import Outputs
from resqu.system.progress import taking_notes
from resqu.validation.agreement import as_it_is
from resqu.validation.realizable import realizable_inputs
from resqu.validation.report import Refuted, Validation
from resqu.validation.structure import require_specification
from resqu.validation.verdict import Claim, Verdict

if TYPE_CHECKING:
    from resqu.pipeline import evidence as lrat
else:
    (lrat,) = deferred("resqu.pipeline", "evidence")


@dataclass(frozen=True, kw_only=True)
class Synthesis:
    """Functions that were validated to meet a specification wherever it can be met."""

    circuit: Circuit
    always: bool | None
    """Whether it can be met on every input. None if that was not decided in the time."""
    impossible_input: tuple[int, ...] | None
    """If not, literals of an input for which no outputs will do."""
    solver: str
    seconds: Mapping[str, float] = field(compare=False)
    notes: tuple[str, ...] = ()
    written: Mapping[str, Validation | None] = field(default_factory=dict, compare=False)
    """How each output was validated as it reads back. None for one that cannot be read back."""
    validation: Validation | None = field(default=None, compare=False)

    @property
    def values(self) -> dict[str, int]:
        """The `impossible_input` by name, with a number for each bus."""
        return self.circuit.names.words(self.impossible_input or ())


def synthesize(
    specification: Path | Formula | Any,
    controlled: Iterable[str] | None = None,
    *,
    outputs: Path | Iterable[Path] = (),
    realizable: Path | None = None,
    simplify: bool = True,
    shrink: bool = True,
    jobs: int | None = None,
    layout: str = "named",
    variables: Iterable[int | range | str] | None = None,
    names: bool = False,
    module: str | None = None,
    evidence: Path | None = None,
    optimize: bool = False,
    budget: float = 30.0,
) -> Synthesis:
    """Gives validated functions for the existential variables of a formula "for all inputs, some outputs".

    A netlist's file, or a py-aiger circuit or expression, will do too, with the names of the inputs that are
    `controlled`, and so become outputs. `realizable` gets the circuit that tells for which inputs the
    specification can be met. The other arguments are those of `solve`.
    """
    options = SolverOptions(simplify=simplify, jobs=jobs)
    if realizable is not None and format_for(path := os.fspath(realizable)).needs_prefix:
        raise InputError(f"{printable(path)}: the realizable inputs are written as AIGER or as a netlist")

    def obtain(formula: Formula | None, _: Outputs) -> Strategy:
        assert formula is not None
        require_specification(formula)
        if free := free_variables(formula):
            shown = formula.names.shown().spelled(*free[:10]) + (" ..." if free[10:] else "")
            problem = (
                f"the free variables {shown} are taken as outputs; quantify them with 'a' if they are inputs"
            )
            warnings.warn(f"{formula.name}: {problem}", InputWarning, stacklevel=2)
        return solve(formula, options)

    plan = Plan(
        source=Source(obtain, "solve", writes=[realizable]),
        formula=_formula_of(specification, controlled),
        outputs=outputs,
        check="where possible",
        shrink="by time" if shrink else "no",
        layout=layout,
        variables=variables,
        names=names,
        module=module,
        evidence=evidence,
        budget=budget if optimize else None,
    )
    with Outputs() as files:
        result = run_into(files, plan)
        written, start = dict(result.written), time.perf_counter()
        if realizable is not None:
            written |= _write_realizable(files, os.fspath(realizable), result.verdict, plan)
        always = _always(result.found, sum(result.seconds.values()))
        seconds = result.seconds | {"decide": time.perf_counter() - start}
        notes: list[str] = []
        if evidence is not None:
            claim = Claim(
                result.found.formula or result.verdict.formula, result.verdict.certificate, not always
            )
            with taking_notes() as notes, timing() as further:
                lrat.write_evidence(
                    files, evidence, claim, result.verdict.route, result.aiger, of_specification=True
                )
            seconds |= further
    return Synthesis(
        circuit=as_circuit(result.verdict.certificate),
        always=None if always is None else always.valid,
        impossible_input=None if always is None else always.play,
        solver=result.found.solver,
        seconds=seconds,
        notes=(*result.notes, *notes),
        written=written,
        validation=result.verdict.report,
    )


def _write_realizable(
    files: Outputs, path: str, verdict: Verdict, plan: Plan
) -> dict[str, Validation | None]:
    circuit = realizable_inputs(verdict, verdict.formula.names.shown(plan.names))
    exact = as_it_is(circuit)
    layout = "named" if plan.layout == "qaiger" else plan.layout  # its output has no level
    module = (
        f"{plan.module}_realizable"
        if plan.module
        else "realizable_inputs"
        if circuit.names.in_words
        else None
    )
    target = Target(path=path, format=format_for(path), layout=layout, names=circuit.names, module=module)
    reports = write(files, [exact if plan.shrink == "no" else shrunk(exact, plan)], [target])
    return {path: reports[path] and verdict.report}


def _formula_of(specification: Any, controlled: Iterable[str] | None) -> Path | Formula:
    if isinstance(specification, str | os.PathLike | Formula):
        if controlled is None:
            return specification
        if isinstance(specification, Formula | Netlist):
            raise InputError(
                "`controlled` is for a netlist's file or a py-aiger circuit, which have no prefix"
            )
        return Netlist(specification, controlled=controlled)
    ports = combinational(specification).inputs
    if controlled is None:
        raise InputError("give the names of the circuit's inputs that are to be controlled")
    chosen = [controlled] if isinstance(controlled, str) else list(controlled)
    if unknown := [name for name in chosen if name not in ports]:
        raise InputError(f"the circuit has no input named {unknown[0]!r}")
    return Formula.from_aiger(specification, [("a", sorted(ports - set(chosen), key=str)), ("e", chosen)])


def _always(strategy: Strategy, seconds_so_far: float) -> Validation | None:
    """Functions that win where possible lose only on inputs for which nothing wins."""

    def decide() -> Validation:
        try:
            return validated(strategy).report
        except Refuted as refuted:
            return refuted.report

    if strategy.verdict and not strategy.verdict.claim.where_possible:
        return decide()
    seconds, memory = spare_limits()
    try:
        return run_limited(
            decide,
            timeout=max(tuning.DECIDE_SECONDS, seconds_so_far) if math.isinf(seconds) else seconds,
            memory=memory,
        )
    except LimitError:
        return None
