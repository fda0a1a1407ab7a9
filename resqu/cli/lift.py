"""Turns any tool's certificate of a simplified formula into a validated one of the original.

The certificate may be left out if `resqu simplify` decided the formula.
"""

import argparse

from resqu.cli.certificate_options import add_certificate_options, shape_options
from resqu.cli.console import Console
from resqu.cli.reports import report_certificate, report_evidence, report_validation
from resqu.pipeline.simplify import lift

EXAMPLE = """\
resqu simplify proofs/kbkf-10.qdimacs -o small.qdimacs --map small.qmap
resqu certify small.qdimacs --solver symbolic -o small.aig
resqu lift small.aig --formula proofs/kbkf-10.qdimacs --map small.qmap -o kbkf-10.aig"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [CERTIFICATE] --formula FORMULA --map MAP [-o OUT...] [OPTION]..."
    parser.add_argument("certificate", metavar="CERTIFICATE", nargs="?", help="of the simplified formula")
    parser.add_argument("--formula", metavar="FORMULA", required=True, help="the original formula")
    parser.add_argument("--map", metavar="MAP", required=True, help="as resqu simplify wrote it")
    add_certificate_options(parser, several=True)


def run(arguments: argparse.Namespace, console: Console) -> int:
    outputs = [path for group in arguments.outputs for path in group]
    console.claim_stdout([*outputs, arguments.evidence])
    result = lift(
        arguments.certificate,
        arguments.formula,
        arguments.map,
        outputs,
        **shape_options(arguments),
    )
    if arguments.shallow:
        console.note("--shallow was left out: it balances the arrays of a proof, so use it with extract")
    console.record(validated=result.validated, verified=result.validated)
    if result.validation:
        report_validation(result.validation, result.written, console)
    report_certificate(result.certificate, outputs, console)
    report_evidence(arguments.evidence, console, has_circuit=bool(outputs))
    console.line("s TRUE" if result.certificate.skolem else "s FALSE")
    return 0
