"""Decides a formula, from a proof or by a solver, and writes a validated strategy for the winner."""

import argparse
from typing import Any

from resqu.cli.certificate_options import add_certificate_options, shape_options
from resqu.cli.console import Console
from resqu.cli.netlist_options import FORMULA_HELP
from resqu.cli.solve import add_exit_codes_option, add_solver_option, report_certification
from resqu.extraction.strategy import ENGINES
from resqu.pipeline.certify import certify
from resqu.sat.solver import SAT_SOLVERS

EXAMPLE = """\
resqu certify proofs/kbkf-10.qdimacs --proof proofs/kbkf-10.qrp -o kbkf-10.aig
resqu certify proofs/manual.qdimacs --solver symbolic -o manual.qbm -o manual.v"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help=FORMULA_HELP)
    parser.add_argument("--proof", metavar="TRACE", help="a trace or an inference log, in place of a solver")
    add_method_options(parser)
    parser.add_argument("--log", metavar="OUT", help="write the symbolic solver's inference log")
    parser.add_argument("--keep-proof", metavar="OUT", help="keep the trace of DepQBF or Qute")
    add_exit_codes_option(parser)
    add_certificate_options(parser)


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
    names = ("solver", "long_distance", "engine", "sat", "shallow")
    return {name: getattr(arguments, name) for name in names} | shape_options(arguments)


def run(arguments: argparse.Namespace, console: Console) -> int:
    console.claim_stdout([*arguments.outputs, arguments.log, arguments.keep_proof, arguments.evidence])
    result = certify(
        arguments.formula,
        proof=arguments.proof,
        outputs=arguments.outputs,
        log=arguments.log,
        keep_proof=arguments.keep_proof,
        **certify_options(arguments),
    )
    return report_certification(result, arguments, console)
