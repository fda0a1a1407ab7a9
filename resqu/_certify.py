"""The whole job: solve or read a proof, check it, extract the strategy, validate it, and write it."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, BinaryIO

from resqu._certificates import format_of, output_paths
from resqu._errors import CertificateError, LimitError
from resqu._progress import announce
from resqu._strategy import Strategy, check_engine, read_source, wants_bdd
from resqu._verdict import Validation
from resqu.circuit._aiger import aiger_bytes, check_layout, read_aiger
from resqu.circuit._circuit import Circuit
from resqu.formula._formula import Formula
from resqu.formula._qdimacs import read_formula
from resqu.proof._proof import Proof
from resqu.proof._summary import ProofSummary
from resqu.solvers._choice import choose_solver, solve
from resqu.system._input import Input
from resqu.system._limits import run_limited
from resqu.system._output import Outputs, check_outputs
from resqu.validation._validate import check_sat, validate

if TYPE_CHECKING:
    from resqu._certificates import Certificate
    from resqu.system._input import Path

_LEAST_SECONDS_TO_CONFIRM = 30.0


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
    seconds: Mapping[str, float]
    """The wall time of the stages that ran: read, solve, extract, validate, optimize and write."""
    notes: tuple[str, ...] = ()


def certify(
    formula: Path | Formula,
    *,
    proof: Path | Proof | None = None,
    solver: str = "auto",
    outputs: Path | Iterable[Path] = (),
    layout: str = "named",
    variables: Iterable[int | range] | None = None,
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
    paths = output_paths(outputs)
    check_layout(layout)
    check_engine(engine, shallow)
    check_sat(sat)
    check_outputs([*paths, log], [formula, proof])
    job = _Job(layout, sat)
    chosen = choose_solver(solver, has_proof=proof is not None, wants_log=log is not None, note=job.note)
    with job.stage("read"):
        formula = read_formula(formula)
    with ExitStack() as stack:
        log_file: BinaryIO | None = None if log is None else stack.enter_context(Outputs()).open(log)
        if proof is None:
            assert chosen is not None
            with job.stage("solve"):
                source = solve(formula, chosen, long_distance=long_distance, log=log_file)
        else:
            with job.stage("extract"):
                source = read_source(proof, formula)
        strategy = Strategy(source, formula, engine, shallow)
        certificate, verdict = job.validated(strategy, formula, paths)
        if optimize:
            certificate, verdict = job.optimized(strategy, formula, budget, paths) or (certificate, verdict)
        with job.stage("write"):
            strategy.write(certificate, paths, layout, variables)
    return Certification(
        answer=strategy.answer,
        certificate=certificate,
        validation=verdict,
        solver=chosen,
        proof=strategy.proof._summary if strategy.proof else None,
        seconds=job.seconds,
        notes=(*job.notes, *verdict.notes),
    )


class _Job:
    """The stages after solving, with their times and notes."""

    def __init__(self, layout: str, sat: str | None) -> None:
        self.layout = layout
        self.sat = sat
        self.seconds: dict[str, float] = {}
        self.notes: list[str] = []

    def note(self, text: str) -> None:
        self.notes.append(text)
        announce(text)

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.seconds[name] = self.seconds.get(name, 0.0) + time.perf_counter() - start

    def validated(
        self, strategy: Strategy, formula: Formula, paths: list[str]
    ) -> tuple[Certificate, Validation]:
        """Validates each form that will be written, and gives the main one."""
        if strategy.proof is None or wants_bdd(paths):
            with self.stage("extract"):
                bdd = strategy.bdd()
            with self.stage("validate"):
                verdict = _required(validate(formula, bdd))
            if strategy.proof is None and self.sat is None:
                return bdd, verdict
        with self.stage("extract"):
            circuit = strategy.circuit()
        with self.stage("validate"):
            written = self.as_written(circuit, paths)
            return circuit, _required(validate(formula, written, proof=strategy.proof, sat=self.sat))

    def optimized(
        self, strategy: Strategy, formula: Formula, budget: float, paths: list[str]
    ) -> tuple[Circuit, Validation] | None:
        """The optimised circuit, if SAT search confirms it in time: no proof fits it any more."""
        with self.stage("optimize"):
            circuit, notes = strategy.optimized(budget)
        self.notes += notes
        if strategy.proof is not None and circuit is strategy.circuit():
            return None
        timeout = max(budget, _LEAST_SECONDS_TO_CONFIRM)
        with self.stage("validate"):
            written = self.as_written(circuit, paths)
            try:
                verdict = run_limited(lambda: validate(formula, written, sat=self.sat), timeout=timeout)
            except LimitError as error:
                self.note(f"the optimised circuit is dropped, as it could not be validated: {error}")
                return None
        return circuit, _required(verdict)

    def as_written(self, circuit: Circuit, paths: list[str]) -> Circuit:
        """The circuit as it reads back from the first AIGER output, so that the writer is checked too."""
        formats = [extension for extension in map(format_of, paths) if extension in (".aig", ".aag")]
        if not formats:
            return circuit
        data = aiger_bytes(circuit, binary=formats[0] == ".aig", layout=self.layout)
        return read_aiger(Input("the certificate", data))


def _required(verdict: Validation) -> Validation:
    if not verdict:
        raise CertificateError(f"the strategy does not win, so nothing is written: {verdict.reason}")
    return verdict
