"""Optimisation within a time budget.

The search runs in a child process, which saves each validated circuit and is killed at the deadline. So the
budget holds whatever a SAT solver or ABC is doing then.
"""

import pickle
import time
from pathlib import Path

from resqu.optimization.incumbent import Best, Incumbent, Task
from resqu.optimization.schedule import Schedule
from resqu.system.errors import InputError, InternalError, LimitError
from resqu.system.ledger import during
from resqu.system.limits import run_limited, spare_limits
from resqu.system.tools import scratch_directory


def shrink(task: Task, budget: float) -> Best:
    """The smallest circuit with the same ports that can be found and validated in `budget` seconds.

    It stops short of the limits of the whole run, so that there is room left to write the result.
    """
    if not budget >= 0:
        raise InputError(f"the budget for optimisation is a number of seconds, not {budget:g}")
    if not task.circuit.gates:
        return Best()
    spare = spare_limits()
    deadline = time.monotonic() + min(budget, spare.seconds)
    cut_short = (
        f"the budget of {budget:g} s ran out" if budget <= spare.seconds else "the time limit was near"
    )
    with during("optimising the circuit"), scratch_directory() as directory:
        saved = Path(directory, "best")

        def save(best: Best) -> None:
            draft = Path(directory, "draft")
            draft.write_bytes(pickle.dumps(best))
            draft.replace(saved)

        def search() -> bool:
            return Schedule(Incumbent(task, deadline, save)).run()

        try:
            finished = run_limited(search, timeout=deadline - time.monotonic(), memory=spare.memory)
        except LimitError as error:
            finished = False
            cut_short = {"time": cut_short, "memory": "memory ran short"}.get(error.resource, str(error))
        except (InternalError, OSError) as error:
            finished, cut_short = False, str(error)
        best: Best = pickle.loads(saved.read_bytes()) if saved.exists() else Best()
    late = () if finished else (f"{cut_short}; this is the smallest circuit proved by then",)
    return best._replace(notes=best.notes + late)
