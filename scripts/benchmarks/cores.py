"""Simulates `solve` on a machine with more cores than this one.

Each member of the portfolio runs alone, with its validation. Given a core for each, the quickest wins, so a
member is stopped once it cannot. A variant is charged for the time before it joins.
"""

import argparse
import statistics
import time
from pathlib import Path

import resqu
from benchmarks.tables import Table
from resqu import tuning
from resqu.solvers import portfolio
from resqu.solvers.options import SolverOptions


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formulas", type=Path, nargs="+")
    parser.add_argument("--cores", type=int, default=16, help="default: 16")
    parser.add_argument("--timeout", type=float, default=300, help="seconds for a member (default: 300)")
    arguments = parser.parse_args()
    columns = ["formula", "fixed members s", "with variants s", "speed-up"]
    table, gains = Table(f"{arguments.cores} cores, simulated", "Wall time.", columns), []
    for path in arguments.formulas:
        fixed, varied = _best_times(resqu.read_formula(path), arguments.cores, arguments.timeout)
        table.add(path.name, fixed, varied, fixed / varied)
        gains.append(fixed / varied)
    print(f"\nGeometric mean of the speed-up: {statistics.geometric_mean(gains):.3g}")


def _best_times(formula, cores, limit):
    options = SolverOptions(simplify=True)
    members = list(portfolio.members_for(formula, options))
    for member in sorted(members, key=lambda member: -member.later_share):
        limit = _seconds(member, limit)
    fixed = limit
    for seed in range(cores - len(members)):
        if (wait := tuning.SPARES_WAIT + seed * tuning.TURN_SECONDS) < limit:
            limit = wait + _seconds(portfolio.variant(formula, options, seed), limit - wait)
    return fixed, limit


def _seconds(member, limit):
    """At most `limit`, which is also the time of a member that fails."""
    start = time.monotonic()
    try:
        resqu.run_limited(member.work, timeout=limit)
    except resqu.ResquError:
        return limit
    return min(time.monotonic() - start, limit)
