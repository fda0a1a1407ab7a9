"""Writes a smaller formula with the same truth, for any solver, and the map that `resqu lift` needs.

If that decides the formula, `resqu lift` needs no certificate.
"""

import argparse

from resqu.cli.console import Console
from resqu.cli.reports import counted
from resqu.formula.formula import Formula
from resqu.pipeline.simplify import simplify
from resqu.simplification.techniques import TECHNIQUES

EXAMPLE = "resqu simplify proofs/kbkf-10.qdimacs -o small.qdimacs --map small.qmap"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help="the formula to simplify")
    parser.add_argument("-o", "--output", metavar="SMALL", required=True, help="the QDIMACS file to write")
    parser.add_argument("--map", metavar="MAP", help="the file to write for resqu lift")
    parser.add_argument(
        "--techniques",
        type=lambda text: [name.strip() for name in text.split(",") if name.strip()],
        default=TECHNIQUES,
        metavar="NAMES",
        help=f"use only these, with commas between: {', '.join(TECHNIQUES)}",
    )
    parser.add_argument("--effort", type=float, default=1.0, metavar="FACTOR", help="scale the budgets")


def _sizes(formula: Formula) -> dict[str, int]:
    return {"variables": len(formula.prefix.variables), "clauses": len(formula.encoding.clauses)}


def _described(formula: Formula) -> str:
    return " and ".join(counted(number, noun[:-1]) for noun, number in _sizes(formula).items())


def run(arguments: argparse.Namespace, console: Console) -> int:
    outputs = [path for path in (arguments.output, arguments.map) if path is not None]
    console.claim_stdout(outputs)
    result = simplify(
        arguments.formula,
        arguments.output,
        arguments.map,
        techniques=arguments.techniques,
        effort=arguments.effort,
    )
    console.record(answer=result.truth, outputs=outputs, original=_sizes(result.original))
    console.record(**_sizes(result.formula))
    console.comment(f"from {_described(result.original)} to {_described(result.formula)}")
    console.wrote(outputs)
    if result.truth is not None:
        console.comment(f"that decides it: the formula is {str(result.truth).lower()}")
        console.unvalidated("that answer", "'resqu lift'")
    return 0
