"""Converts a formula among QDIMACS, QCIR and QAIGER.

A solver's trace of the QDIMACS file is accepted with --proof beside the formula that it came from.
"""

import argparse

from resqu.cli.console import Console
from resqu.cli.netlist_options import FORMULA_HELP
from resqu.formats.table import FORMULA, extensions
from resqu.pipeline.encode import encode

EXAMPLE = "resqu encode proofs/manual.qdimacs -o manual.qcir -o manual.qaig"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help=FORMULA_HELP)
    parser.add_argument(
        "-o",
        "--output",
        dest="outputs",
        action="append",
        metavar="OUT",
        help=f"write it as {' '.join(extensions(FORMULA))}; repeatable; default: QDIMACS on stdout",
    )


def run(arguments: argparse.Namespace, console: Console) -> int:
    outputs = arguments.outputs or ["-"]
    console.claim_stdout(outputs)
    formula = encode(arguments.formula, outputs)
    console.record(variables=len(formula.prefix.variables), outputs=outputs)
    console.wrote(outputs)
    return 0
