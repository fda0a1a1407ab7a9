"""An answer in the words of each solver."""

from resqu.formula.formula import Formula, clauses_of
from resqu.validation.verdict import Verdict


def say(style: str, formula: Formula | None, verdict: Verdict | None) -> int:
    """Prints the answer, which is "unknown" without a verdict, and gives the exit status."""
    truth = -1 if verdict is None else int(bool(verdict.report.answer))
    values = [verdict.formula.names.shown().spelled(x) for x in verdict.first_move] if verdict else []
    if style == "qdo":
        lines = [f"s cnf {truth} {_counts(formula)}", *(f"V {value} 0" for value in values)]
    elif style == "quabs":
        # One caller looks for a newline before the V, and another stops reading at an empty line.
        lines = ["c resqu", *_line("V", values), f"r {('UNSAT', 'SAT', 'UNKNOWN')[truth]}"]
    elif style == "qfun":
        lines = [f"s cnf {truth}", *_line("v", values)]
    else:
        lines = []  # the circuit has been written
    with open(1, "wb", closefd=False) as stdout:
        stdout.write("".join(f"{line}\n" for line in lines).encode(errors="surrogateescape"))
    return (20, 10, 0)[truth]


def _line(letter: str, values: list[str]) -> list[str]:
    return [f"{letter} {' '.join(values)} 0"] if values else []


def _counts(formula: Formula | None) -> str:
    if formula is None:
        return "0 0"
    return f"{formula.encoding.max_variable} {len(clauses_of(formula.encoding))}"
