"""The layout that literal bases, inference logs and maps share: a header, a prefix, records, then any BDDs.

p FORMAT VERSION
a 1 2 0
e 3 0
KEYWORD WORD...
order VARIABLE... 0
.ver DDDMP-2.0
...

Lines that start with `c` are comments. `order` lists the variables from the top level down, and a node's
variable counts from 1 into it.
"""

from collections.abc import Iterable, Iterator
from itertools import chain

from resqu.bdd.forest import Forest
from resqu.formats.dddmp import dddmp_text, is_comment, parse_dddmp
from resqu.formats.prefix import PrefixReader
from resqu.formats.qdimacs import parse_literals
from resqu.formats.sniff import unexpected
from resqu.system.errors import InputError, quoted
from resqu.system.input import Input


def record(keyword: str, *numbers: int) -> str:
    return " ".join((keyword, *map(str, numbers))) + "\n"


def forest_text(forest: Forest) -> str:
    """The end of a file: the `order` record, and the BDDs over its variables."""
    order = tuple(forest.support)
    return record("order", *order, 0) + dddmp_text(forest._replace(order=order))


class Records:
    """Reads the header and the prefix at once. `keyword`, `words` and `line` tell of the current record."""

    def __init__(
        self, source: Input, name: str, version: int, description: str, last: str = "its BDDs"
    ) -> None:
        self.source, self._last = source, last
        self.keyword, self.line = b"", 1
        self.words: list[bytes] = []
        self._lines = source.lines()
        self._rows = self._without_comments()
        self._read_header(name, version, description)
        reader = self._read_prefix()
        self.prefix = reader.prefix()
        self.block_lines = reader.places
        """The line that quantifies each variable."""

    def error(self, message: str) -> InputError:
        return self.source.error(self.line, message)

    def advance(self) -> None:
        if (row := next(self._rows, None)) is None:
            raise self.error(f"the file ends before {self._last}; it was cut short")
        self.keyword, *self.words = row

    def finish(self) -> None:
        """The current record must be the last."""
        if row := next(self._rows, None):
            raise self.error(f"expected nothing after {self._last}, found {quoted(row[0])}")

    def each(self, keyword: bytes) -> Iterator[None]:
        """Stops at each record with `keyword`, up to the first record of another kind."""
        while self.keyword == keyword:
            yield
            self.advance()

    def expect(self, keyword: bytes, expected: str) -> None:
        if self.keyword != keyword:
            raise self.error(f"expected {expected}, found {quoted(self.keyword)}")

    def numbers(self, count: int) -> list[int]:
        """The words of a record that has just `count` numbers."""
        if len(self.words) != count:
            raise self.error(f"{quoted(self.keyword)} takes {count} numbers, found {len(self.words)}")
        return parse_literals(self.source, self.line, self.words)

    def listed(self) -> list[int]:
        """The numbers of a record that ends with 0."""
        numbers = parse_literals(self.source, self.line, self.words)
        if numbers[-1:] != [0] or numbers.count(0) > 1:
            raise self.error("expected numbers that end with the only 0 of the line")
        return numbers[:-1]

    def quantified(self, literals: Iterable[int]) -> tuple[int, ...]:
        """`literals`, which must all belong to the prefix."""
        for literal in (literals := tuple(literals)):
            if abs(literal) not in self.prefix:
                raise self.error(f"variable {abs(literal)} is not in the prefix")
        return literals

    def forest(self) -> Forest:
        """Reads from the `order` record to the end of the file."""
        self.expect(b"order", "'order'")
        order = self.quantified(self.listed())
        if len(set(order)) != len(order) or min(order, default=1) < 0:
            raise self.error("expected each variable at most once, and without a sign")
        self.advance()
        self.expect(b".ver", "the BDDs, which start with '.ver'")
        first = (self.line, b" ".join((self.keyword, *self.words)))
        return parse_dddmp(self.source, chain([first], self._lines), order)

    def _without_comments(self) -> Iterator[list[bytes]]:
        for number, text in self._lines:
            self.line = number
            if not is_comment(words := text.split()):
                yield words

    def _read_header(self, name: str, version: int, description: str) -> None:
        words = [word.lower() for word in next(self._rows, [])]
        if words[:2] != [b"p", name.encode()]:
            raise unexpected(self.source, f"{description}, which starts with 'p {name}'")
        if len(words) != 3 or not words[2].isdigit():
            raise self.error(f"expected the header 'p {name} VERSION'")
        if words[2] != b"%d" % version:
            found = f"this is version {quoted(words[2])} of the format"
            raise self.error(f"{found}, and this resqu reads version {version}; a newer one may read it")
        self.advance()

    def _read_prefix(self) -> PrefixReader:
        reader = PrefixReader(self.source.error)
        while self.keyword in (b"e", b"a"):
            reader.open_block(self.keyword.decode())
            reader.extend(self.line, self.listed())
            self.advance()
        reader.refuse(reader.repeats)
        return reader
