"""Checks each step of a proof."""

from __future__ import annotations

from resqu._errors import ProofError
from resqu.cli._console import Console
from resqu.cli._reports import report_proof
from resqu.extraction._check import check
from resqu.proof._read import read_proof
from resqu.system._output import check_outputs

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse

QUICK = True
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
        from resqu.proof._qrp import write_proof

        write_proof(proof, arguments.core)
    console.record(verified=True)
    console.line("s VERIFIED")
    return 0
