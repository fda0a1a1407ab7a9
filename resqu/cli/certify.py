"""Decides a formula, from a proof or by a solver, and writes a validated strategy for the winner."""

import argparse
from typing import Any

from resqu.cli.certificate_options import add_certificate_options, shape_options
from resqu.cli.console import Console
from resqu.cli.netlist_options import FORMULA_HELP
from resqu.cli.reports import report_certificate, report_evidence, report_proof, report_validation
from resqu.extraction.strategy import ENGINES
from resqu.pipeline.certify import Certification, certify
from resqu.sat.solver import SAT_SOLVERS
from resqu.solvers.table import SOLVERS

EXAMPLE = """\
resqu certify proofs/kbkf-10.qdimacs --proof proofs/kbkf-10.qrp -o kbkf-10.aig
resqu certify proofs/manual.qdimacs --solver symbolic -o manual.qbm -o manual.v"""

_MOST_LITERALS_SHOWN = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help=FORMULA_HELP)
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
    names = ("solver", "long_distance", "engine", "sat", "shallow")
    return {name: getattr(arguments, name) for name in names} | shape_options(arguments)


def run(arguments: argparse.Namespace, console: Console) -> int:
    console.claim_stdout([*arguments.outputs, arguments.log, arguments.evidence])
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
    report_evidence(arguments.evidence, console)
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
        ending = " ... (-v shows all)" if shown != move else "" if names.by_default else " 0"
        console.comment(f"the winning first move: {names.shown().spelled(*shown)}{ending}")
    if optimum:
        console.record(optimal=optimum.proved, bound=optimum.bound)
        if optimum.proved:
            console.comment(f"no better {optimum.bus} wins, which is validated too")
        else:
            console.caveat(
                f"this is the best {optimum.bus} so far; the optimum lies between it and {optimum.bound}"
            )
