"""The map: a simplification as a text file, version 1. A comment starts with `c` or `#`.

    p qmap 1
    formula SHA256              of the original's prefix and clause lines, as `Formula.to_qdimacs` writes them
    a|e VARIABLE... 0           the small formula's prefix
    small LITERAL... 0          one of its clauses
    witness LITERAL OTHER... 0  a step: the literal's owner makes it true wherever all the others are false
    expand UNIVERSAL            a step, with the lines of these two kinds after it:
    copy VARIABLE NEW           the variable now stands for the universal false, and the new one for it true
    before LITERAL... 0         a clause of the formula before the expansion
    end SHA256                  of all records above, with single spaces and line feeds

Steps are undone last to first, and a variable without a function starts as false.
"""

import hashlib
from collections.abc import Iterable, Iterator

from resqu.formats.records import Records, record
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.simplification.lifting import Expansion, Step
from resqu.simplification.simplify import Simplification
from resqu.system.errors import InputError
from resqu.system.input import Input

_VERSION = 1


def map_text(simplification: Simplification) -> str:
    body = "".join(_lines(simplification))
    return f"{body}end {_digest(body)}\n"


def read_map(source: Input, original: Formula) -> Simplification:
    """Refuses a map that is damaged, or of another formula than `original`."""
    records = Records(source, "qmap", _VERSION, "a map of a simplification", last="its 'end' line")
    records.expect(b"formula", "'formula'")
    if _word(records) != _formula_digest(original):
        raise records.error(f"this map is not of {original.name}; run resqu simplify on that formula")
    records.advance()
    clauses = [records.quantified(records.listed()) for _ in records.each(b"small")]
    steps = list(_StepReader(records, original.encoding.prefix).steps())
    records.expect(b"end", "'witness', 'expand' or 'end'")
    simplification = Simplification(original, Formula(records.prefix, clauses), steps)
    if _word(records) != _digest("".join(_lines(simplification))):
        raise records.error("the checksum does not fit the lines before it; the map is damaged")
    records.finish()
    return simplification


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _word(records: Records) -> str:
    return b" ".join(records.words).decode(errors="replace").lower()


def _closed(keyword: str, clauses: Iterable[tuple[int, ...]]) -> Iterator[str]:
    return (record(keyword, *clause, 0) for clause in clauses)


def _formula_digest(formula: Formula) -> str:
    return _digest(formula.to_qdimacs().partition("\n")[2])


def _lines(simplification: Simplification) -> Iterator[str]:
    yield f"p qmap {_VERSION}\n"
    yield simplification.formula.prefix.to_qdimacs()
    yield f"formula {_formula_digest(simplification.original)}\n"
    yield from _closed("small", simplification.formula.clauses)
    for step in simplification.steps:
        if isinstance(step, Expansion):
            yield record("expand", step.universal)
            yield from (record("copy", *pair) for pair in step.copies.items())
            yield from _closed("before", step.clauses)
        else:
            yield record("witness", *step, 0)


class _StepReader:
    """Holds each step to the formula's variables and the copies made before it."""

    def __init__(self, records: Records, prefix: Prefix) -> None:
        self._records = records
        self._universals = set(prefix.universals)
        self._existentials = set(prefix.existentials)

    def steps(self) -> Iterator[Step]:
        records = self._records
        while records.keyword in (b"witness", b"expand"):
            if records.keyword == b"expand":
                yield self._expansion()
            elif witness := self._literals():
                yield witness
                records.advance()
            else:
                raise records.error("expected a literal before the 0")
        self._check_small_prefix()

    def _is_known(self, variable: int) -> bool:
        return variable in self._existentials or variable in self._universals

    def _literals(self) -> tuple[int, ...]:
        literals = tuple(self._records.listed())
        for variable in map(abs, literals):
            if not self._is_known(variable):
                raise self._records.error(f"variable {variable} is neither the formula's nor a copy")
        return literals

    def _expansion(self) -> Expansion:
        records = self._records
        (universal,) = records.numbers(1)
        if universal not in self._universals:
            raise records.error(f"expected a universal variable of the formula, found {universal}")
        records.advance()
        copies = {}
        for _ in records.each(b"copy"):
            variable, copy = records.numbers(2)
            if variable not in self._existentials or copy <= 0 or self._is_known(copy):
                raise records.error("expected an existential variable, and then a new one")
            self._existentials.add(copy)
            copies[variable] = copy
        return Expansion(universal, copies, [self._literals() for _ in records.each(b"before")])

    def _check_small_prefix(self) -> None:
        for quantifier, variables in self._records.prefix.blocks:
            known = self._existentials if quantifier == "e" else self._universals
            if strangers := [variable for variable in variables if variable not in known]:
                raise self._stranger(strangers[0])

    def _stranger(self, variable: int) -> InputError:
        problem = f"variable {variable} is neither the formula's, with this quantifier, nor a copy"
        return self._records.source.error(self._records.block_lines[variable], problem)
