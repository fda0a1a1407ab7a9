"""Checks each step of a proof, and writes its Skolem or Herbrand functions."""

import argparse

from resqu.cli.certificate_options import add_certificate_options
from resqu.cli.console import Console
from resqu.cli.easy import is_small
from resqu.cli.reports import report_certificate, report_proof
from resqu.extraction.strategy import ENGINES, Extraction
from resqu.pipeline.extract import extract_to
from resqu.pipeline.write import Delivery

EXAMPLE = """\
resqu extract proofs/kbkf-10.qrp --formula proofs/kbkf-10.qdimacs -o kbkf-10.aig
resqu extract - < proofs/example-2.qrp"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trace", metavar="TRACE", help="a solver's trace or an inference log; - is stdin")
    parser.add_argument("--formula", metavar="FORMULA", help="check the prefix and the leaves against it")
    parser.add_argument(
        "--engine", choices=ENGINES, default="native", help="reference is the paper, in Python"
    )
    add_certificate_options(parser, evidence=False)


def run_if_easy(arguments: argparse.Namespace, console: Console) -> int | None:
    is_easy = arguments.engine == "native" and is_small(arguments, arguments.trace, arguments.formula)
    return run(arguments, console) if is_easy else None


def run(arguments: argparse.Namespace, console: Console) -> int:
    if arguments.outputs or not console.as_json:
        outputs = arguments.outputs or ["-"]
        console.claim_stdout(outputs)
        _extract(arguments, outputs, outputs, console)
        return 0
    from resqu.system.tools import scratch_directory

    with scratch_directory() as directory:  # stdout is the JSON object's, so the circuit goes into that
        _extract(arguments, [f"{directory}/c.aag"], [], console)
        with open(f"{directory}/c.aag") as file:
            console.record(aiger=file.read())
    return 0


def _extract(arguments: argparse.Namespace, outputs: list[str], named: list[str], console: Console) -> None:
    delivery = Delivery(outputs, arguments.layout, arguments.variables, arguments.names, arguments.module)
    extraction = Extraction(arguments.engine, arguments.shallow)
    budget = arguments.optimize_budget if arguments.optimize else None
    certificate, summary = extract_to(delivery, arguments.trace, arguments.formula, extraction, budget)
    if summary:
        report_proof(summary, console)
    report_certificate(certificate, named, console)
    console.unvalidated("what is written", "'resqu certify --proof'")
