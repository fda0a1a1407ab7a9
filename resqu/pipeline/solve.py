"""From a formula alone to a validated strategy, by the best means."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING

from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula, assuming
from resqu.pipeline.certify import Certification, certification, from_solver
from resqu.pipeline.plan import Plan
from resqu.pipeline.run import run
from resqu.solvers.options import SolverOptions
from resqu.system.deferred import deferred
from resqu.system.errors import InputError
from resqu.system.input import Path

if TYPE_CHECKING:
    from resqu.pipeline import optimum
    from resqu.solvers.circuit import first_moves
else:
    (optimum,) = deferred("resqu.pipeline", "optimum")
    (first_moves,) = deferred("resqu.solvers.circuit", "first_moves")


def solve(
    formula: Path | Formula,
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
    assumptions: Iterable[int] = (),
) -> Certification:
    """Decides a formula, and gives a validated `Circuit` for the winner. Nothing is written before that.

    The portfolio runs solvers as processes on `jobs` cores, by default all. With another `solver`, the
    result is the same on every run. `shrink` spends a small share of the time on fewer gates.
    `maximize` or `minimize` names a bus of the first, existential block, which then gets its best value.
    `assumptions` are literals of the outermost block.
    The answer is for the game in which they must be played.
    The other arguments are those of `certify`.
    """
    source = from_solver(solver, SolverOptions(jobs=jobs), simplify=simplify)
    if maximize is not None and minimize is not None:
        raise InputError("give a bus to maximize or one to minimize, not both")
    if literals := list(assumptions):
        if evidence is not None:
            raise InputError("evidence is for the formula as it is, so it cannot go with assumptions")
        source = source._replace(reads=[formula])
        formula = assuming(read_formula(formula), literals)
    bus = minimize if maximize is None else maximize
    bisection = None if bus is None else optimum.Bisection(source, bus, largest=minimize is None)
    plan = Plan(
        source=bisection.source if bisection else source,
        formula=formula,
        outputs=outputs,
        form="circuit",
        shrink="no" if not shrink else "by time" if solver == "portfolio" else "by work",
        layout=layout,
        variables=variables,
        names=names,
        module=module,
        evidence=evidence,
        budget=budget if optimize else None,
    )
    result = run(plan)
    return certification(result, bisection.optimum(result.verdict) if bisection else None)


def moves(formula: Path | Formula, *, limit: int | None = None) -> Iterator[tuple[int, ...]]:
    """Up to `limit` assignments of the outermost block after which its player wins, as they are found.

    They are not validated.
    """
    if limit is not None and limit < 0:
        raise InputError(f"the limit is a number of moves, not {limit}")
    return islice(first_moves.first_moves(read_formula(formula)), limit)
