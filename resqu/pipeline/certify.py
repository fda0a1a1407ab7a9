"""The whole job: solve or read a proof, check it, extract the strategy, validate it, and write it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from resqu.bdd.certificate import Certificate
from resqu.extraction.strategy import Extraction
from resqu.formula.formula import Formula
from resqu.pipeline.plan import Plan, Source
from resqu.pipeline.run import Result, run
from resqu.solvers.options import NotEasy, SolverOptions, attempt
from resqu.solvers.table import check_solver, choose_solver
from resqu.strategy.strategy import Strategy
from resqu.system.deferred import deferred
from resqu.system.input import Path
from resqu.system.ledger import if_out_of_time
from resqu.system.output import Outputs
from resqu.system.record import Record
from resqu.validation.report import Validation

if TYPE_CHECKING:
    from resqu.pipeline import obtain
    from resqu.proof import proof as proofs
    from resqu.proof import summary
    from resqu.solvers import easy, portfolio
    from resqu.validation import optimum as optima
else:
    proofs, summary = deferred("resqu.proof", "proof", "summary")
    (optima,) = deferred("resqu.validation", "optimum")
    easy, portfolio = deferred("resqu.solvers", "easy", "portfolio")
    (obtain,) = deferred("resqu.pipeline", "obtain")


class Certification(Record):
    """The truth value of a formula, with a strategy that was validated."""

    answer: bool
    certificate: Certificate
    """The whole strategy: a `BddCertificate` if `certify` got BDDs, and else a `Circuit`."""
    validation: Validation
    solver: str | None
    """None if a proof was given."""
    proof: summary.ProofSummary | None
    seconds: Mapping[str, float]
    """The wall time of the stages that ran: read, solve, extract, validate, optimize, write and evidence."""
    notes: tuple[str, ...] = ()
    written: Mapping[str, Validation | None] = {}
    """How each output was validated as it reads back. None for one that cannot be read back."""
    first_move: tuple[int, ...] = ()
    """The winning literals of the outermost block. There are none if that block is the loser's."""
    optimum: optima.Optimum | None = None
    """If `solve` was to find one."""

    _uncompared = ("seconds", "written", "first_move")

    @property
    def values(self) -> dict[str, int]:
        """The `first_move` by name, with a number for each bus."""
        return self.certificate.names.words(self.first_move)


def certify(
    formula: Path | Formula,
    *,
    proof: Path | proofs.Proof | None = None,
    solver: str = "auto",
    outputs: Path | Iterable[Path] = (),
    layout: str = "named",
    variables: Iterable[int | range | str] | None = None,
    names: bool = False,
    module: str | None = None,
    evidence: Path | None = None,
    engine: str = "native",
    shallow: bool = False,
    optimize: bool = False,
    budget: float = 30.0,
    sat: str | None = None,
    long_distance: bool = True,
    log: Path | None = None,
) -> Certification:
    """Decides a formula, and gives a validated strategy for the winner. Nothing is written before that.

    `proof` is a trace or an inference log. Without one, `solver` runs: a name that ``resqu certify --help``
    lists, or the path of DepQBF or Qute. ``"auto"`` is the portfolio for a formula with gates, and else
    DepQBF where it is installed, or the symbolic solver.
    `long_distance` is DepQBF's option, and `log` gets the symbolic solver's log. `evidence` gets an LRAT
    proof by which ``resqu-audit`` confirms the first AIGER output. The other arguments are
    those of `extract`, `optimize`, `validate` and `write_certificate`.
    """
    extraction = Extraction(engine, shallow)
    if proof is None:
        options = SolverOptions(extraction, long_distance)
        source = from_solver(solver, options, log=log, remedy="'resqu solve' has other solvers too.")
    else:
        check_solver(solver, has_proof=True, wants_log=log is not None)
        source = obtain.from_proof(proof, extraction)
    plan = Plan(
        source=source,
        formula=formula,
        outputs=outputs,
        sat=sat,
        keep_depth=shallow,
        layout=layout,
        variables=variables,
        names=names,
        module=module,
        evidence=evidence,
        budget=budget if optimize else None,
    )
    return certification(run(plan))


def certification(result: Result, optimum: optima.Optimum | None = None) -> Certification:
    verdict = result.verdict
    return Certification(
        answer=bool(verdict.report.answer),
        certificate=verdict.certificate,
        validation=verdict.report,
        solver=result.found.solver or None,
        proof=result.proof,
        seconds=result.seconds,
        notes=result.notes,
        written=result.written,
        first_move=verdict.first_move,
        optimum=optimum,
    )


def from_solver(
    name: str,
    options: SolverOptions,
    *,
    log: Path | None = None,
    simplify: bool | None = None,
    remedy: str = "",
) -> Source:
    """By default only the portfolio simplifies. The `remedy` is for another solver that runs out of time."""
    check_solver(name, has_proof=False, wants_log=log is not None)
    options.check()

    def obtain(formula: Formula | None, outputs: Outputs) -> Strategy:
        assert formula is not None
        solver = choose_solver(name, formula, wants_log=log is not None)
        chosen = options._replace(simplify=solver is None if simplify is None else simplify)
        if solver is None:
            if found := attempt.get() != "portfolio" and easy.solve(formula):
                return found
            if attempt.get() == "easy":
                raise NotEasy
            return portfolio.solve(formula, chosen)
        with if_out_of_time(remedy):
            return solver.solve(formula, chosen._replace(log=None if log is None else outputs.open(log)))

    return Source(obtain, "solve", writes=[log])
