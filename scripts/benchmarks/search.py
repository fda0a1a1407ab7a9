"""Times `resqu validate` without a trace on other tools' certificates, beside another release of resqu."""

import argparse
import statistics
import sys
from pathlib import Path

from benchmarks.processes import Job, measure
from benchmarks.tables import Table


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="each NAME.aig in it is a certificate for NAME.qdimacs")
    parser.add_argument("--baseline", required=True, help="the other release's command")
    parser.add_argument("--timeout", type=float, default=20, help="a run that takes longer counts twice that")
    parser.add_argument("--least", type=float, default=1, help="leave out what takes the baseline less")
    arguments = parser.parse_args()
    columns = ["certificate", "baseline s", "resqu s", "baseline / resqu"]
    table = Table("Validation by SAT search", f"A dash is over {arguments.timeout:g} s.", columns)
    ratios, finished = [], [0, 0]
    for certificate in sorted(arguments.folder.glob("*.aig")):
        words = ["validate", certificate.with_suffix(".qdimacs"), certificate]
        theirs = _seconds([arguments.baseline, *words], arguments.timeout)
        if theirs is None or theirs > arguments.least:
            times = theirs, _seconds([sys.executable, "-P", "-m", "resqu", *words], arguments.timeout)
            finished = [count + (seconds is not None) for count, seconds in zip(finished, times, strict=True)]
            theirs, ours = (2 * arguments.timeout if seconds is None else seconds for seconds in times)
            ratios.append(theirs / ours)
            table.add(certificate.stem, *times, ratios[-1])
    if ratios:
        print(f"\nOf {len(ratios)}: the baseline {finished[0]}, resqu {finished[1]}.", end=" ")
        print(
            f"Geometric mean {statistics.geometric_mean(ratios):.3g}, median {statistics.median(ratios):.3g}"
        )


def _seconds(command, timeout):
    run = measure(Job(command), timeout)
    if run.failure and not run.failure.startswith("not done"):
        sys.exit(f"{command[-1]}: {run.failure}")
    return run.seconds
