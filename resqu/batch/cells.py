"""Rows as lines of a TSV file, in which any text stays one cell and stays text."""

import csv
import re
from collections.abc import Iterator
from dataclasses import astuple, fields
from typing import Any

from resqu.batch.row import STATUSES, BatchRow
from resqu.system.errors import printable, quoted
from resqu.system.input import Input

VERSION = 2
_KINDS = {field.name: str(field.type).removesuffix(" | None") for field in fields(BatchRow)}
_COLUMNS = [*_KINDS, "version"]
_COLUMNS_BY_VERSION = {"1": [*_COLUMNS[: _COLUMNS.index("family")], "version"], "2": _COLUMNS}
HEADER = ("\t".join(_COLUMNS) + "\n").encode()

_NOT_PLAIN_TEXT = tuple("=+-@\"' ")  # at the start of a cell, to a spreadsheet
_ESCAPE = re.compile(r"\\(?:[\\tnr]|x[0-9a-f]{2}|u[0-9a-f]{4}|U00(?:0[0-9a-f]|10)[0-9a-f]{4})")
_ANSWERS = {"true": True, "false": False}
_REMEDY = "Name another report, or delete this one."


def text_cell(text: str) -> str:
    """`text` with backslash escapes, behind an apostrophe if a spreadsheet would evaluate it."""
    return "'" * text.startswith(_NOT_PLAIN_TEXT) + printable(text.replace("\\", "\\\\"))


def line_of(row: BatchRow) -> bytes:
    return ("\t".join(map(_cell, (*astuple(row), VERSION))) + "\n").encode()


def _cell(value: object) -> str:
    if isinstance(value, str):
        return text_cell(value)
    if isinstance(value, float):
        return f"{value:.3f}"
    return "" if value is None else str(value).lower()


def rows_of(report: Input) -> Iterator[BatchRow]:
    """The rows of a report, but for a last one that was cut short."""
    header: list[str] = []
    for number, line in report.lines():
        if not line.strip():
            continue
        try:
            text = line.decode(errors="strict" if line.endswith(b"\n") else "replace")
            cells = next(csv.reader([text.rstrip()], delimiter="\t"))
            if not header:
                header = [cell.strip().lower() for cell in cells]
                if not {"file", "status", "version"} <= set(header):
                    raise ValueError(f"expected the header of a batch's report, found {quoted(line)}")
            elif len(cells) >= len(header) or line.endswith(b"\n"):
                yield _row(header, cells)
        except UnicodeDecodeError:
            raise report.error(number, f"expected text in UTF-8. {_REMEDY}") from None
        except (ValueError, csv.Error) as error:
            raise report.error(number, f"{error}. {_REMEDY}") from None


def _row(header: list[str], cells: list[str]) -> BatchRow:
    if len(cells) != len(header):
        raise ValueError(f"expected {len(header)} cells, found {len(cells)}")
    named = dict(zip(header, cells, strict=True))
    if (version := named["version"].strip()) not in _COLUMNS_BY_VERSION:
        raise ValueError(f"the report has version {quoted(version.encode())}; resqu reads 1 to {VERSION}")
    if sorted(header) != sorted(_COLUMNS_BY_VERSION[version]):
        raise ValueError("the report's columns were changed")
    if named["status"] not in STATUSES:
        raise ValueError(
            f"the status is one of {', '.join(STATUSES)}, not {quoted(named['status'].encode())}"
        )
    return BatchRow(**{column: _value(column, named[column]) for column in _KINDS if column in named})


def _value(column: str, cell: str) -> Any:
    kind = _KINDS[column]
    if kind == "str":
        return _ESCAPE.sub(lambda found: found[0].encode().decode("unicode_escape"), cell.removeprefix("'"))
    if not cell:
        return None
    try:
        if kind == "bool":
            return _ANSWERS[cell.lower()]
        return int(cell) if kind == "int" else float(cell)
    except (KeyError, ValueError):
        expected = "true or false" if kind == "bool" else "a number"
        raise ValueError(f"expected {expected} under {column}, found {quoted(cell.encode())}") from None
