"""From a formula alone to a validated strategy, by the best means."""

from collections.abc import Iterable, Iterator, Sized
from functools import partial
from itertools import islice
from typing import Any

from resqu.bdd.certificate import as_circuit
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula, assuming, objective_of
from resqu.formula.names import Play
from resqu.pipeline.forms import in_form
from resqu.pipeline.run import judged, read, running, within_time
from resqu.pipeline.shrink import shrunk
from resqu.pipeline.solving import Certification, certification, solved
from resqu.pipeline.write import Delivery
from resqu.solvers.options import SolverOptions
from resqu.solvers.table import check_solver
from resqu.system.clock import stage
from resqu.system.errors import InputError
from resqu.system.input import Path, Source
from resqu.validation.claims import Wins
from resqu.validation.verdict import Verdict, require_answer


def solve(
    formula: Source | Formula,
    *,
    solver: str = "portfolio",
    outputs: Path | Iterable[Path] = (),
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
    maximize: str | None = None,
    minimize: str | None = None,
    assumptions: Play = (),
    timeout: float | None = None,
    shallow: bool = False,
) -> Certification:
    """Decides a formula, and gives a validated `Circuit` for the winner. Nothing is written before that.

    The portfolio runs solvers as processes on `jobs` cores, by default all. With another `solver`, the
    result is the same on every run. `shrink` spends a small share of the time on fewer gates.
    `shallow` balances the circuit, for far less depth and more gates.
    `maximize` or `minimize` names a bus of the first, existential block, which then gets its best value.
    So does one that the Verilog marks with an attribute of that name.
    `assumptions` are moves of the outermost block, such as ``[-3, "lock"]`` or ``{"k": 6}``.
    The answer is for the game in which they must be played.
    After `timeout` seconds, `LimitError` is raised. The other arguments are those of `certify`.
    """
    if timeout is not None:
        return within_time(solve, locals())
    options = SolverOptions(jobs=jobs)
    literals = assumptions if isinstance(assumptions, Sized) else list(assumptions)
    options.check()
    check_solver(solver, has_proof=False, wants_log=False)
    if maximize is not None and minimize is not None:
        raise InputError("give a bus to maximize or one to minimize, not both")
    if len(literals) and evidence is not None:
        raise InputError("evidence is for the formula as it is, so it cannot go with assumptions")
    strategy_for = partial(solved, name=solver, options=options, simplify=simplify)
    smaller = partial(
        finished,
        budget=budget if optimize else None,
        shrink=shrink,
        shallow=shallow,
        by_time=solver == "portfolio",
    )
    with running(Delivery(outputs, layout, variables, names, module, evidence), reads=[formula]) as run:
        claim = Wins(assuming(given := read(formula), literals))
        asked = [pair for pair in (("maximize", maximize), ("minimize", minimize)) if pair[1] is not None]
        direction, bus = asked[0] if asked else objective_of(given) or ("", None)
        if bus is None:
            found = strategy_for(claim)
            verdict = smaller(judged(claim, found))
            run.deliver(claim, [verdict])
            return certification(run, verdict, found.solver)

        from resqu.pipeline.optimum import Bisection

        bisection = Bisection(claim.formula, bus, largest=direction == "maximize")
        found, verdict = bisection.best(strategy_for, with_guess=solver == "portfolio")
        verdict = smaller(verdict)
        optimum = bisection.optimum(verdict)
        run.write([verdict if optimum else require_answer(claim, verdict)])
        run.write_evidence(claim, verdict)
        return certification(run, verdict, found.solver, optimum=optimum)


def finished(
    verdict: Verdict, *, budget: float | None, shrink: bool, shallow: bool, by_time: bool
) -> Verdict:
    """As a circuit that is optimised within the `budget`, or without one perhaps shrunk in passing."""
    verdict = in_form([verdict], "circuit")
    if shrink and budget is None:
        smaller = shrunk(verdict, by_time=by_time)
        is_deeper = shallow and as_circuit(smaller.certificate).depth > as_circuit(verdict.certificate).depth
        verdict = verdict if is_deeper else smaller
    if shallow:
        from resqu.optimization.quick import made_shallow

        with stage("optimize"):
            verdict = made_shallow(verdict)
    if budget is None:
        return verdict
    from resqu.pipeline.optimize import optimized

    return optimized(verdict, verdict.formula, budget, keep_depth=shallow)


def moves(formula: Source | Formula, *, limit: int | None = None, named: bool = False) -> Iterator[Any]:
    """Up to `limit` assignments of the outermost block after which its player wins, as they are found.

    Each is a tuple of literals, or if `named` a dictionary of values by name and bus. They are not validated.
    """
    if limit is not None and limit < 0:
        raise InputError(f"the limit is a number of moves, not {limit}")
    from resqu.solvers.circuit.first_moves import first_moves

    found = islice(first_moves(formula := read_formula(formula)), limit)
    return map(formula.names.words, found) if named else found
