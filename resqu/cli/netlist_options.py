"""The options that say how a netlist is a formula. Every command that takes a formula has them."""

import argparse
import re
from functools import partial
from typing import Any

from resqu.formats.netlist import MEANINGS, Netlist, items_of
from resqu.system.errors import InputError

FORMULA_HELP = "QDIMACS, QCIR, QAIGER, SMT-LIB, or a netlist in Verilog, AIGER or BLIF; - is stdin"
_FORMULA_ARGUMENTS = ("formula", "specification")


def parameter(text: str) -> tuple[str, int]:
    if not (match := re.fullmatch(r"(.+)=(-?[0-9]{1,1000})", text)):
        raise argparse.ArgumentTypeError(f"expected a name and a number, such as WIDTH=8, found {text!r}")
    return match[1], int(match[2])


def _macro(text: str) -> tuple[str, str]:
    name, sign, body = text.partition("=")
    return name, body if sign else "1"


def add_further_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("further", metavar="FILE", nargs="*", default=[], help="further Verilog files")


def add_netlist_options(parser: argparse.ArgumentParser) -> None:
    """Adds nothing to a command that takes no formula."""
    if not any(action.dest in _FORMULA_ARGUMENTS for action in parser._actions):
        return
    add = parser.add_argument_group(
        "options for a netlist", "NAMES are inputs, buses or patterns such as 'y*', with commas; or @FILE"
    ).add_argument
    add("--controlled", metavar="NAMES", action="append", help="the inputs to synthesise, from all others")
    block = partial(add, dest="prefix", metavar="NAMES", action="append", default=[])
    block("--exists", type=lambda names: ("e", names), help="an existential block; give the outermost first")
    block("--forall", type=lambda names: ("a", names), help="a universal block; unnamed inputs come last")
    add("--spec-output", metavar="NAME", help="the output that is the specification, if there are several")
    add(
        "--output-means",
        choices=MEANINGS,
        help="what a 1 at that output says (default: met; error in AIGER with latches)",
    )
    add("--top", metavar="MODULE", help="the top module")
    add(
        "--parameter",
        type=parameter,
        metavar="NAME=N",
        action="append",
        default=[],
        help="set a parameter of it",
    )
    add("--define", metavar="NAME[=TEXT]", action="append", default=[], help="define a macro, such as FORMAL")
    add("--reset", metavar="NAME", help="the input that is 1 in the first cycle; !NAME if it is 0 there")
    add("--with", dest="sources", metavar="FILE", action="append", default=[], help="a further Verilog file")


def netlist_options(arguments: argparse.Namespace) -> tuple[list[str], dict[str, Any]]:
    """The further files, and the other arguments of `Netlist` that were given."""
    files = [*getattr(arguments, "further", ()), *arguments.sources]
    options = {
        "controlled": arguments.controlled
        and [item for names in arguments.controlled for item in items_of(names)],
        "prefix": arguments.prefix,
        "output": arguments.spec_output,
        "means": arguments.output_means,
        "top": arguments.top,
        "parameters": dict(arguments.parameter),
        "defines": dict(map(_macro, arguments.define)),
        "reset": arguments.reset,
    }
    return files, {option: value for option, value in options.items() if value not in (None, [], {})}


def describe_netlist(arguments: argparse.Namespace) -> None:
    """Puts a `Netlist` in place of the formula's path, if any of these options was given."""
    if (name := next((name for name in _FORMULA_ARGUMENTS if name in arguments), None)) is None:
        return
    files, given = netlist_options(arguments)
    if given or files:
        if getattr(arguments, name) is None:
            raise InputError("the options for a netlist need one: give it with --formula")
        setattr(arguments, name, Netlist(getattr(arguments, name), *files, **given))
