"""Expression files: any text, in which each line that starts with an expression gets its answer."""

import re
import warnings
from dataclasses import dataclass

from resqu.formula.names import BARE, QUOTED, Names, unquoted
from resqu.query.answer import Answer
from resqu.query.evaluator import Evaluator
from resqu.query.syntax import ExpressionError, parse_start
from resqu.system.errors import InputError, InputWarning
from resqu.system.input import Input, Path, open_input

_VALUE = r"(?:w?[TF]|DC|\?|always|never|[\d.]+%|\[[\d.]+%:[\d.]+%\])"
_OLD_ANSWER = re.compile(rf"\s*=\s*(?:{_VALUE}|<\s*{_VALUE}(?:\s*,\s*{_VALUE})*\s*>)(?!\w)")
_GOES_ON = re.compile(r"[\w.,:)>-]")  # as in "3rd" and "1. Introduction", which are prose
_MORE_OF_IT = re.compile(  # as in "5[-1,4]", "5 -1 4", "5 and 6" and "5(1))"
    r"\s*\)|[\s,;&|^\[{(<!]*(?:(?:and|or|xor|implies)[\s(!]*)?[-+]?\d", re.IGNORECASE
)
_MEANT_AS_EXPRESSION = re.compile(
    r"[\s<!]*(?:-?\d+\s*(?:[(,>]|$)|(?:and|or|xor|implies)\s*\(|(?:not|dc)\s*[-(\d])", re.IGNORECASE
)


@dataclass(frozen=True)
class AnsweredFile:
    """What `answer_file` made of an expression file."""

    answers: dict[int, Answer]
    """By the number of their line."""
    result: bytes
    """The file with `` = VALUE`` after each expression, in place of any earlier answer."""
    faulty: tuple[int, ...] = ()
    """The lines that gave a warning."""


def answer_file(evaluator: Evaluator, source: Path | Input) -> AnsweredFile:
    """Answers each line that starts with an expression.

    Other lines stay as they are; one that looks like a faulty expression gives an `InputWarning`.
    """
    return answer_lines(evaluator, open_input(source), any_tail=False)


def _starts_with_call(line: str, names: Names) -> bool:
    call = re.match(rf"[\s<!-]*({BARE}|{QUOTED})\(", line)
    return call is not None and unquoted(call[1]) in names.variables


def _is_word_of_prose(head: str, tail: str) -> bool:
    """Whether a sentence starts with a variable's name, as in "lamp is the output"."""
    return bool(re.fullmatch(rf"\s*(?!\d|dc\d|not\d){BARE}", head, re.I) and re.match(r"\s*[^\s=#]", tail))


def answer_lines(evaluator: Evaluator, file: Input, *, any_tail: bool) -> AnsweredFile:
    """With `any_tail`, ``5[-1,4]`` gets the answer to ``5``, as the ozziKs manual says, and a warning."""
    answers, result, faulty = {}, [], []

    def warn(number: int, column: int, problem: str) -> None:
        faulty.append(number)
        warnings.warn(f"{file.name}:{number}:{column}: {problem}", InputWarning, stacklevel=4)

    for number, data in file.lines():
        line = data.decode(errors="surrogateescape")
        meant = _MEANT_AS_EXPRESSION.match(line) or _starts_with_call(line, evaluator.names)
        try:
            expression = parse_start(line, evaluator.names)
            head, tail = line[: len(expression.text)], line[len(expression.text) :]
            is_prose = (head[-1].isdigit() and _GOES_ON.match(tail)) or _is_word_of_prose(head, tail)
            is_cut = _MORE_OF_IT.match(tail) and (meant or not is_prose)
            if is_cut:
                problem = f"the expression ends after '{head.strip()[-40:]}', but more of one follows"
                warn(number, len(line) - len(tail.lstrip()) + 1, f"{problem}; write as in and(5,6)(-1,4)")
            if not is_prose and (any_tail or not is_cut):
                answers[number] = evaluator.evaluate(expression)
                old = _OLD_ANSWER.match(tail)
                line = f"{head} = {answers[number]}{tail[old.end() if old else 0 :]}"
        except ExpressionError as error:
            if meant and number not in faulty[-1:]:
                warn(number, error.column, error.problem)
        result.append(line)
    if not answers:
        raise InputError(f"{file.name}: no line starts with an expression that the certificate can answer")
    return AnsweredFile(answers, "".join(result).encode(errors="surrogateescape"), tuple(faulty))
