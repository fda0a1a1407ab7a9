"""Optimisation within a time budget.

The search runs in a child process, which saves each proved circuit and is killed at the deadline. So the
budget holds whatever a SAT solver or ABC is doing then.
"""

import pickle
import time
from collections.abc import Callable
from pathlib import Path

from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.optimization.incumbent import MOST_GATES, Incumbent
from resqu.optimization.result import Optimization
from resqu.optimization.search import Search
from resqu.strategy.rfao import Rfao
from resqu.system.errors import InputError, InternalError, LimitError
from resqu.system.ledger import during
from resqu.system.limits import run_limited
from resqu.system.tools import scratch_directory


def shrink(
    circuit: Circuit, formula: Formula | None, arrays: Callable[[], Rfao | None], budget: float
) -> Optimization:
    """The smallest circuit with the same ports that can be found and proved in `budget` seconds.

    With `formula`, the functions may change as long as the strategy wins; `arrays` gives those that
    `circuit` was extracted from. Otherwise, or if `circuit` is partial or seen to lose, the result is
    equivalent to it. If nothing better is found, the result holds `circuit` itself.
    """
    if not budget >= 0:
        raise InputError(f"the budget for optimisation is a number of seconds, not {budget:g}")
    if not circuit.gates:
        return Optimization(circuit)
    rfao = arrays() if formula is not None and circuit.gates <= MOST_GATES else None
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
            return Search(Incumbent(circuit, formula, deadline, save), rfao).run()

        cut_short = f"the budget of {budget:g} s ran out"
        try:
            finished = run_limited(search, timeout=deadline - time.monotonic())
        except InternalError as error:
            finished, cut_short = False, str(error)
        except LimitError as error:
            finished = False
            cut_short = cut_short if error.resource == "time" else str(error)
        best, notes, wins = pickle.loads(saved.read_bytes()) if saved.exists() else (None, (), False)
    if not finished:
        notes += (f"{cut_short}; this is the smallest circuit proved by then",)
    return Optimization(best or circuit, notes, wins)
