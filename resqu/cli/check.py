"""Checks each step of a proof."""

import argparse

from resqu.cli.console import Console
from resqu.cli.reports import report_proof
from resqu.pipeline.proofs import check, read_proof, write_proof
from resqu.system.errors import ProofError
from resqu.system.output import check_outputs

EXAMPLE = "resqu check proofs/kbkf-10.qrp --formula proofs/kbkf-10.qdimacs --core core.qrp"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trace", metavar="TRACE", help="a solver's trace; - is stdin")
    parser.add_argument("--formula", metavar="FORMULA", help="check the prefix and the leaves against it")
    parser.add_argument("--core", metavar="OUT", help="write the steps that the proof needs, as QRP")


def run(arguments: argparse.Namespace, console: Console) -> int:
    check_outputs([arguments.core], [arguments.trace, arguments.formula])
    console.claim_stdout([arguments.core])
    try:
        proof = read_proof(arguments.trace, arguments.formula)
        report_proof(check(proof), console)
    except ProofError as error:
        console.record(verified=False, step=error.step)
        console.error(str(error), error.exit_status)
        console.line("s NOT VERIFIED")
        return error.exit_status
    if arguments.core is not None:
        write_proof(proof, arguments.core)
    console.record(verified=True)
    console.line("s VERIFIED")
    return 0
