"""DDDMP, the text format in which CUDD stores forests of BDDs.

dd's own reader returns wrong functions for several roots, its writer takes one root, and CUDD's loader
can crash on a damaged file.
"""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from resqu.bdd.forest import FIRST_NODE, ONE, Forest
from resqu.formats.sniff import unexpected
from resqu.system.errors import InputWarning, quoted
from resqu.system.input import Input

Lines = Iterator[tuple[int, bytes]]

_VERSIONS = (b"DDDMP-1.0", b"DDDMP-2.0")
_MOST_DIGITS = 18


@dataclass
class Field:
    """The words after a keyword in a header, which may run on over several lines."""

    source: Input
    line: int
    keyword: str
    words: list[bytes] = field(default_factory=list)

    def numbers(self, count: int | None = None) -> list[int]:
        if count is not None and len(self.words) != count:
            raise self.source.error(
                self.line, f"{self.keyword} has {len(self.words)} entries, expected {count}"
            )
        return [_number(self.source, self.line, word) for word in self.words]

    def distinct(self, count: int, allowed: range) -> list[int]:
        seen = set()
        for number in (numbers := self.numbers(count)):
            if number in seen or number not in allowed:
                problem = "twice" if number in seen else f"outside {allowed[0]} to {allowed[-1]}"
                raise self.source.error(self.line, f"{self.keyword} lists {number} {problem}")
            seen.add(number)
        return numbers


def is_comment(words: list[bytes]) -> bool:
    """Whether the line of these words says nothing: DDDMP's `#`, DIMACS's `c`, or DOS's end mark."""
    return not words or words[0] == b"c" or words[0][:1] in b"#\x1a"


def _number(source: Input, line: int, word: bytes) -> int:
    if not word.removeprefix(b"-").isdigit() or len(word) > _MOST_DIGITS:
        raise source.error(line, f"expected a number, found {quoted(word)}")
    return int(word)


def parse_dddmp(source: Input, lines: Lines, variables: Sequence[int]) -> Forest:
    """Reads the rest of a QBM file, in version 1.0 or 2.0. An id counts from 1 into `variables`."""
    header = _header(source, lines)
    [size] = header[".nsuppvars"].numbers(1)
    if size and not variables:
        raise source.error(header[".ids"].line, ".ids is not empty, but the opponent has no variables")
    ids = header[".ids"].distinct(size, range(1, len(variables) + 1))
    levels = dict(zip(ids, header[".permids"].distinct(size, range(10**_MOST_DIGITS)), strict=True))
    order = sorted(ids, key=levels.__getitem__)
    order += (code for code in range(1, len(variables) + 1) if code not in levels)
    has_ids = ".varinfo" not in header or header[".varinfo"].numbers(1) == [0]
    table = _NodeTable(source, order, ids, has_ids=has_ids)
    last = table.read(lines, header[".nodes"].line)
    if header[".nnodes"].numbers(1) != [len(table.arcs)]:
        count = header[".nnodes"].words[0].decode()
        raise source.error(last, f"the list has {len(table.arcs)} nodes, but .nnodes announces {count}")
    rootids = header[".rootids"]
    roots = [table.arc(rootids.line, root) for root in rootids.numbers(*header[".nroots"].numbers(1))]
    if table.misplaced:
        problem = "the node's position does not fit its variable. The variable counts; CUDD would differ"
        warnings.warn(f"{source.name}:{table.misplaced}: {problem}", InputWarning, stacklevel=2)
    named = tuple(variables[code - 1] for code in order)
    nodes = tuple((named[level], then, otherwise) for level, then, otherwise in table.nodes)
    return Forest(named, nodes, ()).pruned(roots)


def _header(source: Input, lines: Lines) -> dict[str, Field]:
    header: dict[str, Field] = {}
    number, current = 1, None
    for number, line in lines:
        words = line.split()
        if is_comment(words):
            continue
        if words[0].startswith(b"."):
            keyword = words.pop(0).removesuffix(b":").decode(errors="replace").lower()
            if keyword in header:
                raise source.error(number, f"a second {quoted(keyword.encode())} line")
            current = header[keyword] = Field(source, number, keyword)
        if current is None:
            raise unexpected(source, "a DDDMP file, which starts with '.ver'")
        current.words += words
        if current.keyword == ".nodes":
            break
    else:
        raise source.error(number, "the file ends before '.nodes'; it was cut short")
    for keyword in (".ver", ".nnodes", ".nsuppvars", ".ids", ".permids", ".nroots", ".rootids"):
        if keyword not in header:
            raise source.error(number, f"expected a '{keyword}' line before '.nodes'")
    if (version := b" ".join(header[".ver"].words)).upper() not in _VERSIONS:
        raise source.error(header[".ver"].line, f"expected DDDMP-1.0 or DDDMP-2.0, found {quoted(version)}")
    if (mode := header.get(".mode")) and mode.words not in ([b"A"], [b"a"]):
        raise source.error(mode.line, "only text mode ('.mode A') can be read; store the BDDs as text")
    if ".add" in header:
        raise source.error(header[".add"].line, "this file holds ADDs, expected BDDs")
    return header


class _NodeTable:
    """Reads the node lines, and reduces the forest on the way.

    A node's third column is its position among the `ids` in the order, and all that CUDD goes by. The
    second is whatever `.varinfo` says. The QBM manual goes by that one, and so do we if it `has_ids`.
    """

    def __init__(self, source: Input, order: list[int], ids: list[int], *, has_ids: bool) -> None:
        self.source = source
        self.ids = ids
        self.has_ids = has_ids
        self.misplaced = 0  # the first line whose two columns disagree
        self.levels = {key: level for level, key in enumerate(order if has_ids else range(len(ids)))}
        self.arcs: dict[int, int] = {}
        self.nodes: dict[tuple[int, int, int], int] = {}
        self.depths = {ONE: len(order)}

    def read(self, lines: Lines, number: int) -> int:
        """Returns the number of the line `.end`."""
        rows = ((number, words) for number, line in lines if not is_comment(words := line.split()))
        for number, words in rows:
            if words[0].lower() == b".end":
                for later, junk in rows:
                    raise self.source.error(later, f"expected nothing after '.end', found {quoted(junk[0])}")
                return number
            self._add(number, words)
        raise self.source.error(number, "the file ends before '.end'; it was cut short")

    def arc(self, line: int, signed: int) -> int:
        if abs(signed) not in self.arcs:
            raise self.source.error(line, f"node {abs(signed)} is not defined, or not before its parent")
        return self.arcs[signed] if signed > 0 else -self.arcs[-signed]

    def _add(self, line: int, words: list[bytes]) -> None:
        if len(words) != 5 and (self.has_ids or len(words) != 4):
            raise self.source.error(line, "expected a node: id, variable, position, then-arc and else-arc")
        node, position, then, otherwise = (_number(self.source, line, w) for w in (words[0], *words[-3:]))
        if node <= 0 or node in self.arcs:
            raise self.source.error(line, f"expected a new positive id for the node, found {node}")
        if then == otherwise == 0:
            if position != 1 or (len(words) == 5 and words[1].upper() != b"T"):
                raise self.source.error(line, "a node without arcs must be the sink, 'T 1 0 0'")
            self.arcs[node] = ONE
            return
        key = _number(self.source, line, words[1]) if self.has_ids else position
        if (level := self.levels.get(key)) is None:
            raise self.source.error(line, f"node {node} tests variable {key}, which the header does not list")
        if position != level and self.ids[position : position + 1] != [key]:
            self.misplaced = self.misplaced or line
        then, otherwise = self.arc(line, then), self.arc(line, otherwise)
        if level >= min(self.depths[abs(then)], self.depths[abs(otherwise)]):
            raise self.source.error(line, f"node {node} is not above its children in the variable order")
        if then == otherwise:
            self.arcs[node] = then
            return
        sign = 1 if then > 0 else -1
        reduced = self.nodes.setdefault((level, sign * then, sign * otherwise), FIRST_NODE + len(self.nodes))
        self.arcs[node], self.depths[reduced] = sign * reduced, level


def dddmp_text(forest: Forest, *, named: bool = False) -> str:
    """Version 2.0, with ids that count from 1 down the order. If `named`, the variables are the names."""
    codes = {variable: code for code, variable in enumerate(forest.order, 1)}
    header: dict[str, Sequence[object]] = {
        "ver": ["DDDMP-2.0"],
        "mode": ["A"],
        "varinfo": [0],
        "nnodes": [len(forest.nodes) + 1],
        "nvars": [len(codes) + 1],
        "nsuppvars": [len(codes)],
        **({"suppvarnames": forest.order} if named and codes else {}),
        "ids": list(codes.values()),
        "permids": list(codes.values()),
        "nroots": [len(forest.roots)],
        "rootids": forest.roots,
        "nodes": [],
    }
    lines = [" ".join((f".{keyword}", *map(str, words))) for keyword, words in header.items()]
    lines.append("1 T 1 0 0")
    for node, (variable, then, otherwise) in enumerate(forest.nodes, FIRST_NODE):
        lines.append(f"{node} {codes[variable]} {codes[variable] - 1} {then} {otherwise}")
    return "\n".join(lines) + "\n.end\n"
