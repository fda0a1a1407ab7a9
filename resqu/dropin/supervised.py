"""Any formula that is not easy: the pipeline, under a supervisor."""

import gc
import sys

from resqu.cli.console import Console
from resqu.cli.runner import run_command
from resqu.dropin.answers import say
from resqu.dropin.request import Request
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.pipeline import run as pipeline
from resqu.pipeline.certify import from_solver
from resqu.pipeline.plan import Plan
from resqu.solvers.options import SolverOptions, attempt
from resqu.system.errors import LimitError
from resqu.system.input import Input
from resqu.system.limits import explained


def run(request: Request, source: str | Input | Formula) -> int:
    """A `Formula` has had its brief attempt, unless a circuit is wanted."""

    def work() -> int:
        wants_circuit = request.style == "aiger"
        plan = Plan(
            source=from_solver("portfolio", SolverOptions()),
            formula=(formula := read_formula(source)),
            outputs=["-"] if wants_circuit else [],
            layout="quabs",
            shrink="by time" if wants_circuit else "no",
        )
        return say(request.style, formula, pipeline.run(plan).verdict)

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
