"""Decides a formula by the best means, and writes a validated strategy for the winner."""

import argparse
from typing import Any

from resqu.cli.certificate_options import add_certificate_options, shape_options
from resqu.cli.console import Console
from resqu.cli.easy import is_small
from resqu.cli.netlist_options import FORMULA_HELP, add_further_files
from resqu.cli.options import count
from resqu.cli.reports import report_certificate, report_evidence, report_proof, report_validation
from resqu.pipeline.solve import solve
from resqu.pipeline.solving import Certification
from resqu.solvers.options import NotEasy, attempt
from resqu.solvers.table import NAMED

EXAMPLE = """\
resqu solve proofs/arbiter.qdimacs -o arbiter.v
resqu solve proofs/kbkf-10.qdimacs --solver abstraction -o kbkf-10.aig
resqu solve proofs/margin.v --exists k --forall x --maximize k"""

_MOST_LITERALS_SHOWN = 100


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
            *(f"{solver.name}: {solver.summary}" for solver in NAMED.values()),
        )
    )
    text = f"{listing}; or the path of DepQBF or Qute (default: {default})"
    parser.add_argument("--solver", default=default, metavar="NAME", help=text)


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
    names = ("outputs", "solver", "simplify", "shrink", "shallow", "jobs")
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
        maximize=arguments.maximize,
        minimize=arguments.minimize,
        **portfolio_options(arguments),
    )
    return report_certification(result, arguments, console)


def report_certification(result: Certification, arguments: argparse.Namespace, console: Console) -> int:
    if result.solver:
        console.comment(f"solved by {result.solver}")
    if result.proof:
        report_proof(result.proof, console)
    report_validation(result.validation, result.written, console)
    report_certificate(result.certificate, arguments.outputs, console)
    report_evidence(arguments.evidence, console, has_circuit=bool(arguments.outputs))
    console.detail(", ".join(f"{stage} {seconds:.2f} s" for stage, seconds in result.seconds.items()))
    console.record(solver=result.solver, seconds=result.seconds)
    _report_first_move(result, console)
    console.line("s TRUE" if result.answer else "s FALSE")
    return (10 if result.answer else 20) if arguments.solver_exit_codes else 0


def _report_first_move(result: Certification, console: Console) -> None:
    names, move, optimum = result.certificate.names, result.first_move, result.optimum
    console.record(first_move=move)
    if names:
        console.record(values=result.values)
    if optimum or (move and names.in_words):
        console.comment("the winning first move:")
        for name, value in result.values.items():
            (console.result if optimum and name == optimum.bus else console.comment)(f"{name} = {value}")
    elif move:
        shown = move if console.verbosity > 0 else move[:_MOST_LITERALS_SHOWN]
        ending = "" if names.by_default else " 0"
        if shown != move:
            ending = " ... (-v shows all)"
        console.comment(f"the winning first move: {names.shown().spelled(*shown)}{ending}")
    if optimum:
        console.record(optimal=optimum.proved, bound=optimum.bound)
        if optimum.proved:
            console.comment(f"no better {optimum.bus} wins, which is validated too")
        else:
            console.caveat(
                f"this is the best {optimum.bus} so far; the optimum lies between it and {optimum.bound}"
            )
