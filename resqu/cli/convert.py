"""Validates a certificate against its formula, and writes it in other formats."""

import argparse

from resqu.cli.certificate_options import CERTIFICATE_HELP, add_certificate_options, shape_options
from resqu.cli.console import Console
from resqu.cli.reports import report_evidence, report_validation, sizes
from resqu.pipeline.convert import convert
from resqu.system.errors import InputError

EXAMPLE = """\
resqu extract proofs/kbkf-10.qrp -o kbkf-10.aig
resqu convert kbkf-10.aig --formula proofs/kbkf-10.qdimacs -o kbkf-10.v kbkf-10.qbm"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s CERTIFICATE --formula FORMULA -o OUT... [OPTION]..."
    parser.add_argument("certificate", metavar="CERTIFICATE", nargs="?", help=CERTIFICATE_HELP)
    parser.add_argument("--formula", metavar="FORMULA", required=True, help="the formula that it wins")
    method = parser.add_mutually_exclusive_group()
    method.add_argument("--proof", metavar="TRACE", help="the trace that it came from, to validate it fast")
    method.add_argument(
        "--no-validate", dest="validate", action="store_false", help="check only players and dependencies"
    )
    add_certificate_options(parser, several=True)


def _files(arguments: argparse.Namespace) -> tuple[str, list[str]]:
    """The certificate and the outputs. In ``-o OUT CERTIFICATE``, the parser gives both to -o."""
    certificate, groups = arguments.certificate, arguments.outputs
    long_groups = [group for group in groups if len(group) > 1]
    if certificate is None and [len(group) for group in long_groups] == [2]:
        certificate = long_groups[0].pop()
    if certificate is None or not groups:
        raise InputError("expected a certificate, and then at least one output after -o")
    return certificate, [path for group in groups for path in group]


def run(arguments: argparse.Namespace, console: Console) -> int:
    certificate, outputs = _files(arguments)
    console.claim_stdout([*outputs, arguments.evidence])
    conversion = convert(
        certificate,
        arguments.formula,
        outputs,
        proof=arguments.proof,
        validate=arguments.validate,
        **shape_options(arguments),
    )
    if arguments.shallow:
        console.note("--shallow was left out: it balances the arrays of a proof, so use it with extract")
    console.record(verified=conversion.validated)
    if conversion.validation:
        report_validation(conversion.validation, conversion.written, console)
    strategy = conversion.certificate
    unit, size = next(iter(sizes(strategy).items()))
    console.record(answer=strategy.skolem, validated=conversion.validated, outputs=outputs, **{unit: size})
    kind = "Skolem" if strategy.skolem else "Herbrand"
    console.comment(f"{'validated' if conversion.validated else 'read'} {kind} functions with {size} {unit}")
    console.comment(f"wrote {', '.join(outputs)}")
    report_evidence(arguments.evidence, console)
    return 0
