"""The whole job: solve or read a proof, check it, extract the strategy, validate it, and write it."""

from collections.abc import Iterable

from resqu.circuit.circuit import Circuit
from resqu.extraction.strategy import Extraction
from resqu.formula.formula import Formula
from resqu.pipeline.forms import bdds_of_proof
from resqu.pipeline.obtain import proved_strategy
from resqu.pipeline.run import judged, read, running
from resqu.pipeline.solving import Certification, certification, solved
from resqu.pipeline.write import Delivery
from resqu.proof.proof import Proof, trace_of
from resqu.sat.solver import check_sat
from resqu.solvers.options import SolverOptions
from resqu.solvers.table import check_solver
from resqu.strategy.strategy import Strategy
from resqu.system.errors import InputError
from resqu.system.input import Path
from resqu.validation.claims import Wins
from resqu.validation.fitting import fitted
from resqu.validation.verdict import Outcome


def certify(
    formula: Path | Formula,
    *,
    proof: Path | Proof | None = None,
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
    keep_proof: Path | None = None,
) -> Certification:
    """Decides a formula, and gives a validated strategy for the winner. Nothing is written before that.

    `proof` is a trace or an inference log. Without one, `solver` runs: a name that ``resqu certify --help``
    lists, or the path of DepQBF or Qute. ``"auto"`` is the portfolio for a formula with gates, and else
    DepQBF where it is installed, or the symbolic solver.
    `long_distance` is DepQBF's option. `keep_proof` gets the trace of DepQBF or Qute, and `log` the symbolic
    solver's log. `evidence` gets an LRAT proof by which ``resqu-audit`` confirms the first AIGER output.
    The other arguments are those of `extract`, `optimize`, `validate` and `write_certificate`.
    """
    options = SolverOptions(Extraction(engine, shallow), long_distance)
    options.check()
    check_solver(solver, has_proof=proof is not None, wants_log=log is not None)
    check_sat(sat)
    if proof is not None and keep_proof is not None:
        raise InputError("only a solver's trace can be kept; the proof that was given is a file already")
    delivery = Delivery(outputs, layout, variables, names, module, evidence)
    with running(delivery, reads=[formula, proof], writes=[log, keep_proof]) as run:
        claim = Wins(read(formula))
        if proof is not None:
            found, _ = proved_strategy(proof, claim.formula, options.extraction)
        else:
            log_file, trace_file = (
                None if path is None else run.files.open(path) for path in (log, keep_proof)
            )
            options = options._replace(log=log_file, kept_proof=trace_file)
            found = solved(claim, solver, options, remedy="'resqu solve' has other solvers too.")
        verdict = judged(claim, found, sat=sat)
        forms: list[Outcome] = [verdict]
        if sat and not isinstance(found.certificate, Circuit):  # BDDs have been judged on their own terms
            circuit = fitted(found.certificate.to_circuit(), claim.formula)
            forms.append(verdict := judged(claim, Strategy(circuit), sat=sat))
        if optimize:
            from resqu.pipeline.optimize import optimized

            forms = [verdict := optimized(verdict, claim.formula, budget, keep_depth=shallow)]
        elif "bdd" in run.forms:
            forms += bdds_of_proof(found, verdict)
        run.deliver(claim, forms)
    summary = trace_of(found.proof).summary if found.proof and found.is_extracted else None
    return certification(run, verdict, found.solver, proof=summary)
