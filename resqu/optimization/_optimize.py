"""Optimisation within a time budget.

The search runs in a child process, which saves each proved circuit and is killed at the deadline. So the
budget holds whatever a SAT solver or ABC is doing then.
"""

from __future__ import annotations

import pickle
import time
from pathlib import Path

from resqu._errors import InputError, LimitError
from resqu.circuit._circuit import Circuit
from resqu.circuit._rfao import Rfao
from resqu.formula._formula import Formula
from resqu.optimization._referee import Referee
from resqu.optimization._result import Optimization
from resqu.optimization._search import Search
from resqu.system._ledger import during
from resqu.system._limits import run_limited
from resqu.system._tools import scratch_directory


def optimize(
    circuit: Circuit, formula: Formula | None = None, *, rfao: Rfao | None = None, budget: float = 30.0
) -> Optimization:
    """The smallest circuit with the same ports that can be found and proved in `budget` seconds.

    With `formula`, the functions may change as long as the strategy wins; `rfao` holds the arrays that
    `circuit` was extracted from. Otherwise, or if `circuit` is partial or seen to lose, the result is
    equivalent to it. If nothing better is found, the result holds `circuit` itself.
    """
    if not budget >= 0:
        raise InputError(f"the budget for optimisation is a number of seconds, not {budget:g}")
    if not circuit.gates:
        return Optimization(circuit)
    deadline = time.monotonic() + budget
    with during("optimising the circuit"), scratch_directory() as directory:
        saved = Path(directory, "best")

        def save(state: Optimization) -> None:
            draft = Path(directory, "draft")
            draft.write_bytes(
                pickle.dumps((None if state.circuit is circuit else state.circuit, state.notes, state.wins))
            )
            draft.replace(saved)

        def search() -> bool:
            return Search(Referee(circuit, formula, deadline, save), rfao).run()

        cut_short = f"the budget of {budget:g} s ran out"
        try:
            finished = run_limited(search, timeout=deadline - time.monotonic())
        except LimitError as error:
            finished = False
            cut_short = cut_short if error.resource == "time" else str(error)
        best, notes, wins = pickle.loads(saved.read_bytes()) if saved.exists() else (None, (), False)
    if not finished:
        notes += (f"{cut_short}; this is the smallest circuit proved by then",)
    return Optimization(best or circuit, notes, wins)
