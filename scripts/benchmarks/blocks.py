"""Everyday hardware blocks from their specifications, beside a designer's direct version and CADET."""

import argparse
import csv
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from benchmarks.processes import Job, measure
from benchmarks.tables import Table
from benchmarks.tools import missing_programs, run_peer

BLOCKS = Path(__file__).resolve().parents[2] / "proofs" / "blocks"
RESQU = [sys.executable, "-P", "-m", "resqu"]
COLUMNS = [
    *("block", "width", "seconds", "method", "gates", "direct gates", "ratio", "spread"),
    *("depth", "direct depth", "depth, shallow", "gates, shallow", "CADET's gates"),
]


class Result(NamedTuple):
    seconds: float
    method: str
    gates: int
    depth: int


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="blocks or sets of blocks.tsv (default: all)")
    parser.add_argument("--folder", type=Path, default=BLOCKS, help="where blocks.tsv is")
    parser.add_argument("--width", type=int, help="in place of each block's own")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each block (default: 3)")
    parser.add_argument("--timeout", type=float, default=20, help="seconds for each run (default: 20)")
    parser.add_argument("--plain", action="store_true", help="leave out --shallow and CADET")
    arguments = parser.parse_args()
    with (arguments.folder / "blocks.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    has_cadet = not arguments.plain and not missing_programs("cadet")
    method = (
        f"Whole runs with validation, of {arguments.timeout:g} s at most. The figures are those of the "
        "median run by gates, and the spread is the most gates over the fewest."
    )
    table = Table("Blocks", method + ("" if has_cadet else " CADET was not run."), COLUMNS)
    with tempfile.TemporaryDirectory() as scratch:
        for row in rows:
            name = row["file"].removesuffix(".v")
            if not arguments.names or {name, row.get("set")}.intersection(arguments.names):
                table.add(name, *cells_of(row, arguments, Path(scratch), has_cadet))
    table.add_means("seconds", "ratio")
    table.add_largest("seconds", "ratio", "spread")


def cells_of(row, arguments, scratch, has_cadet):
    width, timeout = arguments.width or int(row["W"]), arguments.timeout
    block = [arguments.folder / row["file"], "--controlled", row["controlled"], "--parameter", f"W={width}"]
    runs = [synthesized(block, scratch, timeout) for _ in range(arguments.repeats)]
    shallow = None if arguments.plain else synthesized([*block, "--shallow"], scratch, timeout)
    beside = (
        shallow and shallow.depth,
        shallow and shallow.gates,
        by_cadet(block, scratch, timeout) if has_cadet else None,
    )
    direct_gates, direct_depth = (
        None if arguments.width else int(row[f"direct_{x}"]) for x in ("gates", "depth")
    )
    if None in runs:
        return width, None, None, None, direct_gates, None, None, None, direct_depth, *beside
    runs.sort(key=lambda run: run.gates)
    _, method, gates, depth = runs[len(runs) // 2]
    seconds, spread = (
        statistics.median(run.seconds for run in runs),
        max(runs[-1].gates, 1) / max(runs[0].gates, 1),
    )
    ratio = direct_gates and gates / direct_gates
    return width, seconds, method, gates, direct_gates, ratio, spread, depth, direct_depth, *beside


def synthesized(block, scratch, timeout):
    report = scratch / "report.json"
    command = [*RESQU, "synthesize", *block, "-o", scratch / "module.v", "--json", f"--timeout={timeout}"]
    run = measure(Job(command, stdout=report), 2 * timeout + 5)
    if run.failure:
        print(f"{block[0].name}: {run.failure}", file=sys.stderr)
        return None
    fields = json.loads(report.read_text())
    return Result(run.seconds, fields["solver"], fields["gates"], fields["depth"])


def by_cadet(block, scratch, timeout):
    """It gets the same gates, as clauses. From QAIGER its circuit can be hundreds of times as large."""
    formula = scratch / "block.qdimacs"
    subprocess.run([*RESQU, "encode", *block, "-o", formula], check=True, capture_output=True)
    return run_peer("cadet-f", formula, timeout).gates
