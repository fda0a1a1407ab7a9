"""The reconstructor: turns the file of an inference log into a strategy."""

from resqu.bdd.certificate import BddCertificate, certificate_of, load_pairs
from resqu.bdd.manager import Manager, growing
from resqu.extraction.strategy import Extraction
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.solvers.symbolic.log import Log
from resqu.solvers.symbolic.model import model_of
from resqu.solvers.symbolic.qlog import LogFile
from resqu.strategy.strategy import Strategy
from resqu.system.clock import stage
from resqu.system.errors import ProofError
from resqu.system.input import Input
from resqu.system.work import finish
from resqu.validation.bdd import by_bdds
from resqu.validation.claims import Obligation
from resqu.validation.fitting import fitted
from resqu.validation.report import Refuted

_HINT = "BDDs can grow exponentially, even from a short log"


def read_log(log: Input, formula: Formula | None, extraction: Extraction) -> tuple[Strategy, Formula]:
    """The strategy that `log` describes, with its formula: the given one, or else the one that the log holds.

    Nothing checks the entries one by one, so it is validated here, where a loss can be given its line.
    """
    file = LogFile(log)
    if formula is not None and (difference := _difference(file, formula)):
        line, what = difference
        raise ProofError(f"{log.name}:{line}: this is not a log of {formula.name}: {what}")
    played = formula or file.log.formula
    certificate = fitted(_model(file.log, extraction.reordering), played)
    try:
        with stage("validate"):
            verdict = by_bdds(Obligation(played, certificate))
    except Refuted as refuted:
        clause, reason = refuted.report.clause, refuted.report.reason
        lines = dict(zip(map(frozenset, file.log.formula.clauses), file.clause_lines, strict=True))
        line = file.answer_line if clause is None else lines[frozenset(played.clauses[clause])]
        raise ProofError(f"{log.name}:{line}: the log's entries give no winning strategy: {reason}") from None
    return Strategy(certificate, steps=len(file.log.entries), verdict=verdict), played


def _model(log: Log, sifting: bool) -> BddCertificate:
    """Reconstruction starts from the log's order, so without sifting the prefix's order is restored."""
    with growing("reconstructing the model", _HINT):
        certificate = finish(model_of(log), "reconstructing")
        if sifting:
            return certificate
        prefix = log.formula.prefix
        manager = Manager(prefix.sides(log.answer)[1], reordering=False)
        return certificate_of(manager, prefix, log.answer, load_pairs(certificate, manager))


def _difference(file: LogFile, formula: Formula) -> tuple[int, str] | None:
    """A line at which the log's formula differs, and how. The order within blocks and matrix is free."""
    logged = file.log.formula
    for variable in (*logged.prefix.variables, *formula.prefix.variables):
        if _place(logged.prefix, variable) != _place(formula.prefix, variable):
            line = file.block_lines.get(variable, file.answer_line)
            return line, f"the two prefixes differ at variable {variable}"
    clauses = set(map(frozenset, formula.clauses))
    for line, clause in zip(file.clause_lines, logged.clauses, strict=True):
        if frozenset(clause) not in clauses:
            return line, "that has no such clause"
    clauses = set(map(frozenset, logged.clauses))
    for number, clause in enumerate(formula.clauses, 1):
        if frozenset(clause) not in clauses:
            return file.answer_line, f"the log lacks its clause {number}"
    return None


def _place(prefix: Prefix, variable: int) -> tuple[int, bool] | None:
    return (prefix.level(variable), prefix.is_existential(variable)) if variable in prefix else None
