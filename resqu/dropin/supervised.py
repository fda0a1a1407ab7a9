"""Any formula that is not easy: the pipeline, under a supervisor."""

import gc
import mmap
import sys
from collections.abc import Iterator

from resqu.cli.console import Console
from resqu.cli.runner import run_command
from resqu.dropin.answers import Answer, answer_of, say, size_for
from resqu.dropin.request import Request
from resqu.formula.formula import Formula, excluding
from resqu.pipeline.run import judged, read, running
from resqu.pipeline.solve import finished
from resqu.pipeline.solving import solved
from resqu.pipeline.write import Delivery
from resqu.solvers.options import SolverOptions, attempt
from resqu.system import ledger
from resqu.system.errors import LimitError
from resqu.system.input import Input
from resqu.system.limits import explained
from resqu.validation.claims import Wins
from resqu.validation.verdict import Verdict


def run(request: Request, source: str | Input | Formula) -> int:
    """A `Formula` has had its brief attempt."""
    style, size = request.style, mmap.mmap(-1, 64)  # shared, so that the size outlives work that is stopped

    def work() -> int:
        wants_circuit = style == "circuit"
        with running(Delivery(["-"] if wants_circuit else [], "quabs"), reads=[source]) as pipeline:
            claim = Wins(read(source))
            size.write((counts := size_for(style, claim.formula)).encode())
            verdict = finished(
                _decided(claim), budget=None, shrink=wants_circuit, shallow=False, by_time=True
            )
            pipeline.deliver(claim, [verdict])
            verdicts = list(_all_moves(verdict)) if style == "qfun all moves" else [verdict]
        ledger.note_written()  # or "unknown" could follow the answer
        return say(style, answer_of(verdicts, counts))

    attempt.set("portfolio" if isinstance(source, Formula) else "both")
    gc.freeze()
    gc.enable()
    memory = None if request.megabytes is None else int(request.megabytes * 2**20)
    status = run_command(work, Console(verbosity=-1), request.seconds, memory)
    if status != LimitError.exit_status:
        return status
    return say(style, Answer(size=size[:].rstrip(b"\0").decode() or "0 0"))


def _decided(claim: Wins) -> Verdict:
    return judged(claim, solved(claim, "portfolio", SolverOptions()))


def _all_moves(verdict: Verdict) -> Iterator[Verdict]:
    """This verdict, and one for each further winning move. That none is left is validated too."""
    yield verdict
    while verdict.first_move:
        verdict = _decided(Wins(excluding(verdict.formula, verdict.first_move)))
        if verdict.first_move:
            yield verdict


def report(error: Exception) -> int:
    failure = explained(error)
    print(f"resqu: {failure}", file=sys.stderr, flush=True)
    return failure.exit_status
