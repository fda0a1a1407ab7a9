"""Compares `resqu extract --optimize` with QRPcert followed by ABC, and prints a Markdown table."""

import argparse
import csv
import json
import tempfile
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.processes import Job
from benchmarks.tables import Table

EXAMPLE = """\
example:
  scripts/benchmark optimize set/formulas.tsv --traces traces/ --keep circuits/

The table has the columns file, qrpcert_depth and qrpcert_abc_gates; rows without the last are passed over.
Its formulas are in the folder named like it, here set/formulas/. DepQBF and ABC are found on PATH.
The exit status is 1 if a run failed or a circuit is not valid."""
COLUMNS = ["formula", "extracted", "optimised", "QRPcert+ABC", "ratio", "depth", "QRPcert depth", "seconds"]


def parse():
    parser = argparse.ArgumentParser(
        prog="scripts/benchmark optimize",
        description=__doc__,
        epilog=EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("table", metavar="TABLE.tsv", type=Path, help="the formulas, with the figures to compare with")
    add("--budget", type=float, default=30, metavar="SECONDS", help="for each optimisation; default: 30")
    add("--only", default="", metavar="TEXT", help="only the formulas whose names contain this")
    add("--keep", type=Path, metavar="DIR", help="keep the circuits, as NAME.aig")
    add("--traces", type=Path, metavar="DIR", help="keep and reuse plain traces, as NAME.qrp")
    add("--timeout", type=float, default=600, metavar="SECONDS", help="for each process; default: 600")
    add("--resqu", type=Path, metavar="PATH", help="the command to measure; default: the checkout's")
    options = parser.parse_args()
    options.formulas = options.table.with_suffix("")
    with options.table.open(newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        options.rows = [r for r in rows if r.get("qrpcert_abc_gates") and options.only in r.get("file", "")]
    if not options.rows:
        parser.error(f"{options.table} has no such row with a figure for qrpcert_abc_gates")
    return options


def measure(bench, row):
    """The cells of one formula's row; the circuit is validated, outside the time."""
    options = bench.options
    formula = options.formulas / row["file"]
    circuit = (options.keep or bench.scratch) / f"{formula.stem}.aig"
    trace, report = bench.trace(formula), bench.scratch / "report.json"

    def extract(*more):
        command = [bench.resqu, "extract", trace, "--formula", formula, "-o", circuit, "--json", *more]
        run = bench.run(formula.stem, Job(command, stdout=report))
        return {} if run.failure else json.loads(report.read_text()) | {"seconds": run.seconds}

    plain = extract()
    small = extract("--optimize", "--optimize-budget", str(options.budget))
    if small and bench.run(formula.stem, Job([bench.resqu, "validate", formula, circuit])).failure:
        small = {}
    theirs = int(row["qrpcert_abc_gates"])
    ratio = (small["gates"] + 1) / (theirs + 1) if small else None
    sizes = plain.get("gates"), small.get("gates"), theirs, ratio
    return formula.stem, *sizes, small.get("depth"), row.get("qrpcert_depth"), small.get("seconds")


def main():
    options = parse()
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="resqu-benchmark-") as scratch:
        bench = Bench(options, Path(scratch))
        method = (
            f"AND gates from the plain trace, with a budget of {options.budget:g} s. The ratio is "
            "(optimised + 1) / (QRPcert+ABC + 1). Seconds are wall time of the whole command."
        )
        table = Table("Optimisation", method, COLUMNS)
        for row in options.rows:
            table.add(*measure(bench, row))
        table.add_means("ratio", "seconds")
    if bench.failures:
        print("\n## Failures\n", *bench.failures, sep="\n- ")
    return int(bool(bench.failures))
