"""Decides a formula, from a proof or by a solver, and writes a validated strategy for the winner."""

import argparse
from typing import Any

from resqu.cli.certificate_options import add_certificate_options
from resqu.cli.console import Console
from resqu.cli.reports import report_certificate, report_proof, report_validation
from resqu.extraction.strategy import ENGINES
from resqu.pipeline.certify import Certification, certify
from resqu.sat.solver import SAT_SOLVERS
from resqu.solvers.table import SOLVERS

EXAMPLE = """\
resqu certify proofs/kbkf-10.qdimacs --proof proofs/kbkf-10.qrp -o kbkf-10.aig
resqu certify proofs/manual.qdimacs --solver symbolic -o manual.qbm -o manual.v"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help="QDIMACS, QCIR or QAIGER; - is stdin")
    parser.add_argument("--proof", metavar="TRACE", help="a trace or an inference log, in place of a solver")
    add_method_options(parser)
    parser.add_argument("--log", metavar="OUT", help="write the symbolic solver's inference log")
    add_exit_codes_option(parser)
    add_certificate_options(parser)


def add_exit_codes_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--solver-exit-codes", action="store_true", help="exit with 10 for true, 20 for false"
    )


def add_solver_option(parser: argparse.ArgumentParser, default: str) -> None:
    auto = "auto: the portfolio for gates; for clauses, DepQBF if installed and else symbolic"
    listing = "; ".join(
        (
            auto,
            "portfolio: the others side by side",
            *(f"{solver.name}: {solver.summary}" for solver in SOLVERS.values()),
        )
    )
    text = f"{listing}; or the path of DepQBF or Qute (default: {default})"
    parser.add_argument("--solver", default=default, metavar="NAME", help=text)


def add_method_options(parser: argparse.ArgumentParser) -> None:
    add_solver_option(parser, "auto")
    parser.add_argument(
        "--no-long-distance", dest="long_distance", action="store_false", help="keep DepQBF to Q-resolution"
    )
    parser.add_argument(
        "--engine", choices=ENGINES, default="native", help="reference is the paper, in Python"
    )
    parser.add_argument("--sat", choices=SAT_SOLVERS, help="validate by search with this solver")


def certify_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The arguments of `certify` that the method and certificate options set, but for the outputs."""
    names = (
        "solver",
        "long_distance",
        "engine",
        "sat",
        "layout",
        "variables",
        "names",
        "shallow",
        "optimize",
    )
    return {name: getattr(arguments, name) for name in names} | {"budget": arguments.optimize_budget}


def run(arguments: argparse.Namespace, console: Console) -> int:
    console.claim_stdout([*arguments.outputs, arguments.log])
    result = certify(
        arguments.formula,
        proof=arguments.proof,
        outputs=arguments.outputs,
        log=arguments.log,
        **certify_options(arguments),
    )
    return report_certification(result, arguments, console)


def report_certification(result: Certification, arguments: argparse.Namespace, console: Console) -> int:
    if result.solver:
        console.comment(f"solved by {result.solver}")
    if result.proof:
        report_proof(result.proof, console)
    for note in result.notes:
        console.note(note)
    report_validation(result.validation, result.written, console)
    report_certificate(result.certificate, arguments.outputs, console)
    console.detail(", ".join(f"{stage} {seconds:.2f} s" for stage, seconds in result.seconds.items()))
    console.record(solver=result.solver, seconds=result.seconds)
    console.line("s TRUE" if result.answer else "s FALSE")
    return (10 if result.answer else 20) if arguments.solver_exit_codes else 0
