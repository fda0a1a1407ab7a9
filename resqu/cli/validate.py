"""Checks that a certificate wins its formula."""

import argparse

from resqu.cli.certificate_options import CERTIFICATE_HELP
from resqu.cli.console import Console
from resqu.cli.netlist_options import FORMULA_HELP
from resqu.cli.reports import METHODS, report_cycles, report_evidence, report_literals
from resqu.pipeline.validate import holds_data, validate
from resqu.sat.solver import SAT_SOLVERS

EXAMPLE = """\
resqu extract proofs/kbkf-10.qrp -o kbkf-10.aig
resqu validate proofs/kbkf-10.qdimacs kbkf-10.aig --proof proofs/kbkf-10.qrp"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help=FORMULA_HELP)
    parser.add_argument("certificate", metavar="CERTIFICATE", help=CERTIFICATE_HELP)
    parser.add_argument(
        "--proof",
        metavar="FILE",
        help="the trace that it came from, or its evidence in a .lrat file, to take linear time",
    )
    parser.add_argument(
        "--evidence",
        metavar="OUT",
        help="write an LRAT proof for resqu-audit; if the file exists, check that instead",
    )
    parser.add_argument(
        "--sat", choices=SAT_SOLVERS, help="search with this solver (without a proof: minisat)"
    )
    parser.add_argument("--cnf", metavar="OUT", help="write the miter as DIMACS")
    parser.add_argument("--lrat", metavar="OUT", help="write the miter's refutation; needs --proof")
    parser.add_argument("--drat", metavar="OUT", help="write a refutation found by search; needs --cnf")
    parser.add_argument(
        "--where-possible", action="store_true", help="ask only for inputs on which some outputs will do"
    )
    parser.add_argument("--region", metavar="FILE", help="for a game: the invariant of its controller")
    parser.add_argument("--rank", metavar="FILE", help="for a game: the ranks of its environment")


def run(arguments: argparse.Namespace, console: Console) -> int:
    console.claim_stdout([arguments.cnf, arguments.lrat, arguments.drat, arguments.evidence])
    new_evidence = None if holds_data(arguments.evidence) else arguments.evidence
    verdict = validate(
        arguments.formula,
        arguments.certificate,
        proof=arguments.proof,
        sat=arguments.sat,
        cnf=arguments.cnf,
        lrat=arguments.lrat,
        drat=arguments.drat,
        evidence=arguments.evidence,
        where_possible=arguments.where_possible,
        region=arguments.region,
        rank=arguments.rank,
    )
    console.record(
        verified=verdict.valid, answer=verdict.answer, method=verdict.method, partial=verdict.partial
    )
    if verdict.partial:
        console.caveat("the certificate is partial: it holds only some of the functions")
    console.comment(f"method: {METHODS[verdict.method]}")
    if verdict:
        report_evidence(new_evidence, console)
        wins = f"the strategy wins, so the formula is {str(verdict.answer).lower()}"
        if verdict.is_of_game:
            wins = (
                "the controller avoids the error for ever"
                if verdict.answer
                else "the environment forces the error"
            )
        console.comment(
            "the functions meet the specification where possible" if verdict.where_possible else wins
        )
        console.line("s VERIFIED")
        return 0
    clause = None if verdict.clause is None else verdict.clause + 1
    console.record(reason=verdict.reason, play=verdict.play, clause=clause)
    console.comment(verdict.reason)
    for key, caption, literals in (
        ("play", "the input" if verdict.where_possible else "the opponent's winning play", verdict.play),
        ("reply", "the functions' outputs", verdict.reply),
        ("better_reply", "outputs that would do", verdict.better_reply),
    ):
        if literals is not None:
            report_literals(key, caption, literals, verdict.names, console)
    report_cycles(verdict.cycles, console)
    console.line("s NOT VERIFIED")
    return 1
