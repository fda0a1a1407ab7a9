"""Shows how the strategy comes out of a proof: each step's phases and shadow clause, and each RFAO array."""

import argparse

from resqu.cli.console import Console
from resqu.pipeline.explain import explain
from resqu.system.output import check_outputs, descriptor_of, write_file

EXAMPLE = """\
resqu explain proofs/example-2.qrp
resqu explain proofs/example-2.qrp --dot - | dot -Tsvg > example-2.svg"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trace", metavar="TRACE", help="a solver's trace; - is stdin")
    parser.add_argument("--formula", metavar="FORMULA", help="check the prefix and the leaves against it")
    parser.add_argument("--dot", metavar="OUT", help="draw the proof for Graphviz; - replaces the text")


def run(arguments: argparse.Namespace, console: Console) -> int:
    check_outputs([arguments.dot], [arguments.trace, arguments.formula])
    console.claim_stdout([arguments.dot])
    console.stdout_has_data = True  # if not the picture, then the text
    explanation = explain(arguments.trace, arguments.formula)
    console.record(**explanation.data)
    if arguments.dot is not None:
        write_file(arguments.dot, explanation.dot.encode())
    if not console.as_json and descriptor_of(arguments.dot or "") != 1:
        write_file("-", explanation.text.encode())
    if arguments.formula is None:
        console.caveat("the prefix and the leaves were taken on trust; --formula checks them")
    return 0
