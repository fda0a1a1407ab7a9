"""The stage that makes a validated circuit smaller in passing, as `solve` and `synthesize` do."""

import math
from functools import partial

from resqu import tuning
from resqu.bdd.certificate import as_circuit
from resqu.system.clock import seconds_so_far, stage
from resqu.system.errors import CertificateError, InternalError, LimitError
from resqu.system.limits import run_limited, spare_limits
from resqu.system.progress import announce
from resqu.validation.verdict import Verdict


def shrunk(verdict: Verdict, *, by_time: bool) -> Verdict:
    """The effort is a share of the time so far, or else an amount of work that is the same on every run.

    Where time counts, a large circuit gets a process of its own, so that it cannot cost the result.
    """
    if not (gates := as_circuit(verdict.certificate).gates):
        return verdict
    from resqu.optimization.quick import shrink_quickly

    solving = seconds_so_far() if by_time else None
    attempt, spare = partial(shrink_quickly, verdict, solving), spare_limits()
    seconds = min(spare.seconds / 2, math.inf if solving is None else tuning.SHRINK_GRACE + solving / 2)
    is_brief = gates <= tuning.EASY_SHRINKING and verdict.report.method != "proof"
    is_unlimited = is_brief or (math.isinf(seconds) and spare.memory is None)
    try:
        with stage("optimize"):
            smaller = (
                attempt() if is_unlimited else run_limited(attempt, timeout=seconds, memory=spare.memory)
            )
    except LimitError:
        return verdict
    except (CertificateError, InternalError) as error:
        announce(f"the smaller circuit is dropped: {error}")
        return verdict
    return (
        smaller if smaller.proves(verdict.obligation._replace(certificate=smaller.certificate)) else verdict
    )
