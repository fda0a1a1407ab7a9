"""From a specification to functions that meet it on every input for which any outputs do."""

import math
import os
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from resqu.circuit.circuit import Circuit
from resqu.formats.table import format_for
from resqu.formula.formula import Formula
from resqu.optimization.quick import shrink_function
from resqu.pipeline.plan import Plan, Source
from resqu.pipeline.run import run
from resqu.pipeline.write import output_paths, write_into
from resqu.solvers.synthesis import solve
from resqu.solvers.table import SolverOptions
from resqu.strategy.realizable import realizable_inputs
from resqu.strategy.strategy import Strategy
from resqu.strategy.verdict import Validation
from resqu.system.deferred import load
from resqu.system.errors import InputError, LimitError, printable
from resqu.system.input import Path
from resqu.system.limits import present_limits, run_limited
from resqu.system.output import Outputs
from resqu.validation.validate import require_specification, validate_circuit

_LEAST_SECONDS_TO_DECIDE = 3.0
_SHARE_TO_DECIDE = 0.7  # of what a time limit leaves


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
    optimize: bool = False,
    budget: float = 30.0,
) -> Synthesis:
    """Gives validated functions for the existential variables of a formula "for all inputs, some outputs".

    A py-aiger circuit or expression will do too, with the names of the inputs that are `controlled`, and so
    become outputs. `realizable` gets the circuit that tells for which inputs the specification can be met.
    The other arguments are those of `solve`.
    """
    options = SolverOptions(simplification="full" if simplify else "none", jobs=jobs)
    if realizable is not None and format_for(path := os.fspath(realizable)).needs_prefix:
        raise InputError(f"{printable(path)}: the realizable inputs are written as AIGER or as a netlist")

    def obtain(formula: Formula | None, files: Outputs) -> Strategy:
        assert formula is not None
        require_specification(formula)
        strategy = solve(formula, options)
        if realizable is not None:
            test = realizable_inputs(formula, strategy.circuit, formula.names.shown(names))
            if shrink:
                test = shrink_function(test)
            write_into(files, Strategy.of(test), [os.fspath(realizable)], layout, None, test.names)
        return strategy

    source, formula = Source(obtain, "solve", writes=[realizable]), _formula_of(specification, controlled)
    shrinking = budget if optimize else None
    plan = Plan(source, formula, output_paths(outputs), "where possible", None, shrinking, layout, variables)
    result = run(plan._replace(names=names, shrink="by time" if shrink else "no"))
    start = time.perf_counter()
    verdict = _always(result.found, result.validation, sum(result.seconds.values()))
    return Synthesis(
        circuit=result.strategy.circuit,
        always=None if verdict is None else verdict.valid,
        impossible_input=None if verdict is None else verdict.play,
        solver=result.solver,
        seconds=result.seconds | {"decide": time.perf_counter() - start},
        notes=result.notes,
    )


def _formula_of(specification: Any, controlled: Iterable[str] | None) -> Path | Formula:
    if isinstance(specification, str | os.PathLike | Formula):
        if controlled is not None:
            raise InputError(
                "a formula names its outputs in its prefix; `controlled` is for a py-aiger circuit"
            )
        return specification
    ports = load("resqu.formula.pyaiger:combinational")(specification).inputs
    if controlled is None:
        raise InputError("give the names of the circuit's inputs that are to be controlled")
    chosen = [controlled] if isinstance(controlled, str) else list(controlled)
    if unknown := [name for name in chosen if name not in ports]:
        raise InputError(f"the circuit has no input named {unknown[0]!r}")
    return Formula.from_aiger(specification, [("a", sorted(ports - set(chosen), key=str)), ("e", chosen)])


def _always(strategy: Strategy, known: Validation | None, seconds_so_far: float) -> Validation | None:
    """Functions that win where possible lose only on inputs for which nothing wins."""
    formula = strategy.formula
    assert formula is not None
    if known and not known.where_possible:
        return known
    left = _SHARE_TO_DECIDE * (present_limits().deadline - time.monotonic())
    try:
        return run_limited(
            lambda: validate_circuit(formula, strategy.circuit, lemmas=strategy.lemmas),
            timeout=max(_LEAST_SECONDS_TO_DECIDE, seconds_so_far) if math.isinf(left) else left,
        )
    except LimitError:
        return None
