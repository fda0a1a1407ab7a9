"""Writes validated functions that meet a specification on every input for which any outputs do.

The last line says whether that is every input: s TRUE, s FALSE, or s UNKNOWN if time ran out for that.
A netlist with registers is a game. Then s TRUE says that a controller exists, and s FALSE that none does.
"""

import argparse

from resqu.cli.certificate_options import add_certificate_options
from resqu.cli.console import Console
from resqu.cli.games import add_game_options, report_game
from resqu.cli.netlist_options import FORMULA_HELP, add_further_files
from resqu.cli.reports import report_certificate, report_evidence, report_literals, report_validation
from resqu.cli.solve import add_portfolio_options, portfolio_options
from resqu.games.solve import SOLVERS as GAME_SOLVERS
from resqu.pipeline.synthesize import synthesize
from resqu.solvers.table import NAMED

EXAMPLE = """\
resqu synthesize proofs/arbiter.qdimacs -o arbiter.v
resqu synthesize proofs/difference.qcir -o difference.v --realizable possible.v
resqu synthesize proofs/root.v --controlled r --module square_root -o square_root.v"""

_ANSWERS = {
    True: ("the specification can be met on every input", "s TRUE"),
    False: ("the specification cannot be met on every input; the functions meet it where it can", "s FALSE"),
    None: ("whether the specification can be met on every input was not decided in the time", "s UNKNOWN"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("specification", metavar="SPEC", help=FORMULA_HELP)
    add_further_files(parser)
    parser.add_argument(
        "--realizable", metavar="OUT", help="write the circuit that tells for which inputs it can be met"
    )
    add_game_options(parser)
    parser.add_argument(
        "--solver",
        default="portfolio",
        metavar="NAME",
        help=f"one method in place of the portfolio, which gives the same bytes on every run: "
        f"{', '.join(NAMED)}; for a game, {' or '.join(GAME_SOLVERS)}",
    )
    add_portfolio_options(parser)
    add_certificate_options(parser)


def run(arguments: argparse.Namespace, console: Console) -> int:
    files = {name: getattr(arguments, name) for name in ("region", "counter", "rank")}
    console.claim_stdout([*arguments.outputs, arguments.realizable, arguments.evidence, *files.values()])
    result = synthesize(
        arguments.specification, realizable=arguments.realizable, **files, **portfolio_options(arguments)
    )
    if result.region or result.rank:
        return report_game(result, arguments, console)
    console.comment(f"synthesised by {result.solver}")
    if result.validation:
        report_validation(result.validation, result.written, console)
    report_certificate(result.circuit, arguments.outputs, console)
    report_evidence(arguments.evidence, console, has_circuit=bool(arguments.outputs))
    console.wrote([arguments.realizable])
    console.detail(", ".join(f"{stage} {seconds:.2f} s" for stage, seconds in result.seconds.items()))
    console.record(answer=result.always, solver=result.solver, seconds=result.seconds)
    meaning, answer = _ANSWERS[result.always]
    console.comment(meaning)
    if result.impossible_input is not None:
        caption = "no outputs will do for the input"
        report_literals("impossible_input", caption, result.impossible_input, result.circuit.names, console)
        if result.circuit.names.in_words:
            console.record(values=result.values)
    console.line(answer)
    return 0
