"""Tells what kind of file an input is, by its content."""

import re
from itertools import islice

from resqu.formats.table import FORMATS, Format
from resqu.system.errors import InputError, quoted
from resqu.system.input import Input

_SKIZZO = rb"(?i)\s*#\s*(skizzo\s+log|\d+:\s*[gs]_[a-z]+)"
_LINES_SEARCHED = 50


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


def format_of(source: Input, holds: str | None = None) -> Format | None:
    """The first that fits, of those that hold this. None for a file with no header, like Qute's traces."""
    text = _first_line(source)[1]
    return next(
        (row for row in FORMATS if holds in (None, row.holds) and text.startswith(row.openings)), None
    )


def kind_of(source: Input) -> str | None:
    """The name of its format."""
    return row.name if (row := format_of(source)) else None


def unexpected(source: Input, expected: str) -> InputError:
    """The error for a file that is not what the reader `expected`."""
    if row := format_of(source):
        hint = "Are the arguments in the right order?"
        return InputError(f"{source.name}: this is {row.description}, expected {expected}. {hint}")
    number, text, _ = _first_line(source)
    if re.match(rb"input ?\(", text):
        remedy = "berkeley-abc -c 'read_bench FILE; write_blif FILE.blif'"
        return source.error(number, f"this is the BENCH format, which ABC converts: {remedy}")
    found = quoted(text) if text else "only comments and blank lines"
    return source.error(number, f"expected {expected}, found {found}")


def refuse_skizzo_log(source: Input) -> None:
    """Raises `InputError` if `source` starts like a log that sKizzo wrote."""
    for number, line in islice(source.lines(), _LINES_SEARCHED):
        if b"#" in line and re.match(_SKIZZO, line):
            raise source.error(
                number,
                "this is a log of sKizzo, whose format is published only in excerpts, so resqu cannot read "
                "it. Solve the formula again: resqu certify FORMULA --solver symbolic --log LOG",
            )
