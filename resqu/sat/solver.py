"""An incremental SAT solver of python-sat's, with budgets that count work and a Ctrl-C that works."""

import signal
from collections.abc import Iterable, Sequence

from resqu.system.deferred import Deferred
from resqu.system.errors import InputError

pysat_card, pysat_solvers, pysolvers = map(Deferred, ("pysat.card", "pysat.solvers", "pysolvers"))

SAT_SOLVERS = {"minisat": "Minisat22", "glucose": "Glucose4", "cadical": "Cadical195"}
"""python-sat's class for each."""


def check_sat(name: str | None) -> None:
    if name is not None and name not in SAT_SOLVERS:
        raise InputError(f"the SAT solver is one of {', '.join(SAT_SOLVERS)}, not {name!r}")


class Sat:
    """Literals are those of DIMACS. The first `variables` are the caller's, and `fresh` gives others."""

    def __init__(self, name: str = "minisat", variables: int = 0, *, proof: bool = False) -> None:
        make = getattr(pysat_solvers, SAT_SOLVERS[name])
        self._solver = make(with_proof=True) if proof else make()
        self.variables = variables

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def add(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def add_all(self, clauses: Iterable[Sequence[int]]) -> None:
        self._solver.append_formula(clauses)

    def add_exactly_one(self, literals: Sequence[int]) -> None:
        encoding = pysat_card.CardEnc.equals(
            literals, top_id=self.variables, encoding=pysat_card.EncType.seqcounter
        )
        self.variables = max(self.variables, encoding.nv)
        self.add_all(encoding.clauses)

    def solve(
        self, assumptions: Iterable[int] = (), *, conflicts: int = 0, propagations: int = 0
    ) -> bool | None:
        """Whether there is a model; None if a budget ran out first. CaDiCaL counts only conflicts."""
        if conflicts:
            self._solver.conf_budget(conflicts)
        if propagations:
            self._solver.prop_budget(propagations)
        search = self._solver.solve_limited if conflicts or propagations else self._solver.solve
        try:
            satisfiable: bool | None = search(list(assumptions))
        except pysolvers.error:
            # python-sat leaves its handler of SIGINT by a long jump, so it stays on, and the signal blocked.
            signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT))
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
            raise KeyboardInterrupt from None
        return satisfiable

    def model(self) -> list[int]:
        """A literal of each variable in turn, as far as the solver has met them."""
        return self._solver.get_model() or []

    def core(self) -> list[int]:
        """Assumptions that leave no model."""
        return self._solver.get_core() or []

    def proof(self) -> bytes:
        """The DRUP proof so far, of a Glucose that was made with `proof`."""
        return "\n".join(self._solver.get_proof()).encode()

    def prefer(self, literals: Sequence[int]) -> None:
        """Makes the search try these values first."""
        self._solver.set_phases(literals)

    @property
    def propagations(self) -> int:
        """The work done so far."""
        return int(self._solver.accum_stats()["propagations"])
