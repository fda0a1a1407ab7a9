"""Checks each step of a proof, and writes its Skolem or Herbrand functions."""

from __future__ import annotations

from resqu._certificates import format_of
from resqu._strategy import ENGINES, Strategy
from resqu.cli._certificate_options import add_certificate_options, check_certificate_outputs
from resqu.cli._console import Console
from resqu.cli._reports import report_certificate, report_proof

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse

QUICK = True
EXAMPLE = """\
resqu extract proofs/kbkf-10.qrp --formula proofs/kbkf-10.qdimacs -o kbkf-10.aig
resqu extract - < proofs/example-2.qrp"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trace", metavar="TRACE", help="a solver's trace or an inference log; - is stdin")
    parser.add_argument("--formula", metavar="FORMULA", help="check the prefix and the leaves against it")
    parser.add_argument(
        "--engine", choices=ENGINES, default="native", help="reference is the paper, in Python"
    )
    add_certificate_options(parser)


def run(arguments: argparse.Namespace, console: Console) -> int:
    outputs = arguments.outputs or ([] if console.as_json else ["-"])
    check_certificate_outputs(outputs, [arguments.trace, arguments.formula], console)
    strategy = Strategy.read(arguments.trace, arguments.formula, arguments.engine, arguments.shallow)
    formats = set(map(format_of, outputs))
    as_bdd = formats == {".qbm"} or (
        strategy.proof is None and formats and formats <= {".qbm", ".dot", ".qdc"}
    )
    certificate = strategy.bdd() if as_bdd else strategy.circuit()
    if strategy.proof and strategy.proof._summary:
        report_proof(strategy.proof._summary, console)
    if arguments.optimize and as_bdd:
        console.note("--optimize was left out: it works on circuits, and no output is one")
    elif arguments.optimize:
        certificate, notes = strategy.optimized(arguments.optimize_budget)
        for note in notes:
            console.note(note)
    if outputs:
        strategy.write(certificate, outputs, arguments.layout, arguments.variables)
    else:
        from resqu.system._tools import scratch_directory

        with scratch_directory() as directory:  # stdout is the JSON object's, so the circuit goes into that
            strategy.write(certificate, [f"{directory}/c.aag"], arguments.layout, arguments.variables)
            with open(f"{directory}/c.aag") as file:
                console.record(aiger=file.read())
    report_certificate(certificate, outputs, console)
    return 0
