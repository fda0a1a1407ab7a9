"""Decides a formula by the best means, and writes a validated strategy for the winner."""

import argparse
from typing import Any

from resqu.cli.certificate_options import add_certificate_options, shape_options
from resqu.cli.certify import add_exit_codes_option, add_solver_option, report_certification
from resqu.cli.console import Console
from resqu.cli.easy import is_small
from resqu.cli.netlist_options import FORMULA_HELP, add_further_files
from resqu.cli.options import count
from resqu.pipeline.solve import solve
from resqu.solvers.options import NotEasy, attempt

EXAMPLE = """\
resqu solve proofs/arbiter.qdimacs -o arbiter.v
resqu solve proofs/kbkf-10.qdimacs --solver abstraction -o kbkf-10.aig
resqu solve proofs/margin.v --exists k --forall x --maximize k"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help=FORMULA_HELP)
    add_further_files(parser)
    best = parser.add_mutually_exclusive_group()
    best.add_argument(
        "--maximize", metavar="BUS", help="give this bus of the first block its largest winning value"
    )
    best.add_argument("--minimize", metavar="BUS", help="or its smallest")
    add_solver_option(parser, "portfolio")
    add_portfolio_options(parser)
    add_exit_codes_option(parser)
    add_certificate_options(parser, shallow=False)


def add_portfolio_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-simplify", dest="simplify", action="store_false", help="solve the clauses as they are"
    )
    parser.add_argument(
        "--no-shrink", dest="shrink", action="store_false", help="keep the circuit as it is found"
    )
    parser.add_argument("-j", "--jobs", type=count, metavar="N", help="use N cores (default: all)")


def portfolio_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The arguments that `solve` and `synthesize` share."""
    names = ("outputs", "simplify", "shrink", "jobs")
    return {name: getattr(arguments, name) for name in names} | shape_options(arguments)


def run_if_easy(arguments: argparse.Namespace, console: Console) -> int | None:
    is_plain = (
        arguments.solver == "portfolio"
        and arguments.evidence is None
        and arguments.maximize is None
        and arguments.minimize is None
    )
    if not is_plain or not is_small(arguments, arguments.formula):
        return None
    attempt.set("easy")
    try:
        return run(arguments, console)
    except NotEasy:
        attempt.set("portfolio")
        return None


def run(arguments: argparse.Namespace, console: Console) -> int:
    console.claim_stdout([*arguments.outputs, arguments.evidence])
    result = solve(
        arguments.formula,
        solver=arguments.solver,
        maximize=arguments.maximize,
        minimize=arguments.minimize,
        **portfolio_options(arguments),
    )
    return report_certification(result, arguments, console)
