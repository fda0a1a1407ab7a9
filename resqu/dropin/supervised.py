"""Any formula that is not easy: the pipeline, under a supervisor."""

import gc
import sys

from resqu.cli.console import Console
from resqu.cli.runner import run_command
from resqu.dropin.answers import say
from resqu.dropin.request import Request
from resqu.formula.formula import Formula
from resqu.pipeline.run import judged, read, running
from resqu.pipeline.solve import finished
from resqu.pipeline.solving import solved
from resqu.pipeline.write import Delivery
from resqu.solvers.options import SolverOptions, attempt
from resqu.system.errors import LimitError
from resqu.system.input import Input
from resqu.system.limits import explained
from resqu.validation.claims import Wins


def run(request: Request, source: str | Input | Formula) -> int:
    """A `Formula` has had its brief attempt, unless a circuit is wanted."""

    def work() -> int:
        wants_circuit = request.style == "aiger"
        with running(Delivery(["-"] if wants_circuit else [], "quabs"), reads=[source]) as pipeline:
            claim = Wins(read(source))
            verdict = judged(claim, solved(claim, "portfolio", SolverOptions()))
            verdict = finished(verdict, budget=None, shrink=wants_circuit, by_time=True)
            pipeline.deliver(claim, [verdict])
        return say(request.style, claim.formula, verdict)

    attempt.set("portfolio" if isinstance(source, Formula) and request.style != "aiger" else "both")
    gc.freeze()
    gc.enable()
    memory = None if request.megabytes is None else int(request.megabytes * 2**20)
    if (
        status := run_command(work, Console(verbosity=-1), request.seconds, memory)
    ) != LimitError.exit_status:
        return status
    return say(request.style, source if isinstance(source, Formula) else None, None)


def report(error: Exception) -> int:
    failure = explained(error)
    print(f"resqu: {failure}", file=sys.stderr, flush=True)
    return failure.exit_status
