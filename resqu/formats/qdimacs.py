"""Reads QDIMACS as it occurs in the wild: warns where it is irregular, refuses where it is ambiguous."""

import re
import warnings
from collections.abc import Iterator
from typing import BinaryIO

from resqu._core._native import pack_clauses, read_clause_lines
from resqu.formats.prefix import PrefixReader
from resqu.formats.varnames import read_varnames, varname_lines
from resqu.formula.clauses import Clauses
from resqu.formula.formula import Formula
from resqu.formula.prefix import MAX_VARIABLE
from resqu.system.errors import InputWarning, quoted
from resqu.system.frozen import changed
from resqu.system.input import Input
from resqu.system.progress import progress

_CLAUSE_OR_BLOCK = rb"[\s\x1a]*(?:[aed]\s+|p\s+cnf\s+|[-+])?\d"


def read_qdimacs(file: Input) -> Formula:
    return _Reader(file).read()


def write(file: BinaryIO, formula: Formula) -> None:
    file.write((varname_lines(formula.names, "c") + formula.to_qdimacs()).encode(errors="surrogateescape"))


def parse_literals(file: Input, line: int, words: list[bytes]) -> list[int]:
    """The words of a line as literals and zeros, or an error that names the word."""
    try:
        numbers = list(map(int, words))
        in_range = not numbers or -MAX_VARIABLE <= min(numbers) <= max(numbers) <= MAX_VARIABLE
        if in_range and b"_" not in b"".join(words):
            return numbers
    except ValueError:
        pass
    for word in words:
        digits = word[1:] if word[:1] in b"+-" else word
        if not digits.isdigit():
            raise file.error(line, f"expected a number, found {quoted(word)}")
        if len(digits) > 100 or int(digits) > MAX_VARIABLE:
            break
    raise file.error(line, f"variable {quoted(word)} is above the limit of {MAX_VARIABLE}")


class _Reader:
    def __init__(self, file: Input) -> None:
        self.file = file
        self.header_line = 0
        self.declared_variables = self.declared_clauses = 0
        self.prefix = PrefixReader(file.error)
        self.block_is_open = False
        self.wrapped_block_line = 0
        self.packed = bytearray()
        self.whole_clauses = 0
        self.clause: list[int] = []

    def read(self) -> Formula:
        last_line = 0
        for number, line in self.irregular_lines():
            words = line.split()
            if not words or words[0][:1] in b"cC#":
                continue
            if words[0][:1] in b"%\x1a":  # SATLIB's and DOS's end marks
                self.check_end_mark(number, "%" if words[0][:1] == b"%" else "Ctrl-Z")
                break
            if b"c" in words and words[words.index(b"c") - 1] == b"0":  # a comment after the closing 0
                del words[words.index(b"c") :]
            if words[0][:1] in b"pP":
                self.read_header(number, words)
            elif words[0] in (b"e", b"a"):
                self.open_block(number, words[0].decode())
                self.extend_block(number, words[1:])
            elif words[0] == b"d":
                problem = "a 'd' line makes this DQDIMACS, and dependency-quantified formulas are not read"
                raise self.file.error(number, problem)
            elif self.block_is_open:
                self.wrapped_block_line = self.wrapped_block_line or number
                self.extend_block(number, words)
            else:
                self.read_clauses(parse_literals(self.file, number, words))
            last_line = number
        return self.finish(last_line)

    def irregular_lines(self) -> Iterator[tuple[int, bytes]]:
        """The numbered lines that the core leaves. It takes those with nothing but whole clauses."""
        data, start, number = self.file.data, 0, 1
        while start < len(data):
            if not self.clause and not self.block_is_open:
                packed, clauses, size, lines = read_clause_lines(data, start)
                self.packed += packed
                self.whole_clauses += clauses
                start, number = start + size, number + lines
                progress("reading the formula", start, len(data))
            end = data.find(b"\n", start) + 1 or len(data)
            yield number, data[start:end]
            start, number = end, number + 1

    def check_end_mark(self, line: int, mark: str) -> None:
        """Nothing of the formula may follow. SATLIB's one 0 may, unless the header counts it as a clause."""
        zero_is_spare = self.whole_clauses + 1 != self.declared_clauses or bool(self.clause)
        for number, text in self.file.lines():
            if number < line or not re.match(_CLAUSE_OR_BLOCK, text):
                continue
            if not (zero_is_spare and text.replace(b"\x1a", b"").split() == [b"0"]):
                problem = f"{mark} marks the end of the formula, but line {number} goes on with it"
                raise self.file.error(line, f"{problem}; remove the mark, or what follows it")
            zero_is_spare = False

    def read_header(self, line: int, words: list[bytes]) -> None:
        if self.header_line:
            raise self.file.error(line, f"a second header; the first is on line {self.header_line}")
        if len(words) != 4 or not all(word.isdigit() and len(word) < 100 for word in words[2:]):
            raise self.file.error(line, "expected the header 'p cnf VARIABLES CLAUSES', with two numbers")
        self.header_line = line
        self.declared_variables, self.declared_clauses = int(words[2]), int(words[3])

    def open_block(self, line: int, quantifier: str) -> None:
        if self.whole_clauses or self.clause:
            raise self.file.error(line, "a quantifier line after a clause; the prefix must come first")
        if self.block_is_open:
            self.warn(line, "the quantifier line before this one lacks its closing 0")
        self.prefix.open_block(quantifier)
        self.block_is_open = True

    def extend_block(self, line: int, words: list[bytes]) -> None:
        numbers = parse_literals(self.file, line, words)
        end = numbers.index(0) if 0 in numbers else len(numbers)
        if (negative := min(numbers[:end], default=0)) < 0:
            raise self.file.error(line, f"expected a variable or the block's closing 0, found {negative}")
        if numbers[end + 1 :]:
            raise self.file.error(
                line, f"found {numbers[end + 1]} after the 0 that closes the quantifier line"
            )
        self.prefix.extend(line, numbers[:end])
        self.block_is_open = end == len(numbers)

    def read_clauses(self, numbers: list[int]) -> None:
        for literal in numbers:
            if literal:
                self.clause.append(literal)
            else:
                self.close_clause()

    def close_clause(self) -> None:
        self.packed += pack_clauses([tuple(self.clause)])
        self.whole_clauses += 1
        self.clause = []

    def finish(self, last_line: int) -> Formula:
        found = self.whole_clauses + bool(self.clause)
        counts = f"the header announces {self.declared_clauses} clauses, and the file has {found}"
        if (self.clause or self.block_is_open) and found < self.declared_clauses:
            raise self.file.error(last_line, f"expected a closing 0; {counts}, so it was cut short")
        if self.wrapped_block_line and found != self.declared_clauses:
            message = f"is this a clause, or more of the quantifier line that lacks its 0? And {counts}"
            raise self.file.error(self.wrapped_block_line, message)
        if self.clause:
            self.warn(last_line, "the last clause lacks its closing 0")
            self.close_clause()
        clauses = Clauses(bytes(self.packed))
        self.judge_repeats(clauses)
        formula = Formula(self.prefix.prefix(), clauses)
        if found != self.declared_clauses:
            self.warn(self.header_line, counts)
        if formula.max_variable > self.declared_variables:
            claim = f"the header announces {self.declared_variables} variables"
            self.warn(self.header_line, f"{claim}, and the file has variable {formula.max_variable}")
        elif self.declared_variables > MAX_VARIABLE:
            self.warn(self.header_line, f"the header announces more than {MAX_VARIABLE} variables")
        else:
            formula = changed(formula, max_variable=self.declared_variables)
        return changed(formula, names=read_varnames(self.file, formula.prefix, "c"))

    def judge_repeats(self, clauses: Clauses) -> None:
        if not self.prefix.repeats:
            return
        used = clauses.variables()
        for variable, line, elsewhere in self.prefix.repeats:
            if elsewhere and variable in used:
                first = f"here and on line {self.prefix.places[variable]}"
                message = f"variable {variable} is quantified twice, {first}; remove one of the two"
                raise self.file.error(line, message)
        variable, line, _ = self.prefix.repeats[0]
        more = f", and so are {len(self.prefix.repeats) - 1} more" if len(self.prefix.repeats) > 1 else ""
        self.warn(line, f"variable {variable} is quantified twice{more}")

    def warn(self, line: int, message: str) -> None:
        warnings.warn(f"{self.file.name}:{line}: {message}", InputWarning, stacklevel=2)
