"""Checks that a certificate, in AIGER or QBM, wins its formula."""

import argparse

from resqu.cli.console import Console
from resqu.cli.reports import METHODS
from resqu.formula.names import Names
from resqu.pipeline.validate import validate
from resqu.sat.solver import SAT_SOLVERS

EXAMPLE = """\
resqu extract proofs/kbkf-10.qrp -o kbkf-10.aig
resqu validate proofs/kbkf-10.qdimacs kbkf-10.aig --proof proofs/kbkf-10.qrp"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help="QDIMACS, QCIR or QAIGER; - is stdin")
    parser.add_argument("certificate", metavar="CERTIFICATE", help="AIGER or QBM; - is stdin")
    parser.add_argument("--proof", metavar="TRACE", help="the trace that it came from, to take linear time")
    parser.add_argument(
        "--sat", choices=SAT_SOLVERS, help="search with this solver (without a proof: minisat)"
    )
    parser.add_argument("--cnf", metavar="OUT", help="write the miter as DIMACS")
    parser.add_argument("--lrat", metavar="OUT", help="write the miter's refutation; needs --proof")


def run(arguments: argparse.Namespace, console: Console) -> int:
    console.claim_stdout([arguments.cnf, arguments.lrat])
    verdict = validate(
        arguments.formula,
        arguments.certificate,
        proof=arguments.proof,
        sat=arguments.sat,
        cnf=arguments.cnf,
        lrat=arguments.lrat,
    )
    console.record(
        verified=verdict.valid, answer=verdict.answer, method=verdict.method, partial=verdict.partial
    )
    for note in verdict.notes:
        console.note(note)
    if verdict.partial:
        console.caveat("the certificate is partial: it holds only some of the functions")
    console.comment(f"method: {METHODS[verdict.method]}")
    if verdict:
        console.comment(f"the strategy wins, so the formula is {str(verdict.answer).lower()}")
        console.line("s VERIFIED")
        return 0
    clause = None if verdict.clause is None else verdict.clause + 1
    console.record(reason=verdict.reason, play=verdict.play, clause=clause)
    console.comment(verdict.reason)
    if verdict.play is not None:
        _report_play(verdict.play, verdict.names, console)
    console.line("s NOT VERIFIED")
    return 1


def _report_play(play: tuple[int, ...], names: Names, console: Console) -> None:
    numbers = " ".join(map(str, (*play, 0)))
    console.comment(f"the opponent's winning play: {names.spelled(*play) if names.by_default else numbers}")
    if names:
        console.record(named_play={names.label(abs(literal)): literal > 0 for literal in play})
        if not names.by_default:
            console.comment(f"by name: {names.spelled(*play)}")
