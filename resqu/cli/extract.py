"""Checks each step of a proof, and writes its Skolem or Herbrand functions."""

import argparse
from typing import TYPE_CHECKING

from resqu.cli.certificate_options import add_certificate_options
from resqu.cli.console import Console
from resqu.cli.easy import is_small
from resqu.cli.reports import report_certificate, report_proof
from resqu.extraction.strategy import ENGINES, Extraction
from resqu.pipeline import run as pipeline
from resqu.pipeline.obtain import from_proof
from resqu.pipeline.plan import Plan
from resqu.system.deferred import deferred

if TYPE_CHECKING:
    from resqu.system import tools
else:
    (tools,) = deferred("resqu.system", "tools")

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
    with tools.scratch_directory() as directory:  # stdout is the JSON object's, so the circuit goes into that
        _extract(arguments, [f"{directory}/c.aag"], [], console)
        with open(f"{directory}/c.aag") as file:
            console.record(aiger=file.read())
    return 0


def _extract(arguments: argparse.Namespace, outputs: list[str], named: list[str], console: Console) -> None:
    source = from_proof(arguments.trace, Extraction(arguments.engine, arguments.shallow))
    budget = arguments.optimize_budget if arguments.optimize else None
    plan = Plan(
        source=source,
        formula=arguments.formula,
        outputs=outputs,
        check="steps",
        form="written",
        budget=budget,
        keep_depth=arguments.shallow,
        layout=arguments.layout,
        variables=arguments.variables,
        names=arguments.names,
        module=arguments.module,
    )
    result = pipeline.run(plan)
    if result.proof:
        report_proof(result.proof, console)
    report_certificate(result.outcome.certificate, named, console)
    console.unvalidated("what is written", "'resqu certify --proof'")
