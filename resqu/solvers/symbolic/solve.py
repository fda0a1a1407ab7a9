"""The symbolic solver: Benedetti's rules first, and two other methods in turns with them if they stall.

Each method ends in an inference log, and the certificate is always reconstructed from the log.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import BinaryIO

from resqu import tuning
from resqu.bdd.certificate import BddCertificate
from resqu.bdd.manager import TooManyVariables, growing
from resqu.formula.formula import Formula
from resqu.solvers.options import SolverOptions
from resqu.solvers.symbolic.buckets import by_elimination
from resqu.solvers.symbolic.clausal import by_abstraction
from resqu.solvers.symbolic.log import Log
from resqu.solvers.symbolic.model import model_of
from resqu.solvers.symbolic.qlog import qlog_text
from resqu.solvers.symbolic.rules import by_rules
from resqu.strategy.strategy import Strategy
from resqu.system.progress import progress
from resqu.system.work import Work

METHODS: dict[str, Callable[[Formula], Work[Log]]] = {
    "rules": by_rules,
    "abstraction": by_abstraction,
    "elimination": by_elimination,
}
_HINT = "Some formulas are beyond it; DepQBF (--solver depqbf) may do better"


@dataclass
class _Attempt:
    method: str
    work: Work[tuple[Log, BddCertificate]]
    done: int


def solve(formula: Formula, options: SolverOptions) -> Strategy:
    return Strategy(solve_symbolic(formula, options.log))


def solve_symbolic(formula: Formula, log: BinaryIO | None = None) -> BddCertificate:
    """The winner's strategy, whichever player that is. The inference log goes to `log`."""
    with growing("solving symbolically", _HINT):
        method, inferences, certificate = _race(formula)
    if log is not None:
        log.write(qlog_text(inferences, f"method: {method}").encode())
    return certificate


def _certify(method: str, formula: Formula, decided: set[str]) -> Work[tuple[Log, BddCertificate]]:
    log = yield from METHODS[method](formula)
    decided.add(method)
    return log, (yield from model_of(log))


def _race(formula: Formula) -> tuple[str, Log, BddCertificate]:
    """Gives each turn to the method that has done the least, until one has a certificate.

    Where the variables are too many for both methods on BDDs, a certificate will hardly fit either, unless
    it is simple. Abstraction then has only a few passes over the matrix to decide it.
    """
    decided: set[str] = set()
    attempts = [_Attempt(method, _certify(method, formula, decided), 0) for method in METHODS]
    attempts[0].done = -tuning.RULES_HEAD_START
    refusal = None
    last_chance = tuning.RULES_HEAD_START + tuning.LAST_CHANCE * sum(map(len, formula.clauses))
    while True:
        attempt = min(attempts, key=lambda attempt: attempt.done)
        until = attempt.done + tuning.SYMBOLIC_TURN
        try:
            while attempt.done < until:
                attempt.done += next(attempt.work)
        except StopIteration as stop:
            log, certificate = stop.value
            return attempt.method, log, certificate
        except TooManyVariables as error:
            attempts.remove(attempt)
            refusal = error
        hopeful = (a.method != "abstraction" or a.method in decided or a.done < last_chance for a in attempts)
        if refusal and not any(hopeful):
            raise refusal
        progress("solving", tuning.RULES_HEAD_START + sum(attempt.done for attempt in attempts))
