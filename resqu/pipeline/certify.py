"""The whole job: solve or read a proof, check it, extract the strategy, validate it, and write it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from resqu.extraction.strategy import Extraction
from resqu.formula.formula import Formula
from resqu.pipeline.obtain import from_proof
from resqu.pipeline.run import Plan, Source, run
from resqu.pipeline.write import output_paths
from resqu.proof.proof import Proof
from resqu.proof.summary import ProofSummary
from resqu.solvers.table import Solver, SolverOptions, check_solver, choose_solver
from resqu.strategy.strategy import Certificate, Strategy
from resqu.system.input import Path
from resqu.system.output import Outputs
from resqu.system.progress import taking_notes
from resqu.validation.verdict import Validation


@dataclass(frozen=True, kw_only=True)
class Certification:
    """The truth value of a formula, with a strategy that was validated."""

    answer: bool
    certificate: Certificate
    """The whole strategy: a `Circuit` from a proof or from optimisation, else a `BddCertificate`."""
    validation: Validation
    solver: str | None
    """None if a proof was given."""
    proof: ProofSummary | None
    seconds: Mapping[str, float] = field(compare=False)
    """The wall time of the stages that ran: read, solve, extract, validate, optimize and write."""
    notes: tuple[str, ...] = ()


def certify(
    formula: Path | Formula,
    *,
    proof: Path | Proof | None = None,
    solver: str = "auto",
    outputs: Path | Iterable[Path] = (),
    layout: str = "named",
    variables: Iterable[int | range | str] | None = None,
    names: bool = False,
    engine: str = "native",
    shallow: bool = False,
    optimize: bool = False,
    budget: float = 30.0,
    sat: str | None = None,
    long_distance: bool = True,
    log: Path | None = None,
) -> Certification:
    """Decides a formula, and gives a validated strategy for the winner. Nothing is written before that.

    `proof` is a trace or an inference log. Without one, `solver` runs: ``"depqbf"``, ``"qute"``,
    ``"symbolic"``, ``"search"``, or ``"auto"`` for DepQBF where it is installed and else the symbolic one.
    `long_distance` is DepQBF's option, and `log` gets the symbolic solver's log. The other arguments are
    those of `extract`, `optimize`, `validate` and `write_certificate`.
    """
    check_solver(solver, has_proof=proof is not None, wants_log=log is not None)
    extraction, chosen = Extraction(engine, shallow), None
    with taking_notes() as notes:
        if proof is None:
            chosen = choose_solver(solver, wants_log=log is not None)
            source = from_solver(chosen, SolverOptions(extraction, long_distance), log)
        else:
            source = from_proof(proof, extraction)
        shrinking = budget if optimize else None
        paths = output_paths(outputs)
        result = run(Plan(source, formula, paths, "win", sat, shrinking, layout, variables, names=names))
    assert result.validation is not None
    return Certification(
        answer=bool(result.certificate.skolem),
        certificate=result.certificate,
        validation=result.validation,
        solver=chosen.name if chosen else None,
        proof=result.proof,
        seconds=result.seconds,
        notes=tuple(notes),
    )


def from_solver(solver: Solver, options: SolverOptions, log: Path | None = None) -> Source:
    options.extraction.check()

    def obtain(formula: Formula | None, outputs: Outputs) -> Strategy:
        assert formula is not None
        return solver.solve(formula, options._replace(log=None if log is None else outputs.open(log)))

    return Source(obtain, "solve", writes=[log])
