"""Writes a formula of a scalable family as QDIMACS."""

import argparse

from resqu.cli.console import Console
from resqu.formula.families import FAMILIES, generate
from resqu.system.output import write_file

EXAMPLE = "resqu generate kbkf 10 -o kbkf-10.qdimacs"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "family", metavar="FAMILY", type=str.lower, choices=FAMILIES, help=", ".join(FAMILIES)
    )
    parser.add_argument("size", metavar="SIZE", type=int, help="the family's parameter")
    parser.add_argument("-o", "--output", metavar="OUT", default="-", help="default: stdout")


def run(arguments: argparse.Namespace, console: Console) -> int:
    formula = generate(arguments.family, arguments.size)
    console.record(family=arguments.family, size=arguments.size)
    console.record(variables=len(formula.prefix.variables), clauses=len(formula.clauses))
    if console.as_json and arguments.output == "-":
        console.record(qdimacs=formula.to_qdimacs())
    else:
        write_file(arguments.output, formula.to_qdimacs().encode())
    return 0
