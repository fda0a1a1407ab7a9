"""QBM 1.3, the certificate format of ozziKs: a header that names the variables, then a DDDMP forest."""

import json
import os
import re
from collections.abc import Sequence
from itertools import chain

from resqu.bdd.certificate import BddCertificate, forest_of, named_formula
from resqu.formats.dddmp import Field, Lines, dddmp_text, is_comment, parse_dddmp
from resqu.formats.sniff import unexpected
from resqu.formats.table import Target
from resqu.formats.varnames import read_varnames, varname_lines
from resqu.formula.names import Names
from resqu.formula.prefix import MAX_VARIABLE
from resqu.system.errors import InputError, quoted
from resqu.system.frozen import changed
from resqu.system.input import Input
from resqu.system.version import __version__

_VERSION = "1.3"
_TITLE = re.compile(rb"#\s*QBM\s+file\s*,?\s*(\S*)\s*(.*)", re.IGNORECASE)
_LIST = re.compile(rb"#\s*(universals|existentials)\s*\[\s*(\d{1,18})\s*\]\s*:?(.*)", re.IGNORECASE)
_SETTING = re.compile(rb"#\s*(formula|complete|dump format)\s*:\s*(.*)", re.IGNORECASE)
_MORE_NUMBERS = re.compile(rb"#?[\d\s]+")


def read_qbm(source: Input) -> BddCertificate:
    """Reads a certificate, and checks its syntax alone."""
    lines = source.lines()
    header = _Header(source)
    rest = header.read(lines)
    universals, existentials = header.variables("universals"), header.variables("existentials")
    if both := set(universals).intersection(existentials):
        raise source.error(header.end, f"the header lists variable {min(both)} for both players")
    own, other = (existentials, universals) if header.skolem else (universals, existentials)
    forest = parse_dddmp(source, rest, other)
    if len(forest.roots) != 2 * len(own):
        player = "existentials" if header.skolem else "universals"
        expected = f"expected two for each of the {len(own)} {player}"
        raise source.error(
            header.lists[player][1].line, f"the forest has {len(forest.roots)} roots, {expected}"
        )
    certificate = BddCertificate(
        forest, own, header.skolem, partial=header.partial, formula_path=header.formula_path
    )
    return changed(certificate, names=Names(read_varnames(source, {*own, *other}, "#"), by_default=True))


class _Header:
    def __init__(self, source: Input) -> None:
        self.source = source
        self.skolem = True
        self.partial = False
        self.formula_path: str | None = None
        self.lists: dict[str, tuple[int, Field]] = {}
        self.end = 1

    def read(self, lines: Lines) -> Lines:
        """Reads up to the forest, and returns the lines from there on."""
        rows = ((number, text) for number, line in lines if (text := line.strip()))
        self._read_title(rows)
        running: Field | None = None
        for self.end, text in rows:
            if text.startswith(b"."):
                return chain([(self.end, text)], lines)
            if running and _MORE_NUMBERS.fullmatch(text):
                running.words += text.removeprefix(b"#").split()
                continue
            running = None
            if match := _LIST.fullmatch(text):
                if (player := match[1].decode().lower()) in self.lists:
                    raise self._error(f"a second list of {player}")
                running = Field(self.source, self.end, f"the list of {player}", match[3].split())
                self.lists[player] = (int(match[2]), running)
            elif match := _SETTING.fullmatch(text):
                self._set(match[1].lower(), match[2])
            elif not is_comment(text.split()):
                raise self._error(f"expected a '#' line or '.ver', found {quoted(text)}")
        raise self._error("the file ends before its BDDs; it was cut short")

    def variables(self, player: str) -> list[int]:
        if player not in self.lists:
            raise self._error(f"expected a line '# {player}[N]: ...' before the BDDs")
        count, field = self.lists[player]
        return field.distinct(count, range(1, MAX_VARIABLE + 1))

    def _read_title(self, rows: Lines) -> None:
        for self.end, text in rows:
            if title := _TITLE.fullmatch(text):
                if title[1] != _VERSION.encode():
                    raise self._error(
                        f"this is QBM version {quoted(title[1])}; resqu reads version {_VERSION}"
                    )
                if title[2].lower() not in (b"", b"countermodel"):
                    raise self._error(f"expected 'countermodel' or nothing, found {quoted(title[2])}")
                self.skolem = not title[2]
                return
            if not text.startswith((b"#", b"c", b"C")):
                break
        raise unexpected(self.source, f"a QBM certificate, which starts with '# QBM file, {_VERSION}'")

    def _set(self, key: bytes, value: bytes) -> None:
        if key == b"formula":
            if path := _unquoted(os.fsdecode(value)):
                folder = os.path.dirname(os.path.realpath(self.source.path)) if self.source.path else ""
                self.formula_path = os.path.normpath(os.path.join(folder, path))
        elif key == b"complete":
            if value.lower() not in (b"yes", b"no"):
                raise self._error(f"expected 'complete: YES' or 'complete: NO', found {quoted(value)}")
            self.partial = value.lower() == b"no"
        elif value.lower() != b"text":
            raise self._error(f"expected 'dump format: text', found {quoted(value)}")

    def _error(self, message: str) -> InputError:
        return self.source.error(self.end, message)


def _unquoted(text: str) -> str:
    try:
        path = json.loads(text) if text.startswith('"') else text
    except ValueError:
        path = text.strip('"')
    return "" if "\0" in path else path


def qbm_text(certificate: BddCertificate, target: Target) -> str:
    """Without a formula that has a path, the file names the one that its source named."""
    path = _relative((target.formula and target.formula.path) or named_formula(certificate), target.path)
    lists = (certificate.inputs, certificate.outputs)
    universals, existentials = lists if certificate.skolem else lists[::-1]
    return (
        f"# QBM file, {_VERSION}{'' if certificate.skolem else ' countermodel'}\n"
        f"# solver: resqu-{__version__}\n"
        f"# formula: {json.dumps(path, ensure_ascii=not path.isprintable())}\n"
        f"# complete: {'NO' if certificate.partial else 'YES'}\n"
        "# dump format: text\n"
        + variables_line("universals", universals)
        + variables_line("existentials", existentials)
        + varname_lines(target.names, "#")
        + dddmp_text(forest_of(certificate))
    )


def variables_line(player: str, variables: Sequence[int]) -> str:
    return " ".join((f"# {player}[{len(variables)}]:", *map(str, variables))) + "\n"


def _relative(formula_path: str | None, output_path: str) -> str:
    if formula_path in (None, "-"):
        return ""
    # Only folders are resolved: a formula that is a link keeps the name that the user knows.
    folder, name = os.path.split(formula_path or "")
    start = os.curdir if output_path == "-" else os.path.dirname(os.path.realpath(output_path))
    return os.path.join(os.path.relpath(os.path.realpath(folder), start), name)
