"""Expression files: any text, in which each line that starts with an expression gets its answer."""

import re
import warnings
from dataclasses import dataclass

from resqu.query.answer import Answer
from resqu.query.evaluator import Evaluator
from resqu.query.syntax import ExpressionError, parse_start
from resqu.system.errors import InputError, InputWarning
from resqu.system.input import Input, Path, open_input

_VALUE = r"(?:w?[TF]|DC|\?|always|never|[\d.]+%|\[[\d.]+%:[\d.]+%\])"
_OLD_ANSWER = re.compile(rf"\s*=\s*(?:{_VALUE}|<\s*{_VALUE}(?:\s*,\s*{_VALUE})*\s*>)(?!\w)")
_GOES_ON = re.compile(r"[\w.,:)>-]")  # as in "3rd" and "1. Introduction", which are prose
_MEANT_AS_EXPRESSION = re.compile(
    r"[\s<!]*(?:-?\d+\s*(?:[(,>]|$)|(?:and|or|xor|implies)\s*\(|(?:not|dc)\s*[-(\d])", re.IGNORECASE
)


@dataclass(frozen=True)
class AnsweredFile:
    answers: dict[int, Answer]
    """By the number of their line."""
    result: bytes
    """The file with `` = VALUE`` after each expression, in place of any earlier answer."""


def answer_file(evaluator: Evaluator, source: Path | Input) -> AnsweredFile:
    """Other lines stay as they are; one that looks like a faulty expression gives an `InputWarning`."""
    file = open_input(source)
    answers, result = {}, []
    for number, data in file.lines():
        line = data.decode(errors="surrogateescape")
        try:
            expression = parse_start(line)
            head, tail = line[: len(expression.text)], line[len(expression.text) :]
            if not (head[-1].isdigit() and _GOES_ON.match(tail)):
                answers[number] = evaluator.evaluate(expression)
                old = _OLD_ANSWER.match(tail)
                line = f"{head} = {answers[number]}{tail[old.end() if old else 0 :]}"
        except ExpressionError as error:
            if _MEANT_AS_EXPRESSION.match(line):
                warnings.warn(
                    f"{file.name}:{number}:{error.column}: {error.problem}", InputWarning, stacklevel=2
                )
        result.append(line)
    if not answers:
        raise InputError(f"{file.name}: no line starts with an expression that the certificate can answer")
    return AnsweredFile(answers, "".join(result).encode(errors="surrogateescape"))
