"""Certifies every formula under a directory, each in a process of its own, and reports a row for each.

A trace beside a formula is used in place of a solver. --timeout and --memory apply to each instance.
A netlist X.v, X.aig or X.blif is synthesised if X_varstoelim.txt or X.outputs.txt lists the inputs for that.
Running the command again resumes from its report.
"""

import argparse
import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from resqu.batch.row import STATUSES, BatchRow
from resqu.batch.run import BATCH_FORMATS, report_path, run_batch
from resqu.cli.certificate_options import add_shape_options
from resqu.cli.certify import add_method_options, certify_options
from resqu.cli.console import Console
from resqu.cli.reports import counted
from resqu.system.errors import CertificateError, InputError, InternalError, LimitError, ResquError

OWN_LIMITS = True
EXAMPLE = """\
resqu batch proofs --output certificates --jobs 2 --timeout 60 --memory 4G
resqu batch proofs --output verilog --format v --shallow --report verilog.tsv"""

_GRAVEST_FIRST: dict[str, type[ResquError]] = {
    "invalid": CertificateError,
    "error": InputError,
    "timeout": LimitError,
    "memory": LimitError,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("directory", metavar="DIRECTORY", help="holds the formulas, at any depth")
    group = parser.add_argument_group("batch options")
    group.add_argument("-o", "--output", metavar="DIRECTORY", required=True, help="gets the certificates")
    group.add_argument(
        "--format",
        dest="formats",
        action="append",
        choices=BATCH_FORMATS,
        metavar="FORMAT",
        help=f"one of {' '.join(BATCH_FORMATS)}; repeatable (default: aig)",
    )
    group.add_argument("--report", metavar="OUT.tsv", help="default: report.tsv among the certificates")
    add_running_options(group)
    group.add_argument(
        "--ignore-traces", dest="traces", action="store_false", help="solve formulas that have a trace too"
    )
    group.add_argument(
        "--controlled", metavar="NAMES", help="the inputs to synthesise, for netlists with no list"
    )
    group.add_argument(
        "--evidence", action="store_true", help="write a .lrat file for resqu-audit beside each certificate"
    )
    add_method_options(parser)
    add_shape_options(parser)


def add_running_options(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--retry", action="store_true", help="redo the report's rows that are not valid")
    group.add_argument("-j", "--jobs", type=int, metavar="N", help="run N instances side by side")
    group.add_argument("--scheduler", metavar="ADDRESS", help="run them on this Dask cluster")


def running_options(arguments: argparse.Namespace, console: Console) -> dict[str, Any]:
    """The arguments that `run_batch` and `run_experiment` share."""
    if not arguments.verbose:
        logging.disable()  # Dask logs a traceback for each failure that is reported here anyway

    def show(row: BatchRow) -> None:
        if row.status == "valid":
            console.detail(f"{row.file}: valid, {str(row.answer).lower()}, {counted(row.gates or 0, 'gate')}")
        else:
            console.comment(f"{row.file}: {row.status}: {row.message}")

    names = ("retry", "jobs", "scheduler", "timeout", "memory")
    return {name: getattr(arguments, name) for name in names} | {"on_row": show}


def run(arguments: argparse.Namespace, console: Console) -> int:
    report = report_path(arguments.output, arguments.report)
    console.claim_stdout([report])
    rows = run_batch(
        arguments.directory,
        arguments.output,
        report=report,
        formats=arguments.formats or "aig",
        traces=arguments.traces,
        controlled=arguments.controlled,
        **running_options(arguments, console),
        **certify_options(arguments),
    )
    console.record(report=report)
    if report != "-":
        console.comment(f"wrote {report}")
    return report_rows(rows, console)


def report_rows(rows: Sequence[BatchRow], console: Console) -> int:
    """Prints their tally, and gives the exit status of the gravest."""
    counts = Counter(row.status for row in rows)
    console.record(instances=len(rows), **{status: counts[status] for status in STATUSES})
    console.record(rows=list(map(asdict, rows)))
    tally = ", ".join(f"{counts[status]} {status}" for status in STATUSES if counts[status])
    console.line(f"c {counted(len(rows), 'instance')}: {tally}")
    if any(row.status == "error" and row.message.startswith(str(InternalError(""))) for row in rows):
        return InternalError.exit_status
    return next((error.exit_status for status, error in _GRAVEST_FIRST.items() if counts[status]), 0)
