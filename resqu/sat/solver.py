"""An incremental SAT solver of python-sat's, with budgets that count work and a Ctrl-C that works.

It calls python-sat's extension module itself. The classes around that take longer to import than a small
formula takes to solve, and do not notice when a proof is cut short.
"""

import os
import signal
import time
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, partial
from typing import Any

import pysolvers

from resqu import tuning
from resqu.system.errors import InputError, LimitError
from resqu.system.input import unnamed_file
from resqu.system.threads import is_main_thread

SAT_SOLVERS = {"minisat": "minisat22", "glucose": "glucose41", "cadical": "cadical195"}
"""What python-sat calls each."""


class OutOfTime(Exception):
    """The seconds of `briefly` have passed."""


_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


@contextmanager
def briefly(seconds: float) -> Iterator[None]:
    """Every solver within the block raises `OutOfTime` after these seconds of CPU time, in this process."""
    token = _deadline.set(time.thread_time() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


def check_sat(name: str | None) -> None:
    if name is not None and name not in SAT_SOLVERS:
        raise InputError(f"the SAT solver is one of {', '.join(SAT_SOLVERS)}, not {name!r}")


@cache
def _function(solver: str, name: str) -> Any:
    return getattr(pysolvers, f"{SAT_SOLVERS[solver]}_{name}")


class Sat:
    """Literals are those of DIMACS. The first `variables` are the caller's, and `fresh` gives others."""

    def __init__(self, name: str = "minisat", variables: int = 0, *, proof: bool = False) -> None:
        self.variables = variables
        self._name, self._is_cadical = name, name == "cadical"
        self._assumptions: list[int] = []
        self._has_model: bool | None = None
        self._file = unnamed_file() if proof else None
        self._solver, self._delete = _function(name, "new")(), _function(name, "del")
        self._stream = self._call("tracepr", self._file) if self._file else None
        self.add = partial(_function(name, "add_cl"), self._solver)
        """Takes a clause."""

    def __del__(self) -> None:
        if hasattr(self, "_delete"):
            self._delete(self._solver, *([self._file] if self._is_cadical else []))
        if file := getattr(self, "_file", None):
            file.close()

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def add_all(self, clauses: Iterable[Sequence[int]]) -> None:
        deque(map(self.add, clauses), maxlen=0)

    def add_exactly_one(self, literals: Sequence[int]) -> None:
        from pysat.card import CardEnc, EncType

        encoding = CardEnc.equals(literals, top_id=self.variables, encoding=EncType.seqcounter)
        self.variables = max(self.variables, encoding.nv)
        self.add_all(encoding.clauses)

    def solve(
        self, assumptions: Iterable[int] = (), *, conflicts: int = 0, propagations: int = 0
    ) -> bool | None:
        """Whether there is a model; None if a budget ran out first. CaDiCaL counts only conflicts."""
        if (deadline := _deadline.get()) is None:
            return self._search(assumptions, conflicts, propagations)
        assumptions = list(assumptions)
        while time.thread_time() < deadline:
            answer = self._search(assumptions, conflicts or tuning.CONFLICTS_PER_GLANCE, propagations)
            if answer is not None or conflicts or propagations:
                return answer
        raise OutOfTime

    def _search(self, assumptions: Iterable[int], conflicts: int, propagations: int) -> bool | None:
        if conflicts:
            self._call("cbudget", conflicts)
        if propagations:
            self._call("pbudget", propagations)
        # Glucose opens a decision level for each assumption, and has room for one level for each variable.
        self._assumptions = list(dict.fromkeys(assumptions))
        arguments = self._assumptions, int(is_main_thread())  # only that may catch Ctrl-C
        try:
            if not conflicts and not propagations:
                self._has_model = self._call("solve", *arguments)
            elif self._is_cadical:
                self._has_model = {1: True, -1: False}.get(self._call("solve_lim", *arguments))
            else:
                self._has_model = self._call("solve_lim", *arguments, 0)
        except pysolvers.error:
            # python-sat leaves its handler of SIGINT by a long jump, so it stays on, and the signal blocked.
            signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT))
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
            raise KeyboardInterrupt from None
        return self._has_model

    def model(self) -> list[int]:
        """A literal of each variable in turn, as far as the solver has met them."""
        return (self._has_model and self._call("model")) or []

    def core(self) -> list[int]:
        """Assumptions that leave no model."""
        further = [self._assumptions] if self._is_cadical else []
        return (self._has_model is False and self._call("core", *further)) or []

    def proof(self) -> bytes:
        """The DRUP proof since the last call of this, from a Glucose that was made with `proof`."""
        assert self._file is not None
        if self._stream is not None:
            pysolvers.flushpr(self._stream)
        descriptor = self._file.fileno()
        try:
            os.write(descriptor, b"\n")  # the solver ignores a failed write, and this one fails likewise
        except OSError as error:
            problem = f"no room for the SAT solver's proof ({error.strerror})"
            raise LimitError(f"{problem}; point TMPDIR at a larger disk", "disk") from None
        with open(descriptor, "r+b", buffering=0, closefd=False) as file:
            file.seek(0)
            text = file.readall()
            file.truncate(file.seek(0))
        return text[:-1]

    def prefer(self, literals: Sequence[int]) -> None:
        """Makes the search try these values first."""
        self._call("setphases", literals)

    @property
    def propagations(self) -> int:
        """The work done so far."""
        return int(self._call("acc_stats")["propagations"])

    def _call(self, name: str, *arguments: object) -> Any:
        return _function(self._name, name)(self._solver, *arguments)
