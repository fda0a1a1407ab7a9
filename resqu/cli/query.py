"""Asks a certificate for the values of expressions over the winner's variables.

5(-1,4)              variable 5 after the opponent's moves -1 and 4: T, F, wT, wF, DC or ?
<3,and(5,-6)>(1)     several at once; the operators are not, dc, and, or, xor, implies
or(dc 5, dc 6)       without moves: the share of all scenarios in which it is true
lamp(left,-right)    by name; one with blanks or punctuation, or spelled like an operator, goes in "quotes"
<q,r>(a=7,b=2)       buses, as numbers
"""

import argparse
import re

from resqu.cli.console import Console
from resqu.cli.reports import counted
from resqu.formats.readers import read_formula
from resqu.pipeline.convert import read_certificate
from resqu.query.answer import Answer
from resqu.query.dumps import dump_scenarios, split_dump_path
from resqu.query.evaluator import Evaluator
from resqu.query.file import answer_file
from resqu.system.errors import InputError
from resqu.system.input import open_input
from resqu.system.output import Outputs, check_outputs

EXAMPLE = """resqu certify proofs/manual.qdimacs --solver symbolic -o manual.qbm
resqu query manual.qbm '5(-1,4)' 'xor(3,6)'
resqu query manual.qbm 'or(dc 5, dc 6)' -o free.dot -o free.cnf"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser._negative_number_matcher = re.compile(r'-(\d|"|\w.*\()')  # so that "-5(1)" is no option
    parser.add_argument("certificate", metavar="CERTIFICATE")
    parser.add_argument("expressions", metavar="EXPRESSION", nargs="*", default=[])
    parser.add_argument("--formula", help="gives names, and the don't-cares that a circuit leaves out")
    parser.add_argument("--file", help="answer each line that starts with an expression, into FILE.result")
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        action="append",
        default=[],
        help="dump the scenarios of the expressions without moves: .bdd, .dot or .cnf; may be repeated",
    )


def run(arguments: argparse.Namespace, console: Console) -> int:
    if not arguments.expressions and arguments.file is None:
        raise InputError("give an expression, such as '5(-1,4)', or --file")
    targets = [split_dump_path(path) for path in arguments.output]
    inputs = [arguments.certificate, arguments.formula, arguments.file]
    check_outputs(arguments.output, inputs)
    formula = None if arguments.formula is None else read_formula(arguments.formula)
    evaluator = Evaluator(read_certificate(arguments.certificate, formula), formula)

    answers = [evaluator.evaluate(expression) for expression in arguments.expressions]
    files: dict[str, bytes] = {}
    faulty: tuple[int, ...] = ()
    if arguments.file is not None:
        answered = answer_file(evaluator, source := open_input(arguments.file))
        answers += answered.answers.values()
        faulty = answered.faulty
        if source.path is not None:
            files[f"{source.path}.result"] = answered.result
    for answer in answers:
        console.line(f"{answer.expression} = {answer}")
    console.record(answers=[_as_json(answer) for answer in answers])

    sets = [scenarios for answer in answers for scenarios in answer.scenarios]
    for stem, ending in targets:
        files |= {
            path: text.encode(errors="replace") for path, text in dump_scenarios(sets, stem, ending).items()
        }
    check_outputs(files, inputs)
    with Outputs() as outputs:
        for path, data in files.items():
            with outputs.open(path) as file:
                file.write(data)
    for path in files:
        # The answers are all that stdout carries, unless a name needs telling.
        (console.comment if path not in arguments.output and targets else console.detail)(f"wrote {path}")
    console.record(files=list(files))
    if faulty:
        problem = f"{counted(len(faulty), 'faulty expression')} got no answer, the first on this line"
        raise source.error(faulty[0], problem)
    return 0


def _as_json(answer: Answer) -> dict[str, object]:
    values = [value if isinstance(value, int) else str(value) for value in answer.values]
    return {"expression": answer.expression, "value": str(answer), "values": values}
