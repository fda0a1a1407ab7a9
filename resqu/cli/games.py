"""The options and the report of `synthesize` for a game."""

import argparse

from resqu.cli.console import Console
from resqu.cli.reports import counted, report_cycles, report_evidence, report_validation, sizes
from resqu.pipeline.synthesize import Synthesis


def add_game_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "options for a game", "-o gets the controller, if there is one"
    ).add_argument
    add("--region", metavar="OUT", help="if there is one, write the states within which it keeps the game")
    add("--counter", metavar="OUT", help="if there is none, write the environment's strategy")
    add("--rank", metavar="OUT", help="if there is none, write the ranks that prove it")


def report_game(result: Synthesis, arguments: argparse.Namespace, console: Console) -> int:
    console.comment(f"solved by {result.solver}")
    if result.validation:
        report_validation(result.validation, result.written, console)
    whose, circuit = "controller" if result.always else "environment", result.circuit
    console.comment(f"the {whose}'s functions: {counted(circuit.gates, 'gate')}, depth {circuit.depth}")
    console.wrote(result.written)
    report_evidence(arguments.evidence, console)
    console.detail(", ".join(f"{stage} {seconds:.2f} s" for stage, seconds in result.seconds.items()))
    console.record(
        answer=result.always, kind=whose, functions=len(circuit.outputs), outputs=[*result.written]
    )
    console.record(**sizes(circuit), solver=result.solver, seconds=result.seconds)
    report_cycles(result.cycles, console)
    console.comment(
        "the controller avoids the error for ever" if result.always else "no controller can avoid the error"
    )
    console.line("s TRUE" if result.always else "s FALSE")
    return 0
