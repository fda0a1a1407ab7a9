"""An answer in the words of each solver."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from resqu.formula.formula import Formula, clauses_of
from resqu.validation.verdict import Verdict

_TRUE, _UNKNOWN = 1, -1  # and 0 for false, as in the line "s cnf"


class Answer(NamedTuple):
    truth: int = _UNKNOWN
    moves: Sequence[list[str]] = ()
    """Winning values of the outermost block, as literals. There are none if its player loses."""
    size: str = "0 0"
    """The numbers of variables and clauses."""

    @property
    def values(self) -> list[str]:
        return self.moves[0] if self.moves else []

    @property
    def word(self) -> str:
        return ("UNSAT", "SAT", "UNKNOWN")[self.truth]


def answer_of(verdicts: Sequence[Verdict], size: str) -> Answer:
    """The first verdict is on the formula, and the others give further winning moves."""
    formula, is_true = verdicts[0].formula, bool(verdicts[0].report.answer)
    spelled = formula.names.shown().spelled
    has_move = bool(verdicts[0].first_move) or (is_true and not formula.prefix.blocks)
    moves = [list(map(spelled, verdict.first_move)) for verdict in verdicts] if has_move else []
    return Answer(int(is_true), moves, size)


def size_for(style: str, formula: Formula) -> str:
    """Only the styles that print it pay for the encoding of a formula with gates."""
    if not style.endswith("qdo"):
        return ""
    return f"{formula.encoding.max_variable} {len(clauses_of(formula.encoding))}"


def say(style: str, answer: Answer) -> int:
    """Prints the answer, and gives the exit status."""
    with open(1, "wb", closefd=False) as stdout:
        stdout.write("".join(f"{line}\n" for line in _STYLES[style](answer)).encode(errors="surrogateescape"))
    return (20, 10, 0)[answer.truth]


def _line(letter: str, values: list[str]) -> list[str]:
    return [f"{letter} {' '.join(values)} 0"] if values else []


def _qdo(answer: Answer) -> list[str]:
    return [f"s cnf {answer.truth} {answer.size}", *(f"V {value} 0" for value in answer.values)]


def _caqe(answer: Answer) -> list[str]:
    return [f"c {('Unsatisfiable', 'Satisfiable', 'Unknown')[answer.truth]}"]


def _quabs(answer: Answer) -> list[str]:
    """Q-sage takes any first line but 'r UNSAT' for true, so there is no line for an unknown answer."""
    return [] if answer.truth == _UNKNOWN else [f"r {answer.word}"]


def _quabs_values(answer: Answer) -> list[str]:
    return _line("V", answer.values if answer.truth == _TRUE else []) + _quabs(answer)


def _partial_assignment(answer: Answer) -> list[str]:
    """ciops looks for a newline before the V, and PyQASP stops reading at an empty line."""
    comment = ["c resqu"] if answer.values else []
    return [*comment, *_line("V", answer.values), f"r {answer.word}"]


def _qfun(answer: Answer) -> list[str]:
    signed = ([x if x.startswith("-") else f"+{x}" for x in move] for move in answer.moves)
    return [f"s cnf {answer.truth}", *(" ".join(["v", *move]) for move in signed)]


_STYLES: dict[str, Callable[[Answer], list[str]]] = {
    "plain": lambda answer: [f"s cnf {answer.truth}", *_line("v", answer.values)],
    "qdo": _qdo,
    "partial assignment": _partial_assignment,
    "circuit": lambda _: [],  # it has been written
    "depqbf": lambda answer: [answer.word],
    "caqe": _caqe,
    "caqe qdo": lambda answer: _qdo(answer) + _caqe(answer),
    "quabs": _quabs,
    "quabs partial assignment": _quabs_values,
    "qfun": _qfun,
    "qfun all moves": _qfun,
}
