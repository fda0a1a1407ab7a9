"""From a formula alone to a validated strategy, by the best means."""

from collections.abc import Iterable, Iterator
from itertools import islice

from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.pipeline.certify import Certification, certification, from_solver
from resqu.pipeline.plan import Plan
from resqu.pipeline.run import run
from resqu.solvers.circuit.first_moves import first_moves
from resqu.solvers.options import SolverOptions
from resqu.system.errors import InputError
from resqu.system.input import Path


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
    optimize: bool = False,
    budget: float = 30.0,
) -> Certification:
    """Decides a formula, and gives a validated `Circuit` for the winner. Nothing is written before that.

    The portfolio runs engines as processes on `jobs` cores, by default all. With another `solver`, the
    result is the same on every run. `shrink` spends a small share of the time on fewer gates.
    The other arguments are those of `certify`.
    """
    source = from_solver(solver, SolverOptions(jobs=jobs), simplify=simplify)
    plan = Plan(
        source=source,
        formula=formula,
        outputs=outputs,
        form="circuit",
        shrink="no" if not shrink else "by time" if solver == "portfolio" else "by work",
        layout=layout,
        variables=variables,
        names=names,
        budget=budget if optimize else None,
    )
    return certification(run(plan))


def moves(formula: Path | Formula, *, limit: int | None = None) -> Iterator[tuple[int, ...]]:
    """Up to `limit` assignments of the outermost block after which its player wins, as they are found.

    They are not validated.
    """
    if limit is not None and limit < 0:
        raise InputError(f"the limit is a number of moves, not {limit}")
    return islice(first_moves(read_formula(formula)), limit)
