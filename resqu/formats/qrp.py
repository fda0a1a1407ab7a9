"""Traces in QRP and from Qute. Here is what they say around their steps, which the core reads and writes.

    p qrp VARIABLES CLAUSES
    e|a VARIABLE... 0
    ID LITERAL... 0 ANTECEDENT... 0
    r SAT|UNSAT

A merged literal is written with both signs. Binary QRP has the same parts, with numbers in base 128. A step
of Qute is `ID KIND LITERAL... 0 ANTECEDENT... 0`, where kind 0 is a clause and 1 a cube. Its antecedents form
a chain of resolutions, which the core recomputes. `SAT` or `UNSAT`, and a line of values, may follow.
"""

import re
import warnings
from collections.abc import Iterator
from itertools import islice
from typing import BinaryIO, NamedTuple

from resqu._core._native import read_base_128
from resqu.formats.prefix import PrefixReader
from resqu.formats.qdimacs import parse_literals
from resqu.formats.sniff import header_offset, kind_of, unexpected
from resqu.formula.formula import Formula, clauses_of
from resqu.proof.proof import Proof
from resqu.proof.remedies import QUTE_HELPERS
from resqu.proof.trace import ASCII, BINARY, QUTE, Outline, Trace
from resqu.system.errors import InputError, InputWarning, quoted
from resqu.system.input import Input

_EXPECTED = "a proof trace in QRP or from Qute"
_STOPPED = "The solver was stopped midway, or the file is truncated; let the solver run to its end."
_RESULTS = {(b"sat",): True, (b"unsat",): False, (b"s", b"cnf", b"1"): True, (b"s", b"cnf", b"0"): False}
_QUTE_ANSWERS = {b"SAT": b"1", b"UNSAT": b"0"}  # and the kind of the empty step
_QUTE_VALUES = rb"(v )?(-?[1-9]\d* )*0"
_QRAT = rb"(?:(?:[du][ \t]+)?(?:-?[1-9]\d*[ \t]+)*0\s*\n\s*)+"  # a step of Qute has a second 0
_MOST_STRAY_LINES = 1000


def read_qrp(file: Input, formula: Formula | None) -> Proof:
    """Reads a trace in any dialect, and trims it to its proof."""
    return Proof(Trace(_Reader(file).outline(), formula))


def write_qrp(file: BinaryIO, trace: Trace) -> None:
    """The proof's steps as ASCII QRP, with free variables in the first block."""
    formula, prefix = trace.formula, trace.prefix
    variables, clauses = (formula.max_variable, len(clauses_of(formula))) if formula else trace.outline.sizes
    file.write(f"p qrp {max((variables, *prefix.variables))} {clauses}\n{prefix.to_qdimacs()}".encode())
    trace.write_steps(file.write)
    file.write(b"r SAT\n" if trace.answer else b"r UNSAT\n")


class _Line(NamedTuple):
    start: int
    end: int
    words: list[bytes]

    @property
    def is_result(self) -> bool:
        return self.words[:1] in ([b"r"], [b"R"])

    def is_step(self, dialect: int) -> bool:
        """Whether it starts with an id and has the two zeros of a whole step."""
        return self.words[0].isdigit() and self.words[1 + (dialect == QUTE) :].count(b"0") >= 2


class _Reader:
    def __init__(self, source: Input) -> None:
        self.source = source
        self.answer: bool | None = None
        self.begin, self.end = header_offset(source), len(source.data)
        self.dialect = _dialect(source, source.data[self.begin : self.begin + 200].lower().split())
        self.sizes = (0, 0)
        self._prefix = PrefixReader(self._error)

    def outline(self) -> Outline:
        if self.dialect == BINARY:
            self._read_binary_ending()
            self._read_binary_prefix()
        else:
            self._read_opening()
            self._read_ending()
        self._prefix.refuse(repeat for repeat in self._prefix.repeats if repeat.in_another_block)
        prefix = self._prefix.prefix()
        return Outline(self.source, self.dialect, self.begin, self.end, prefix, self.answer, self.sizes)

    def _error(self, offset: int, message: str) -> InputError:
        return InputError(f"{self.source.place(offset, binary=self.dialect == BINARY)}: {message}")

    def _read_opening(self) -> None:
        self.begin, has_header, in_block = 0, False, False
        for number, line in self.source.lines():
            words = line.split()
            word = words[0].lower() if words else b"c"
            if word in (b"e", b"a") or (in_block and word.isdigit()):
                if not word.isdigit():
                    self._prefix.open_block(word.decode())
                variables = parse_literals(self.source, number, words[not word.isdigit() :])
                if self.dialect == QUTE and 0 in variables[:-1]:
                    raise self._error(self.begin, f"this block runs on into a step. {QUTE_HELPERS}")
                in_block = variables[-1:] != [0]
                self._prefix.extend(self.begin, variables if in_block else variables[:-1])
            elif word == b"p" and not has_header:
                self._read_header(self.begin, words)
                has_header = True
            elif word == b"r" and self.answer is None and not has_header:
                self._read_result(self.begin, words)
            elif word[:1] not in b"c#":
                return
            self.begin += len(line)

    def _lines_backwards(self) -> Iterator[_Line]:
        """Those that are no comments, down to the first step."""
        start = self.end
        while (end := start) > self.begin:
            start = max(self.source.data.rfind(b"\n", self.begin, end - 1) + 1, self.begin)
            if (words := self.source.data[start:end].split()) and words[0][:1] not in b"cV\x1a":
                yield _Line(start, end, words)

    def _read_ending(self) -> None:
        """Stray lines may follow the result, or the empty step where no result closes the trace."""
        stray: list[_Line] = []
        last = _Line(self.begin, self.begin, [])
        for line in islice(self._lines_backwards(), _MOST_STRAY_LINES):
            if line.is_result or line.is_step(self.dialect):
                last = line
                break
            stray.append(line)
        stop = (stray[0] if stray else last).start
        if last.is_result:
            if self.dialect == QUTE:
                raise self.source.error(1, "expected the header 'p qrp VARIABLES CLAUSES'")
            self._read_result(last.start, last.words)
        elif self.dialect == ASCII and self.answer is None:
            raise self._error(stop, f"the trace ends without 'r SAT' or 'r UNSAT'. {_STOPPED}")
        elif self.dialect == QUTE:
            stray = self._without_qutes_own(stray, last, stop)
        elif stray and last.words[1:2] != [b"0"]:
            raise self._error(stop, f"the trace ends before its proof does. {_STOPPED}")
        self.end = last.start if last.is_result else last.end
        if stray:
            ignored = f"the trace is complete, so {quoted(b' '.join(stray[-1].words))} and all after it"
            warnings.warn(f"{self.source.place(stray[-1].start)}: {ignored} is ignored", InputWarning, 2)

    def _without_qutes_own(self, stray: list[_Line], last: _Line, stop: int) -> list[_Line]:
        """Qute's answer and its line of values follow the trace if they share its stream."""
        answers = [line for line in stray if b" ".join(line.words) in _QUTE_ANSWERS]
        ends_in_empty_step, is_cut_short = last.words[2:3] == [b"0"], bool(stray) or not last.words
        if is_cut_short and not ends_in_empty_step and not answers:
            raise self._error(stop, f"the trace ends before its proof does. {_STOPPED}")
        for line in answers:
            if ends_in_empty_step and last.words[1] != _QUTE_ANSWERS[line.words[0]]:
                raise self._error(line.start, "this answer contradicts the kind of the empty step before it")
        return [x for x in stray if x not in answers and not re.fullmatch(_QUTE_VALUES, b" ".join(x.words))]

    def _read_binary_ending(self) -> None:
        data = self.source.data
        self.end = data.rfind(b"\0")
        words = data[self.end + 1 : self.end + 200].split()
        if self.end < self.begin or data[self.end - 1] != 0 or words[:1] != [b"r"]:
            raise self._error(len(data), f"the trace ends without 'r SAT' or 'r UNSAT'. {_STOPPED}")
        self._read_result(self.end + 1, words)

    def _read_binary_prefix(self) -> None:
        data = self.source.data
        start, self.begin = self.begin, data.find(b"\0", self.begin) + 1
        self._read_header(start, data[start : min(self.begin - 1, start + 300)].split())
        while self.begin < self.end and data[self.begin] == 0:
            quantifier = data[self.begin + 1 : self.begin + 2]
            if quantifier not in (b"e", b"a"):
                raise self._error(self.begin + 1, f"expected 'e' or 'a', found {quoted(quantifier)}")
            stop = data.find(b"\0", self.begin + 2)
            if data[stop - 1] >= 128:
                raise self._error(stop, "expected the last byte of a variable, found 0")
            self._prefix.open_block(quantifier.decode())
            self._prefix.extend(self.begin, read_base_128(data[self.begin + 2 : stop]))
            self.begin = stop + 1
        self.begin = min(self.begin, self.end)

    def _read_header(self, offset: int, words: list[bytes]) -> None:
        if len(words) != 4 or not all(word.isdigit() and len(word) < 100 for word in words[2:]):
            raise self._error(offset, "expected the header 'p qrp VARIABLES CLAUSES', with two numbers")
        self.sizes = (int(words[2]), int(words[3]))

    def _read_result(self, offset: int, words: list[bytes]) -> None:
        said = tuple(word.lower() for word in words[1:4])
        answer = _RESULTS.get(said, _RESULTS.get(said[:1]) if self.dialect == BINARY else None)
        if said[:1] == (b"unknown",) or said == (b"s", b"cnf", b"-1"):
            message = (
                "the result is UNKNOWN, so there is no proof. The solver was stopped by one of its limits"
            )
            raise self._error(offset, f"{message}, such as --max-secs or --max-dec.")
        if answer is None:
            found = quoted(b" ".join(words))
            raise self._error(offset, f"expected 'r SAT' or 'r UNSAT', found {found}. {_STOPPED}")
        if self.answer not in (None, answer):
            raise self._error(offset, "this result contradicts the one at the start of the trace")
        self.answer = answer


def _dialect(source: Input, words: list[bytes]) -> int:
    kind = kind_of(source)
    if kind == "qrp":
        return BINARY if words[1:2] == [b"bqrp"] else ASCII
    if kind is None and re.match(_QRAT, source.data[(start := header_offset(source)) : start + (1 << 16)]):
        remedy = "Solve the formula with 'resqu solve', or trace DepQBF or Qute"
        raise source.error(1, f"this is a QRAT or DRAT proof, which resqu does not read. {remedy}.")
    numbered = len(words) > 1 and words[1].isdigit()
    if kind is None and numbered and (words[0] in (b"e", b"a") or words[0].isdigit()):
        return QUTE
    if kind is None and words[:1] in ([b"sat"], [b"unsat"], [b"s"]):
        raise source.error(1, "this is a solver's answer without its proof; run the solver with --trace")
    raise unexpected(source, _EXPECTED)
