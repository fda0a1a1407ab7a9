"""The options of every command that writes a certificate."""

import argparse
import re
from typing import Any

from resqu.cli.options import seconds
from resqu.formats.table import GAME_LAYOUT, LAYOUTS, extensions
from resqu.formula.names import unquoted, words_of

CERTIFICATE_HELP = "AIGER, Verilog, BLIF, QBM or a literal base"


def add_certificate_options(
    parser: argparse.ArgumentParser, *, several: bool = False, evidence: bool = True
) -> None:
    """Adds `outputs` and the shape options. With `several`, `outputs` holds a list of names for each -o."""
    parser.add_argument(
        "-o",
        "--output",
        dest="outputs",
        action="append",
        nargs="+" if several else None,
        default=[],
        metavar="OUT",
        help=f"write it as {' '.join(extensions())}; - is ASCII AIGER on stdout; repeatable",
    )
    if evidence:
        add_evidence_option(parser)
    add_shape_options(parser)


def add_evidence_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--evidence", metavar="OUT", help="write an LRAT proof by which resqu-audit confirms the circuit"
    )


def add_shape_options(parser: argparse.ArgumentParser) -> None:
    """Adds `shallow` and what `shape_options` reads."""
    group = parser.add_argument_group("certificate options")
    group.add_argument(
        "--layout",
        choices=(*LAYOUTS, GAME_LAYOUT),
        default="named",
        help="AIGER ports: named (default), indexed for CertCheck and SQval, qaiger for 'LEVEL name', "
        "quabs with a last output 'result', or syntcomp for a game with the solution in it",
    )
    group.add_argument(
        "--vars",
        dest="variables",
        type=chosen_variables,
        metavar="LIST",
        help="keep only the functions of these variables, such as 10-20,30,lamp",
    )
    group.add_argument("--names", action="store_true", help="name ports as the formula's comments do")
    group.add_argument("--module", metavar="NAME", help="name the Verilog module, and give it buses as ports")
    group.add_argument("--optimize", action="store_true", help="make the circuit smaller")
    group.add_argument(
        "--optimize-budget",
        type=seconds,
        default=30.0,
        metavar="SECONDS",
        help="the time that --optimize may take (default: 30)",
    )
    group.add_argument("--shallow", action="store_true", help="balance it: far less depth, often more gates")


def shape_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The arguments that all functions which write a validated certificate share."""
    names = ("layout", "variables", "names", "module", "optimize", "evidence")
    return {name: getattr(arguments, name) for name in names} | {"budget": arguments.optimize_budget}


def chosen_variables(text: str) -> tuple[range | str, ...]:
    """The ranges and names of ``10-20,30,lamp``."""
    if re.fullmatch(r"[\d\s,-]*", text):
        return variable_ranges(text)
    words = words_of(text)
    return tuple(variable_ranges(w)[0] if re.fullmatch(r"[\d-]+", w) else unquoted(w) for w in words)


def variable_ranges(text: str) -> tuple[range, ...]:
    """The ranges of ``10-20,30``."""
    ranges = []
    for item in text.split(","):
        ends = [end.strip() for end in item.split("-")]
        numeric = len(ends) <= 2 and all(end.isascii() and end.isdigit() and len(end) < 100 for end in ends)
        if not numeric or not 0 < int(ends[0]) <= int(ends[-1]):
            raise argparse.ArgumentTypeError(f"expected variables such as 10-20,30, found {item!r}")
        ranges.append(range(int(ends[0]), int(ends[-1]) + 1))
    return tuple(ranges)
