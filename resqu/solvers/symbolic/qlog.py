"""The inference log as text, version 1.

It has `p qlog 1`, the prefix, `input LITERAL... 0` for each clause, `answer TRUE` or `answer FALSE`, the
entries, and the BDDs. A SET counts from 1 into their roots. The reconstructor starts with no values, reads
the entries from last to first, and never changes a value:

    assign SET LITERAL               It makes the literal true in these scenarios.
    substitute SET VARIABLE LITERAL  It gives the literal a value there, and copies that to the variable.
    eliminate VARIABLE               It gives the variable the value that one of its clauses still needs.
    from SET LITERAL... 0            These follow, one a line. Where both values are needed, it first sets
                                     a variable on which the two clauses clash.
    choose SET LITERAL... 0          It plays the literals where the set holds, each `if` that follows has
    if LITERAL... 0                  a true literal, and no `unless` has one.
    unless LITERAL... 0

The first three occur only for true formulas, and their sets read universals alone. The conditions of `choose`
may also read the winner's variables that later entries settle, which then lose their don't-cares.
"""

from collections.abc import Iterator, Sequence

from resqu.formats.records import Records, forest_text, record
from resqu.formula.formula import Formula
from resqu.solvers.symbolic.log import Assign, Choose, Eliminate, Entry, Literals, Log, Substitute
from resqu.system.errors import quoted
from resqu.system.input import Input

_VERSION = 1
_ANSWERS = {b"TRUE": True, b"FALSE": False}


def qlog_text(log: Log, comment: str) -> str:
    return "".join(
        (
            f"p qlog {_VERSION}\nc {comment}\n",
            log.formula.prefix.to_qdimacs(),
            *(record("input", *clause, 0) for clause in log.formula.clauses),
            f"answer {'TRUE' if log.answer else 'FALSE'}\n",
            *(line for entry in log.entries for line in _records(entry)),
            forest_text(log.sets),
        )
    )


def _records(entry: Entry) -> Iterator[str]:
    """In the file, sets count from 1."""
    match entry:
        case Assign(literal, indices):
            yield record("assign", indices + 1, literal)
        case Substitute(variable, literal, indices):
            yield record("substitute", indices + 1, variable, literal)
        case Eliminate(variable, clauses):
            yield record("eliminate", variable)
            yield from (record("  from", indices + 1, *clause, 0) for clause, indices in clauses)
        case Choose(moves, where, satisfied, falsified):
            yield record("choose", where + 1, *moves, 0)
            yield from (record("  if", *clause, 0) for clause in satisfied)
            if falsified:
                yield record("  unless", *falsified, 0)


class LogFile:
    """Reads a log and checks its syntax. It keeps the lines that later messages may name."""

    def __init__(self, source: Input) -> None:
        self._records = records = Records(source, "qlog", _VERSION, "an inference log")
        self._highest_set = (0, 0)  # and the first line that names it
        self.block_lines = records.block_lines
        self.clause_lines: list[int] = []
        clauses = []
        for _ in records.each(b"input"):
            clauses.append(records.quantified(records.listed()))
            self.clause_lines.append(records.line)
        self._answer = self._read_answer()
        self.answer_line = records.line
        records.advance()
        entries = []
        while records.keyword != b"order":
            entries.append(self._read_entry())
        sets = records.forest()
        number, line = self._highest_set
        if number > len(sets.roots):
            raise source.error(line, f"there is no set {number}; the log has {len(sets.roots)}")
        self.log = Log(Formula(records.prefix, clauses), self._answer, tuple(entries), sets)

    def _read_answer(self) -> bool:
        records = self._records
        records.expect(b"answer", "'input' or 'answer'")
        if (word := b" ".join(records.words)) not in _ANSWERS:
            raise records.error(f"expected TRUE or FALSE, found {quoted(word)}")
        return _ANSWERS[word]

    def _read_entry(self) -> Entry:
        records = self._records
        if records.keyword == b"choose":
            return self._read_choice()
        if not self._answer:
            records.expect(b"choose", "'choose' or 'order' in the log of a false formula")
        if records.keyword == b"eliminate":
            return self._read_elimination()
        entry: Entry
        if records.keyword == b"assign":
            indices, (literal,) = self._set_and_moves(records.numbers(2))
            entry = Assign(literal, indices)
        else:
            records.expect(b"substitute", "'assign', 'substitute', 'eliminate', 'choose' or 'order'")
            indices, (variable, literal) = self._set_and_moves(records.numbers(3))
            entry = Substitute(self._variable(variable), literal, indices)
        records.advance()
        return entry

    def _read_elimination(self) -> Eliminate:
        records = self._records
        variable = self._variable(*self._moves(records.numbers(1)))
        records.advance()
        clauses = []
        for _ in records.each(b"from"):
            indices, clause = self._set_and_moves(records.listed())
            if (variable in clause) == (-variable in clause):
                raise records.error(f"expected a clause that has variable {variable} in one sign")
            clauses.append((clause, indices))
        return Eliminate(variable, tuple(clauses))

    def _read_choice(self) -> Choose:
        records = self._records
        where, moves = self._set_and_moves(records.listed())
        records.advance()
        satisfied = tuple(records.quantified(records.listed()) for _ in records.each(b"if"))
        falsified = (x for _ in records.each(b"unless") for x in records.quantified(records.listed()))
        return Choose(moves, where, satisfied, tuple(falsified))

    def _set_and_moves(self, numbers: Sequence[int]) -> tuple[int, Literals]:
        if not numbers or numbers[0] < 1:
            raise self._records.error("expected the number of a set, from 1")
        if numbers[0] > self._highest_set[0]:
            self._highest_set = (numbers[0], self._records.line)
        return numbers[0] - 1, self._moves(numbers[1:])

    def _moves(self, numbers: Sequence[int]) -> Literals:
        for literal in (literals := self._records.quantified(numbers)):
            if self._records.prefix.is_existential(abs(literal)) != self._answer:
                player = "an existential" if self._answer else "a universal"
                raise self._records.error(f"expected {player} variable, found {abs(literal)}")
        return literals

    def _variable(self, number: int) -> int:
        if number < 0:
            raise self._records.error(f"expected a variable, found {number}")
        return number
