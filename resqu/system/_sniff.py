"""Tells what kind of file an input is, by its content."""

from __future__ import annotations

from resqu._errors import InputError, quoted
from resqu.system._input import Input

_KINDS = {
    "formula": "a QDIMACS formula",
    "trace": "a proof trace",
    "aiger": "an AIGER certificate",
    "qbm": "a QBM certificate",
    "dddmp": "a DDDMP file of BDDs",
    "log": "an inference log",
    "base": "a literal base",
}
_OPENINGS = {
    b"p cnf": "formula",
    b"p qrp": "trace",
    b"p bqrp": "trace",
    b"r ": "trace",
    b"p qlog": "log",
    b"p qlb": "base",
    b"aag ": "aiger",
    b"aig ": "aiger",
    b"# qbm": "qbm",
    b".ver ": "dddmp",
}


def _first_line(source: Input) -> tuple[int, bytes, int]:
    """The number, the normalised start and the offset of the first line that is no comment."""
    offset = 0
    for number, line in source.lines():
        content = line.lstrip()
        text = b" ".join(content[:200].lower().split())
        if text and text[:1] != b"c" and (text[:1] != b"#" or text.startswith((b"# qbm", b"#qcir"))):
            return number, text, offset + len(line) - len(content)
        offset += len(line)
    return 1, b"", offset


def header_offset(source: Input) -> int:
    """Where the content starts, after leading comments and blanks."""
    return _first_line(source)[2]


def kind_of(source: Input) -> str | None:
    """A key of `_KINDS`, or None for a file without a header, such as Qute's traces."""
    text = _first_line(source)[1]
    return next((kind for opening, kind in _OPENINGS.items() if text.startswith(opening)), None)


def unexpected(source: Input, expected: str) -> InputError:
    """The error for a file that is not what the reader `expected`."""
    if kind := kind_of(source):
        hint = "Are the arguments in the right order?"
        return InputError(f"{source.name}: this is {_KINDS[kind]}, expected {expected}. {hint}")
    number, text, _ = _first_line(source)
    if text.startswith(b"#qcir"):
        return source.error(number, f"this is QCIR, expected {expected}. Convert it to QDIMACS first.")
    found = quoted(text) if text else "only comments and blank lines"
    return source.error(number, f"expected {expected}, found {found}")
