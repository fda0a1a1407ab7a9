"""The `resqu` command: picks the subcommand, and turns every outcome into an exit status.

Only the chosen command is imported. One that applies --timeout and --memory to its parts by itself sets
`OWN_LIMITS = True`. One that can finish a small input without a second process has `run_if_easy`.
"""

import argparse
import gc
import importlib
import os
import sys
from typing import NoReturn, Protocol, cast

from resqu.cli.console import Console
from resqu.cli.netlist_options import add_netlist_options, describe_netlist
from resqu.cli.options import add_common_options
from resqu.cli.parser import Parser
from resqu.cli.runner import run_command
from resqu.system.version import __version__


class Command(Protocol):
    """A module of this package, whose docstring is its help."""

    EXAMPLE: str

    def add_arguments(self, parser: argparse.ArgumentParser, /) -> None: ...
    def run(self, arguments: argparse.Namespace, console: Console, /) -> int: ...


_GROUPS: dict[str, dict[str, str]] = {
    "to get a validated strategy": {
        "solve": "from a formula alone, by all solvers side by side",
        "certify": "from a solver's proof, or by running one solver",
        "synthesize": "from a specification, even if some inputs cannot meet it",
        "batch": "for every formula under a directory",
        "experiment": "for growing formulas of a family, with a plot and a table",
    },
    "to check what you were given": {
        "check": "whether each step of a proof is right",
        "validate": "whether a certificate wins its formula",
    },
    "to look into a proof or a strategy": {
        "extract": "get a proof's strategy quickly, without validating it",
        "explain": "show how the strategy comes out of a small proof",
        "query": "ask a strategy for its values",
        "play": "play against a strategy",
        "moves": "list all winning first moves, or next moves from a literal base",
        "compile": "store all winning moves of a formula as a literal base",
    },
    "to prepare files for other tools": {
        "convert": "write a certificate in other formats",
        "encode": "write a formula as QDIMACS, QCIR or QAIGER",
        "simplify": "write a smaller formula for any solver, and the way back",
        "lift": "turn a certificate of that formula into one of the original",
        "generate": "write a formula of a scalable family",
    },
}
COMMANDS = [name for group in _GROUPS.values() for name in group]
_PURPOSE = "Turns a QBF, or a solver's proof of it, into the winning strategy as a validated circuit."
_ADVICE = """\
Use solve if you want the strategy and do not mind how it is found. Use certify if you have a trace,
or want the strategy of one solver's proof, as in an experiment.

check is about a proof, and validate about a certificate. resqu-audit confirms a certificate too, but
is a separate small program, for someone who does not trust resqu; it needs the file from --evidence.
resqu-solver takes the place of DepQBF, CAQE, QuAbS or QFUN in a program that calls one."""
_INTERRUPTED = 130
_EXAMPLE = "resqu certify proofs/kbkf-10.qdimacs --proof proofs/kbkf-10.qrp -o kbkf-10.aig"


def command_named(name: str) -> Command:
    return cast(Command, importlib.import_module(f"resqu.cli.{name}"))


def _choose_command(words: list[str]) -> str:
    if words and words[0] in COMMANDS:
        return words[0]
    groups = [
        f"{purpose}:" + "".join(f"\n  {name:12}{summary}" for name, summary in group.items())
        for purpose, group in _GROUPS.items()
    ]
    parser = Parser("resqu", "\n\n".join([_PURPOSE, *groups, _ADVICE]), _EXAMPLE)
    parser.add_argument("--version", action="version", version=f"resqu {__version__}")
    parser.add_argument("command", choices=COMMANDS, metavar="COMMAND", help="see: resqu COMMAND --help")
    parser.parse_args(words[:1])
    raise AssertionError("the parser accepts only commands")


def parse(name: str, words: list[str]) -> argparse.Namespace:
    command = command_named(name)
    parser = Parser(f"resqu {name}", command.__doc__, command.EXAMPLE, as_json="--json" in words)
    command.add_arguments(parser)
    add_netlist_options(parser)
    add_common_options(parser)
    return parser.parse_command(words)


def run_and_exit() -> NoReturn:
    """The installed command. All is flushed by now, and tearing down would cost a tenth of a small run."""
    os._exit(main())


def main() -> int:
    gc.disable()  # collecting among the imports, now and again at exit, would cost a tenth of a small run
    try:
        return _dispatch(sys.argv[1:])
    except KeyboardInterrupt:  # while the command was still being imported
        print("resqu: interrupted", file=sys.stderr, flush=True)
        return _INTERRUPTED
    finally:
        gc.enable()


def _dispatch(words: list[str]) -> int:
    name = _choose_command(words)
    command = command_named(name)
    arguments = parse(name, words[1:])
    console = Console(as_json=arguments.json, verbosity=-1 if arguments.quiet else arguments.verbose)
    own_limits = getattr(command, "OWN_LIMITS", False)
    timeout, memory = (None, None) if own_limits else (arguments.timeout, arguments.memory)

    def work() -> int:
        gc.freeze()
        gc.enable()
        describe_netlist(arguments)
        return command.run(arguments, console)

    run_if_easy = getattr(command, "run_if_easy", None)
    if_easy = run_if_easy and (lambda: run_if_easy(arguments, console))
    return run_command(work, console, timeout, memory, if_easy, resumes=own_limits)
