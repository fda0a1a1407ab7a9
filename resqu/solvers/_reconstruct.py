"""The reconstructor: turns the file of an inference log into a certificate, and checks the certificate."""

from __future__ import annotations

import re
from itertools import islice

from resqu._errors import ProofError
from resqu.bases._work import finish
from resqu.bdd._certificate import BddCertificate
from resqu.bdd._check import check_bdd
from resqu.bdd._manager import growing
from resqu.formula._formula import Formula
from resqu.formula._prefix import Prefix
from resqu.solvers._model import model_of
from resqu.solvers._qlog import LogFile
from resqu.system._input import Input

_SKIZZO = re.compile(rb"\s*#\s*(skizzo\s+log|\d+:\s*[gs]_[a-z]+)", re.IGNORECASE)
_LINES_SEARCHED = 50
_HINT = "BDDs can grow exponentially, even from a short log"


def refuse_skizzo_log(source: Input) -> None:
    """Raises `InputError` if `source` starts like a log that sKizzo wrote."""
    for number, line in islice(source.lines(), _LINES_SEARCHED):
        if _SKIZZO.match(line):
            raise source.error(
                number,
                "this is a log of sKizzo, whose format is published only in excerpts, so resqu cannot read "
                "it. Solve the formula again: resqu certify FORMULA --solver symbolic --log LOG",
            )


def reconstruct(log: Input, formula: Formula | None = None) -> BddCertificate:
    """The certificate that `log` describes, checked against the formula that the log holds.

    Raises `ProofError` if the certificate does not win, or if the log's formula is not `formula`.
    """
    refuse_skizzo_log(log)
    file = LogFile(log)
    if formula is not None and (difference := _difference(file, formula)):
        line, what = difference
        raise ProofError(f"{log.name}:{line}: this is not a log of {formula._name}: {what}")
    with growing("reconstructing the model", _HINT):
        certificate = finish(model_of(file.log), "reconstructing")
    if not (verdict := check_bdd(file.log.formula, certificate)):
        line = file.answer_line if verdict.clause is None else file.clause_lines[verdict.clause]
        raise ProofError(f"{log.name}:{line}: the log's entries give no winning strategy: {verdict.reason}")
    return certificate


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
