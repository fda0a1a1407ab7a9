"""Compiles a true formula into a literal base, from which `resqu moves` reads all winning moves.

A false formula has no base: the verdict is `s FALSE`, and nothing is written.
"""

import argparse

from resqu.bases.qlb import write_base
from resqu.cli.console import Console
from resqu.cli.netlist_options import FORMULA_HELP
from resqu.pipeline.compile import METHODS, compile_base
from resqu.system.output import check_outputs

EXAMPLE = "resqu compile proofs/manual.qdimacs -o manual.qlb"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help=FORMULA_HELP)
    parser.add_argument("-o", "--output", metavar="BASE.qlb", required=True, help="the file to write")
    parser.add_argument("--method", choices=METHODS, default="elimination", help="default: elimination")
    parser.add_argument("--names", action="store_true", help="keep the names in the formula's comments")


def run(arguments: argparse.Namespace, console: Console) -> int:
    check_outputs([arguments.output], [arguments.formula])
    console.claim_stdout([arguments.output])
    base = compile_base(arguments.formula, method=arguments.method, names=arguments.names)
    console.record(answer=base is not None, method=arguments.method)
    if base is None:
        console.note("a false formula has no winning moves, so no base is written")
    else:
        write_base(base, arguments.output)
        console.record(variables=len(base.prefix.variables), nodes=base.nodes)
        console.comment(f"literal base: {len(base.prefix.variables)} variables, {base.nodes} BDD nodes")
    console.unvalidated("the answer", "'resqu solve'")
    console.line("s FALSE" if base is None else "s TRUE")
    return 0
