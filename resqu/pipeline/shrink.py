"""The stage that makes a validated strategy smaller in passing, as `solve` and `synthesize` do."""

import math
import time

from resqu.circuit.circuit import Circuit
from resqu.optimization.quick import shrink_quickly
from resqu.pipeline.check import chain_checked
from resqu.pipeline.plan import Clock, Plan
from resqu.strategy.strategy import Strategy
from resqu.strategy.verdict import Validation
from resqu.system.errors import CertificateError, InternalError, LimitError
from resqu.system.limits import present_limits, run_limited
from resqu.system.progress import announce

_SHARE_OF_THE_REST = 1 / 3
_LEAST_SECONDS = 1.0


def shrunk(strategy: Strategy, verdict: Validation, plan: Plan, clock: Clock) -> tuple[Strategy, Validation]:
    """Where time counts, it runs in a process of its own, so that it cannot cost the result."""
    solving = sum(clock.seconds.values()) if plan.shrink == "by time" else None

    def attempt() -> tuple[Circuit, Validation]:
        assert strategy.formula is not None
        chain = shrink_quickly(
            strategy.circuit, strategy.formula, solving, from_proof=verdict.method == "proof"
        )
        return chain.end, chain_checked(chain, strategy, verdict, plan)

    allowed = _SHARE_OF_THE_REST * (present_limits().deadline - time.monotonic())
    if solving is not None:
        allowed = min(allowed, _LEAST_SECONDS + solving / 2)
    try:
        with clock.stage("optimize"):
            circuit, confirmed = attempt() if math.isinf(allowed) else run_limited(attempt, timeout=allowed)
    except LimitError:
        return strategy, verdict
    except (CertificateError, InternalError) as error:
        announce(f"the smaller circuit is dropped: {error}")
        return strategy, verdict
    return strategy.with_circuit(circuit), confirmed
