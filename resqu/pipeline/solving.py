"""The stage of solving, and the result that `certify` and `solve` share."""

import warnings
from collections.abc import Mapping

from resqu.bdd.certificate import Certificate
from resqu.circuit.circuit import Circuit, summary_of
from resqu.pipeline.run import Run
from resqu.proof.summary import ProofSummary
from resqu.solvers import easy
from resqu.solvers.alone import solved_by
from resqu.solvers.options import NotEasy, SolverOptions, attempt
from resqu.solvers.table import choose_solver
from resqu.strategy.strategy import Strategy
from resqu.system.clock import stage
from resqu.system.errors import InputWarning
from resqu.system.frozen import FrozenDict
from resqu.system.ledger import if_out_of_time
from resqu.system.record import Record
from resqu.validation.claims import Wins
from resqu.validation.optimum import Optimum
from resqu.validation.report import Validation
from resqu.validation.verdict import Verdict


class Certification(Record):
    """The truth value of a formula, with a strategy that was validated."""

    answer: bool
    certificate: Certificate
    """The whole strategy: a `BddCertificate` if `certify` got BDDs, and else a `Circuit`."""
    validation: Validation
    solver: str | None
    """None if a proof was given."""
    proof: ProofSummary | None
    seconds: Mapping[str, float]
    """The wall time of the stages that ran: read, solve, extract, validate, optimize, write and evidence."""
    notes: tuple[str, ...] = ()
    written: Mapping[str, Validation | None] = FrozenDict()
    """How each output was validated as it reads back. None for one that cannot be read back."""
    first_move: tuple[int, ...] = ()
    """The winning literals of the outermost block. There are none if that block is the loser's."""
    optimum: Optimum | None = None
    """If `solve` was to find one."""

    _uncompared = ("seconds", "written", "first_move")

    def __bool__(self) -> bool:
        """Always true, since a program may ask in this way whether it has a result."""
        if not self.answer:
            problem = "the formula is false, but a result always counts as true"
            warnings.warn(f"{problem}; test its .answer, or 'is not None'", InputWarning, stacklevel=2)
        return True

    @property
    def values(self) -> dict[str, int]:
        """The `first_move` by name, with a number for each bus."""
        return self.certificate.names.words(self.first_move)

    def _repr_html_(self) -> str:
        from resqu.system.notebook import table

        certificate = self.certificate
        strategy = summary_of(certificate) if isinstance(certificate, Circuit) else {"strategy": certificate}
        run = {"solver": self.solver, "written": list(self.written), "notes": self.notes}
        title = f"The formula is {str(self.answer).lower()}, and the strategy is validated"
        return table(title, {"first move": self.values} | strategy | run)


def certification(
    run: Run,
    verdict: Verdict,
    solver: str,
    *,
    proof: ProofSummary | None = None,
    optimum: Optimum | None = None,
) -> Certification:
    return Certification(
        answer=bool(verdict.report.answer),
        certificate=verdict.certificate,
        validation=verdict.report,
        solver=solver or None,
        proof=proof,
        seconds=run.seconds | {"extract": run.seconds.get("extract", 0.0)},
        notes=tuple(run.notes),
        written=run.written,
        first_move=verdict.first_move,
        optimum=optimum,
    )


def solved(
    claim: Wins, name: str, options: SolverOptions, *, simplify: bool | None = None, remedy: str = ""
) -> Strategy:
    """The stage of solving. By default only the portfolio simplifies.

    The `remedy` is for another solver that runs out of time.
    """
    wants_trace = options.kept_proof is not None
    solver = choose_solver(name, claim.formula, wants_log=options.log is not None, wants_trace=wants_trace)
    options = options._replace(simplify=solver is None if simplify is None else simplify)
    with stage("solve"):
        if solver is not None:
            with if_out_of_time(remedy):
                return solved_by(solver, claim, options)
        if attempt.get() != "portfolio" and (found := easy.solve(claim.formula)):
            return found
        if attempt.get() == "easy":
            raise NotEasy
        from resqu.solvers import portfolio

        return portfolio.solve(claim, options)
