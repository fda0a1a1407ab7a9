"""Optimisation within a time budget.

The search runs in a child process, which saves each proved circuit and is killed at the deadline. So the
budget holds whatever a SAT solver or ABC is doing then.
"""

import pickle
import time
from pathlib import Path

from resqu.circuit.circuit import Circuit
from resqu.optimization.incumbent import MOST_GATES, Incumbent, Outcome, Terms
from resqu.optimization.search import Search
from resqu.strategy.chain import Chain
from resqu.system.errors import InputError, InternalError, LimitError
from resqu.system.ledger import during
from resqu.system.limits import run_limited
from resqu.system.tools import scratch_directory


def shrink(circuit: Circuit, terms: Terms, budget: float) -> Outcome:
    """A chain to the smallest circuit with the same ports that can be found and proved in `budget` seconds.

    Without a formula, or if `circuit` is partial or seen to lose, the result is equivalent to it. If nothing
    better is found, the chain ends in `circuit` itself.
    """
    if not budget >= 0:
        raise InputError(f"the budget for optimisation is a number of seconds, not {budget:g}")
    unchanged = Outcome(Chain(circuit, circuit))
    if not circuit.gates:
        return unchanged
    rfao = terms.arrays() if terms.formula is not None and circuit.gates <= MOST_GATES else None
    deadline = time.monotonic() + budget
    with during("optimising the circuit"), scratch_directory() as directory:
        saved = Path(directory, "best")

        def save(state: Outcome) -> None:
            draft = Path(directory, "draft")
            draft.write_bytes(pickle.dumps(state))
            draft.replace(saved)

        def search() -> bool:
            return Search(Incumbent(circuit, terms, deadline, save), rfao).run()

        cut_short = f"the budget of {budget:g} s ran out"
        try:
            finished = run_limited(search, timeout=deadline - time.monotonic())
        except InternalError as error:
            finished, cut_short = False, str(error)
        except LimitError as error:
            finished = False
            cut_short = cut_short if error.resource == "time" else str(error)
        outcome: Outcome = pickle.loads(saved.read_bytes()) if saved.exists() else unchanged
    if outcome.chain.end == circuit:
        outcome = outcome._replace(chain=unchanged.chain)
    late = () if finished else (f"{cut_short}; this is the smallest circuit proved by then",)
    return outcome._replace(notes=outcome.notes + late)
