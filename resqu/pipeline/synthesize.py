"""From a specification to functions that meet it on every input for which any outputs do."""

import math
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from resqu import tuning
from resqu.bdd.certificate import as_circuit
from resqu.circuit.circuit import Circuit, summary_of
from resqu.formats.games import read_specification
from resqu.formats.netlist import Netlist
from resqu.formats.table import GAME_LAYOUT, Target, format_for
from resqu.formula.formula import Formula, free_variables
from resqu.formula.game import SafetyGame
from resqu.formula.pyaiger import combinational
from resqu.games.play import losing_play
from resqu.games.solve import Answer
from resqu.hints.routes import validated
from resqu.optimization.quick import made_shallow
from resqu.pipeline import games
from resqu.pipeline.run import Run, judged, running, within_time
from resqu.pipeline.shrink import shrunk
from resqu.pipeline.solve import finished
from resqu.pipeline.write import Delivery, write
from resqu.solvers import portfolio
from resqu.solvers.alone import solved_by
from resqu.solvers.blocks.advice import advice_on
from resqu.solvers.options import SolverOptions
from resqu.solvers.table import ROW_NAMED, check_solver, choose_solver
from resqu.strategy.strategy import Strategy
from resqu.system.clock import seconds_so_far, stage
from resqu.system.errors import InputError, InputWarning, LimitError, printable
from resqu.system.input import Path
from resqu.system.ledger import if_out_of_time
from resqu.system.limits import run_limited, spare_limits
from resqu.system.notebook import table
from resqu.validation.agreement import as_it_is
from resqu.validation.claims import Wins, WinsWherePossible, require_specification
from resqu.validation.realizable import realizable_inputs
from resqu.validation.report import Refuted, Validation
from resqu.validation.verdict import Verdict, require_answer

_SIDE_BY_SIDE = ("portfolio", "auto")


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
    region: Circuit | None = None
    """For a game that has a controller, the states within which `circuit` keeps it."""
    rank: Circuit | None = None
    """For a game that has none, the environment's ranks. `circuit` is then the environment's strategy."""
    cycles: tuple[Mapping[str, int], ...] = ()
    """With `rank`, a play that ends in the error: the inputs and the registers in each cycle, by name."""

    def __bool__(self) -> bool:
        """Always true, since a program may ask in this way whether it has a result."""
        if self.always is False:
            problem = "some inputs cannot meet the specification, but a result always counts as true"
            warnings.warn(f"{problem}; test its .always, or 'is not None'", InputWarning, stacklevel=2)
        return True

    @property
    def values(self) -> dict[str, int]:
        """The `impossible_input` by name, with a number for each bus."""
        return self.circuit.names.words(self.impossible_input or ())

    def _repr_html_(self) -> str:
        where = "on every input" if self.always else "wherever it can be met"
        rows = {"impossible input": self.values} | summary_of(self.circuit) | {"notes": self.notes}
        if self.rank is not None:
            return table("No controller exists, and the environment's strategy is validated", rows)
        return table(f"Validated to meet the specification {where}", rows)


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
    timeout: float | None = None,
    region: Path | None = None,
    counter: Path | None = None,
    rank: Path | None = None,
    solver: str = "portfolio",
    shallow: bool = False,
) -> Synthesis:
    """Gives validated functions for the existential variables of a formula "for all inputs, some outputs".

    A netlist's file, or a py-aiger circuit or expression, will do too, with the names of the inputs that are
    `controlled`, and so become outputs. `realizable` gets the circuit that tells for which inputs the
    specification can be met. The other arguments are those of `solve`.

    A netlist with registers is a game, and `always` tells whether it has a controller. If so, `outputs` get
    that, and `region` its invariant. If not, `counter` gets the environment's strategy, and `rank` its ranks.
    """
    if timeout is not None:
        return within_time(synthesize, locals())
    options = SolverOptions(simplify=simplify, jobs=jobs, shrink=shrink, shallow=shallow)
    if realizable is not None and format_for(path := os.fspath(realizable)).needs_prefix:
        raise InputError(f"{printable(path)}: the realizable inputs are written as AIGER or as a netlist")
    options.check()
    source = _formula_of(specification, controlled)
    delivery = Delivery(
        outputs, "named" if layout == GAME_LAYOUT else layout, variables, names, module, evidence
    )
    files = games.GameFiles(layout, region, counter, rank)
    with running(delivery, reads=[source], writes=[realizable, *files.paths]) as run:
        with stage("read"):
            given = read_specification(source, as_game=layout == GAME_LAYOUT or bool(files.paths))
        if isinstance(given, SafetyGame):
            if realizable is not None:
                raise InputError(
                    f"{given.name}: a game has no realizable inputs; --region gives its safe states"
                )
            games.check_files(run, files, source)
            name, answer = games.answered(
                given,
                "portfolio" if solver in _SIDE_BY_SIDE else solver,
                options.cores,
                shrink=shrink,
                budget=budget if optimize else None,
            )
            if shallow:
                answer = answer._replace(verdict=made_shallow(answer.verdict))
            games.deliver(run, given, answer, files)
            return _of_game(run, given, name, answer)
        claim = WinsWherePossible(_specification(given))
        with stage("solve"), if_out_of_time(advice_on(claim.formula)):
            found = _synthesized(claim, solver, options)
        verdict = judged(claim, found)
        by_time = solver in _SIDE_BY_SIDE
        verdict = finished(
            verdict, budget=budget if optimize else None, shrink=shrink, shallow=shallow, by_time=by_time
        )
        run.write([require_answer(claim, verdict)])
        if realizable is not None:
            _write_realizable(run, os.fspath(realizable), verdict, shrink=shrink, by_time=by_time)
        with stage("decide"):
            always = _always(Wins(claim.formula), found)
        # Evidence that the functions always win also serves an auditor who asks only where that is possible.
        if isinstance(always, Verdict):
            run.write_evidence(Wins(claim.formula), verdict, always, spare_premise=True)
        else:
            run.write_evidence(claim, verdict)
    return Synthesis(
        circuit=as_circuit(verdict.certificate),
        always=None if always is None else isinstance(always, Verdict),
        impossible_input=always.play if isinstance(always, Validation) else None,
        solver=found.solver,
        seconds=run.seconds | {"extract": run.seconds.get("extract", 0.0)},
        notes=tuple(run.notes),
        written=run.written,
        validation=verdict.report,
    )


def _synthesized(claim: WinsWherePossible, name: str, options: SolverOptions) -> Strategy:
    check_solver(name, has_proof=False, wants_log=False)
    if name in _SIDE_BY_SIDE:
        return portfolio.solve(claim, options)
    solver = ROW_NAMED["eager cofactors"]._replace(name=name) if name == "cofactors" else None
    solver = solver or choose_solver(name, claim.formula, wants_log=False)
    assert solver is not None
    found = solved_by(solver, claim, options._replace(keep_gates=False))
    return portfolio.handed_in(claim, found)._replace(solver=found.solver)


def _of_game(run: Run, game: SafetyGame, solver: str, answer: Answer) -> Synthesis:
    (is_safe, witness), circuit = answer.witness, as_circuit(answer.verdict.certificate)
    return Synthesis(
        circuit=circuit,
        always=is_safe,
        impossible_input=None,
        solver=solver,
        seconds=run.seconds,
        notes=tuple(run.notes),
        written=run.written,
        validation=answer.verdict.report,
        region=witness if is_safe else None,
        rank=None if is_safe else witness,
        cycles=() if is_safe else losing_play(game, circuit, witness),
    )


def _specification(formula: Formula) -> Formula:
    require_specification(formula)
    if free := free_variables(formula):
        shown = formula.names.shown().spelled(*free[:10]) + (" ..." if free[10:] else "")
        problem = (
            f"the free variables {shown} are taken as outputs; quantify them with 'a' if they are inputs"
        )
        warnings.warn(f"{formula.name}: {problem}", InputWarning, stacklevel=3)
    return formula


def _write_realizable(run: Run, path: str, verdict: Verdict, *, shrink: bool, by_time: bool) -> None:
    delivery = run.delivery
    circuit = realizable_inputs(verdict, verdict.formula.names.shown(delivery.names))
    exact = as_it_is(circuit)
    layout = "named" if delivery.layout == "qaiger" else delivery.layout  # its output has no level
    module = "realizable_inputs" if circuit.names.in_words else None
    if delivery.module:
        module = f"{delivery.module}_realizable"
    target = Target(path=path, format=format_for(path), layout=layout, names=circuit.names, module=module)
    reports = write(run.files, [shrunk(exact, by_time=by_time) if shrink else exact], [target])
    run.written[path] = reports[path] and verdict.report


def _formula_of(specification: Any, controlled: Iterable[str] | None) -> Any:
    if hasattr(specification, "read"):
        if controlled is not None:
            raise InputError("`controlled` needs the netlist's path, and not a file object")
        return specification
    if isinstance(specification, str | os.PathLike | Formula | SafetyGame):
        if controlled is None:
            return specification
        if isinstance(specification, Formula | SafetyGame | Netlist):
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


def _always(claim: Wins, strategy: Strategy) -> Verdict | Validation | None:
    """Whether functions that win where possible always win: a verdict, a report with the input, or None.

    They lose only on inputs for which nothing wins.
    """

    def decide() -> Verdict | Validation:
        try:
            return require_answer(claim, validated(claim, strategy))
        except Refuted as refuted:
            return refuted.report

    if strategy.verdict and strategy.verdict.obligation.premise is None:
        return decide()
    seconds, memory = spare_limits()
    if math.isinf(seconds):
        seconds = max(tuning.DECIDE_SECONDS, seconds_so_far())
    try:
        return run_limited(decide, timeout=seconds, memory=memory)
    except LimitError:
        return None
