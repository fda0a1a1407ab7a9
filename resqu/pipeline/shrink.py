"""The stage that makes a validated circuit smaller in passing, as `solve` and `synthesize` do."""

import math
from functools import partial
from typing import TYPE_CHECKING

from resqu import tuning
from resqu.bdd.certificate import as_circuit
from resqu.pipeline.plan import Plan
from resqu.system.clock import seconds_so_far, stage
from resqu.system.deferred import deferred
from resqu.system.errors import CertificateError, InternalError, LimitError
from resqu.system.limits import run_limited, spare_limits
from resqu.system.progress import announce
from resqu.validation.verdict import Outcome, Verdict

if TYPE_CHECKING:
    from resqu.optimization import quick
else:
    (quick,) = deferred("resqu.optimization", "quick")


def shrunk(verdict: Outcome, plan: Plan) -> Verdict:
    """Where time counts, a large circuit gets a process of its own, so that it cannot cost the result."""
    assert isinstance(verdict, Verdict)
    if not (gates := as_circuit(verdict.certificate).gates):
        return verdict
    solving = seconds_so_far() if plan.shrink == "by time" else None
    attempt, spare = partial(quick.shrink_quickly, verdict, solving), spare_limits()
    seconds = min(spare.seconds / 2, math.inf if solving is None else tuning.SHRINK_GRACE + solving / 2)
    try:
        with stage("optimize"):
            is_brief = gates <= tuning.EASY_SHRINKING and verdict.report.method != "proof"
            is_unlimited = is_brief or (math.isinf(seconds) and spare.memory is None)
            smaller = (
                attempt() if is_unlimited else run_limited(attempt, timeout=seconds, memory=spare.memory)
            )
    except LimitError:
        return verdict
    except (CertificateError, InternalError) as error:
        announce(f"the smaller circuit is dropped: {error}")
        return verdict
    return smaller if smaller.proves(verdict.claim._replace(certificate=smaller.certificate)) else verdict
