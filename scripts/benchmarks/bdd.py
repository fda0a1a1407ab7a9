"""Takes each formula from its trace to a QBM file and on to AIGER, validates both, and prints a table.

Times are CPU seconds of whole processes. The exit status is 1 if any step fails or runs out of time.
"""

import argparse
import json
import os
import shlex
import statistics
import tempfile
from pathlib import Path

from benchmarks.bench import ROOT
from benchmarks.processes import Job, measure
from benchmarks.tables import Table


class Failed(Exception):
    pass


def parse():
    parser = argparse.ArgumentParser(
        description=__doc__, epilog="example: scripts/benchmark bdd proofs proofs"
    )
    add = parser.add_argument
    add("formulas", metavar="FORMULAS", type=Path, help="a directory of NAME.qdimacs")
    add("traces", metavar="TRACES", type=Path, help="a directory of NAME.qrp")
    add("--timeout", type=float, default=60, help="wall seconds for each step; default: 60")
    add("--checker", type=shlex.split, metavar="COMMAND", help="also run COMMAND FORMULA CERTIFICATE on both")
    add("--resqu", default=ROOT / "scripts" / "resqu", help="the command; default: the checkout's")
    return parser.parse_args()


def round_trip(options, formula, scratch):
    """The figures of one row."""
    qbm, aiger, report = scratch / "c.qbm", scratch / "c.aig", scratch / "report"

    def step(name, *command):
        start = sum(os.times()[2:4])
        if failure := measure(Job(list(command), stdout=report), options.timeout).failure:
            raise Failed(f"{formula.stem}, {name}: {failure}")
        return sum(os.times()[2:4]) - start

    trace = options.traces / f"{formula.stem}.qrp"
    to_qbm = step("extract", options.resqu, "extract", trace, "--formula", formula, "-o", qbm, "--json")
    nodes = json.loads(report.read_text())["nodes"]
    validating = step("validate", options.resqu, "validate", formula, qbm)
    to_aiger = step("convert", options.resqu, "convert", qbm, "--formula", formula, "-o", aiger)
    checker = options.checker or [options.resqu, "validate"]
    for certificate in [qbm, aiger] if options.checker else [aiger]:
        step(f"check of {certificate.suffix}", *checker, formula, certificate)
    return nodes, to_qbm, validating, to_aiger


def run(options, scratch):
    columns = ["formula", "BDD nodes", "trace to QBM", "validate QBM", "QBM to AIGER"]
    table = Table("BDD certificates", "CPU seconds.", columns)
    rows, failures = [], []
    for formula in (formulas := sorted(options.formulas.glob("*.qdimacs"))):
        try:
            rows.append(round_trip(options, formula, scratch))
            table.add(formula.stem, *rows[-1])
        except Failed as failure:
            failures.append(str(failure))
    for label, summary in [("median", statistics.median_low), ("largest", max)] if rows else ():
        table.add(label, *map(summary, zip(*rows, strict=True)))
    print(f"\nValid as QBM and as AIGER: {len(rows)} of {len(formulas)}.", *failures, sep="\n- ")
    return int(bool(failures) or not rows)


def main():
    with tempfile.TemporaryDirectory(prefix="resqu-benchmark-") as folder:
        return run(parse(), Path(folder))
