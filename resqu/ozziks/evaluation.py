"""Part b of the outline: answers -eval, and gives the files that hold the answers."""

import os
from dataclasses import dataclass, field

from resqu.ozziks.arguments import Arguments
from resqu.ozziks.certification import Certified
from resqu.ozziks.screen import DETAILS, PARTS, Screen
from resqu.query.answer import Answer, Value
from resqu.query.dumps import dump_scenarios
from resqu.query.evaluator import Evaluator
from resqu.query.file import answer_lines
from resqu.query.syntax import Expression, Literal, parse
from resqu.system.input import open_input

_FORMATS = {"exp=bdd": "bdd", "exp=bdds": "bdd", "exp=cnf": "cnf", "exp=dot": "dot", "exp=dots": "dot"}
_DIRECT_ENDINGS = (".exp.direct", ".direct")  # the manual gives one in section 3.4, the other in Example 6


@dataclass
class Evaluation:
    files: dict[str, tuple[str, bytes]] = field(default_factory=dict)
    """For each path, a title and the content."""
    status: int | None = None
    """The value of a single direct expression."""


def evaluate(certified: Certified, arguments: Arguments, screen: Screen) -> Evaluation:
    if (text := arguments.expression) is None:
        return Evaluation()
    evaluator, result = Evaluator(certified.certificate, certified.formula), Evaluation()
    qbm = f"{certified.stem}.qbm"
    if os.path.isfile(text):
        answered = answer_lines(evaluator, open_input(text), any_tail=True)
        # The instances of a batch must not all write to one file.
        path = f"{qbm}.{os.path.basename(text)}.result" if arguments.batch else f"{text}.result"
        result.files[path] = ("Expression results", answered.result)
        answers = {f"{path}.line{line}": answer for line, answer in answered.answers.items()}
        with screen.item(_title(list(answers.values())), PARTS):
            for answer in answers.values():
                _show_line(answer, screen)
    else:
        expression = parse(text)
        answers = {qbm: (answer := evaluator.evaluate(expression))}
        with screen.item(_title([answer]), PARTS):
            _show_members(answer, expression, screen)
        if len(answer.values) == 1 and isinstance(value := answer.values[0], Value):
            result.status = list(Value).index(value)
    for stem, answer in answers.items():
        result.files |= _scenario_files(answer, stem, arguments.dumps)
    direct = "".join(
        f"{answer.expression} = {answer}\n" for answer in answers.values() if not answer.scenarios
    )
    if direct and "direxp" in arguments.dumps:
        result.files |= {qbm + end: ("Direct expression result", direct.encode()) for end in _DIRECT_ENDINGS}
    return result


def _title(answers: list[Answer]) -> str:
    kinds = sorted({"inverse" if answer.scenarios else "direct" for answer in answers})
    return f"Evaluation ({' and '.join(kinds)})"


def _show_line(answer: Answer, screen: Screen) -> None:
    with screen.item(f" {answer.expression} = {answer}", PARTS):
        if screen.verbosity >= DETAILS:
            _show_members(answer, parse(answer.expression), screen)


def _show_members(answer: Answer, expression: Expression, screen: Screen) -> None:
    for term, value in zip(expression.terms, answer.values, strict=True):
        text = str(term)
        if expression.scenario is not None:
            text = text if isinstance(term, Literal) else f"<{text}>"
            text += f"({','.join(map(str, expression.scenario))})"
        with screen.item(f" {text} = {value}", PARTS):
            pass


def _scenario_files(answer: Answer, stem: str, asked: set[str]) -> dict[str, tuple[str, bytes]]:
    if not answer.scenarios:
        return {}
    return {
        path: (f"{_FORMATS[kind].upper()} representation", text.encode())
        for kind in [kind for kind in _FORMATS if kind in asked] or ["exp=bdd"]
        for path, text in dump_scenarios(
            answer.scenarios, stem, f".exp.{_FORMATS[kind]}", separate=kind[-1] == "s"
        ).items()
    }
