"""Turns Verilog files into tokens, with the macros and the included files that a simulator would see.

Yosys's own preprocessor defines SYNTHESIS and YOSYS, obeys comments such as ``translate_off``, stops at a
stray byte, and looks for files from where it runs.
"""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from resqu.formats.heading import IDENTIFIER
from resqu.system.errors import InputError, LimitError, ResquError, printable
from resqu.system.input import Input, open_input

MOST_NESTED_MACROS = 200
MOST_EXPANDED = 1 << 22  # characters that macros and repeated includes may add
READ_MEMORY = ("$readmemh", "$readmemb")

_STRING = r'"(?:[^"\\\n]|\\.|\\\n)*"'
_COMMENT = r"//[^\n]*|/\*(?s:.*?)\*/"
_TOKEN = re.compile(
    rf"""(?P<gap>(?:[\s\x1a\xa0\u2000-\u200b\u202f\u3000\ufeff]|{_COMMENT})*+)
    (?P<text>{_STRING} | \\\S+ | [`$]?{IDENTIFIER} | [0-9][0-9_]* | '[sS]?[bodhBODH][ \t]*[0-9a-fA-FxzXZ?_]+
      | '[01] | \(\*(?!\s*\)) | /\* | \|-> | \|=> | \#\#
      | [=!]==? | (?:<<<?|>>>?|[-+*/%&|^<>])= | [-+:]: | \+\+ | -- | .)?""",
    re.ASCII | re.VERBOSE,
)
_REST_OF_LINE = re.compile(rf"(?:{_STRING}|/\*(?s:.*?)\*/|\\\r?\n|[^\n])*")
_CONDITIONS = ("`ifdef", "`ifndef", "`elsif", "`else", "`endif")
_IGNORED = ("`resetall", "`celldefine", "`endcelldefine", "`end_keywords", "`nounconnected_drive")
_IGNORED_WITH_LINE = ("`line", "`pragma", "`begin_keywords")
_TIMESCALE = re.compile(r"\s*\d+\s*\w+\s*/\s*\d+\s*\w+|")
_CHECKS = ("assert", "assume", "restrict")


class Token(NamedTuple):
    text: str
    place: str
    """The file and the line, as messages start."""
    folder: str = ""
    """That of the file."""
    is_attached: bool = False
    """Whether it follows the token before with no blank."""


class _Macro(NamedTuple):
    parameters: list[str] | None
    """Each is a name, or ``name = default``."""
    body: str


class _Scanner:
    """Reads a file, or the text of a macro, all of which has the `place` where it was used."""

    def __init__(self, text: str, name: str, folder: str, place: str | None = None) -> None:
        self._text, self._name, self.folder, self._is_macro = text, name, folder, place is not None
        self._at, self._counted, self._line, self.place = 0, 0, 1, place or f"{name}:1"

    def next(self) -> Token | None:
        found = self.take(_TOKEN)
        if not found["text"]:
            return None
        if not self._is_macro and (lines := self._text.count("\n", self._counted, found.start("text"))):
            self._line += lines
            self.place = f"{self._name}:{self._line}"
        self._counted = found.start("text")
        return Token(found["text"], self.place, self.folder, not found["gap"] and found.start() > 0)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str]:
        found = pattern.match(self._text, self._at)
        assert found is not None
        self._at = found.end()
        return found

    def word(self, pattern: str, what: str) -> str:
        if not (token := self.next()) or not re.fullmatch(pattern, token.text):
            raise InputError(f"{self.place}: expected {what}")
        return token.text

    def at_parenthesis(self) -> bool:
        return self._text.startswith("(", self._at)

    def arguments(self) -> list[str]:
        self.word(r"\(", "the arguments of the macro")
        arguments, depth = [""], 0
        while (token := self.next()) and (depth or token.text != ")"):
            depth += (token.text in ("(", "(*", "[", "{")) - (token.text in (")", "]", "}"))
            if token.text == "," and not depth:
                arguments.append("")
            else:
                arguments[-1] += " " * (not token.is_attached) + token.text + " " * (token.text[0] == "\\")
        if not token:
            raise InputError(f"{self.place}: the arguments of a macro have no closing ')'")
        return [argument.strip() + " " * ("\\" in argument) for argument in arguments]


class Preprocessor:
    def __init__(self, defines: Mapping[str, str]) -> None:
        self.paths: list[str] = []
        """Of the files that the design has referred to so far."""
        self.skipped_check: str | None = None
        """The place of an assertion or assumption that needs FORMAL to be defined."""
        self._macros = {name: _Macro(None, body) for name, body in defines.items()}
        self._spare = MOST_EXPANDED

    def tokens(self, sources: Sequence[Input]) -> list[Token]:
        return [token for source in sources for token in self._expanded(_scanner_of(source), 0)]

    def find(self, string: Token) -> str | None:
        """The file that a string names: from the working directory, or else beside the file that has it."""
        name = string.text[1:-1]
        paths = (os.path.join(folder, name) for folder in (os.curdir * (name == "-"), string.folder))
        return next((path for path in paths if "\0" not in path and os.path.isfile(path)), None)

    def open(self, string: Token) -> Input:
        if not (path := self.find(string)):
            raise InputError(
                f"{string.place}: there is no file {printable(string.text)}, in the working directory "
                "or beside this one"
            )
        self.paths.append(path)
        return open_input(path) if os.path.getsize(path) else Input(printable(path), b"", path)

    def _expanded(self, scanner: _Scanner, depth: int) -> Iterator[Token]:
        if depth > MOST_NESTED_MACROS or self._spare < 0:
            raise LimitError(
                f"{scanner.place}: macros and includes pass the limit of {MOST_NESTED_MACROS} levels or "
                f"{MOST_EXPANDED} characters. Does one of them use itself?"
            )
        conditions = _Conditions()
        while token := scanner.next():
            text = token.text
            if text in _CONDITIONS:
                name = "" if text in ("`else", "`endif") else scanner.word(IDENTIFIER, "the name of a macro")
                conditions.follow(token, name, name in self._macros)
            elif not conditions.hold:
                if text == "`define":
                    scanner.take(_REST_OF_LINE)
                elif (conditions.need_formal and text.lower().lstrip("`").startswith(_CHECKS)) or (
                    conditions.need_formal and text == "`include"
                ):
                    self.skipped_check = self.skipped_check or token.place
            elif text[0] == "`" and text != "`default_nettype":
                yield from self._directive(token, scanner, depth)
            else:
                yield _checked(token)
        conditions.require_closed()

    def _directive(self, token: Token, scanner: _Scanner, depth: int) -> Iterator[Token]:
        if token.text == "`define":
            name = scanner.word(IDENTIFIER, "the name of a macro")
            parameters = scanner.arguments() if scanner.at_parenthesis() else None
            body = re.sub(r"\\(\r?\n)", r"\1", scanner.take(_REST_OF_LINE)[0])
            self._macros[name] = _Macro(parameters, body)
        elif token.text == "`undef":
            self._macros.pop(scanner.word(IDENTIFIER, "the name of a macro"), None)
        elif token.text == "`include":
            string = scanner.next()
            if string and string.text[0] == "`":
                string = next(self._directive(string, scanner, depth), None)
            if not string or not re.fullmatch(_STRING, string.text):
                raise InputError(f"{token.place}: expected the name of a file, in quotes, after `include")
            source = self.open(string)
            self._spare -= (len(source.data) // 8 + 100) * (self.paths.count(self.paths[-1]) > 1)
            yield from self._expanded(_scanner_of(source), depth + 1)
        elif token.text == "`timescale":
            scanner.take(_TIMESCALE)
        elif token.text in _IGNORED_WITH_LINE:
            scanner.take(_REST_OF_LINE)
        elif token.text not in _IGNORED:
            body = self._body(token, scanner)
            self._spare -= len(body) + 10
            yield from self._expanded(_Scanner(body, "", token.folder, token.place), depth + 1)

    def _body(self, token: Token, scanner: _Scanner) -> str:
        """The text of a macro, with its arguments put in."""
        file, _, line = token.place.rpartition(":")
        built_in = {"__LINE__": _Macro(None, line), "__FILE__": _Macro(None, f'"{os.path.basename(file)}"')}
        if not (macro := self._macros.get(name := token.text[1:]) or built_in.get(name)):
            raise InputError(f"{token.place}: the macro {token.text} is not defined. --define can do that.")
        values = {}
        if macro.parameters is not None:
            if len(arguments := scanner.arguments()) > len(macro.parameters):
                raise InputError(f"{token.place}: the macro {token.text} has too many arguments")
            for index, parameter in enumerate(macro.parameters):
                name, _, default = parameter.partition("=")
                values[name.strip()] = "".join(arguments[index : index + 1]) or default
        pieces = rf'``|`"|{_STRING}|{_COMMENT}|[`$\']?[\w$]+'
        values |= {"``": "", '`"': '"'}
        return re.sub(pieces, lambda piece: values.get(piece[0], piece[0]), macro.body)


class _Conditions:
    """The `ifdef that are open in one file."""

    class _Open(NamedTuple):
        place: str
        holds: bool
        has_held: bool
        is_about_formal: bool

    def __init__(self) -> None:
        self._open: list[_Conditions._Open] = []
        self.hold, self.need_formal = True, False

    def follow(self, token: Token, name: str, is_defined: bool) -> None:
        if token.text in ("`ifdef", "`ifndef"):
            before = self._Open(token.place, False, False, False)
        elif self._open:
            before = self._open.pop()
        else:
            raise InputError(f"{token.place}: {token.text} has no `ifdef before it")
        if token.text != "`endif":
            holds = not before.has_held and (not name or is_defined != (token.text == "`ifndef"))
            is_formal = before.is_about_formal or (name == "FORMAL" and not is_defined)
            self._open.append(self._Open(before.place, holds, holds or before.has_held, is_formal))
        self.hold = all(each.holds for each in self._open)
        self.need_formal = any(each.is_about_formal and not each.holds for each in self._open)

    def require_closed(self) -> None:
        if self._open:
            raise InputError(f"{self._open[-1].place}: this `ifdef has no `endif")


def table_names(tokens: Sequence[Token]) -> list[tuple[int, bool]]:
    """Where strings stand that may name a file for ``$readmemh``, and whether they are sure to."""
    found: dict[int, bool] = {}
    for at in (at for at, token in enumerate(tokens[:-3]) if token.text in READ_MEMORY):
        if tokens[at + 3].text != ",":
            raise InputError(f"{tokens[at].place}: name the file by a string, or by a parameter that is one")
        if tokens[at + 2].text[0] == '"':
            found[at + 2] = True
        else:
            found = {other: False for other, token in enumerate(tokens) if token.text[0] == '"'} | found
    return list(found.items())


def referenced_files(paths: Sequence[str], defines: Mapping[str, str]) -> list[str]:
    """The included files and the tables, as far as the design can be read. Pipes are left unread."""
    preprocessor = Preprocessor(defines)
    with suppress(ResquError):
        sources = [open_input(path) for path in paths if os.path.isfile(path)]
        if any(source.data.find(word) >= 0 for source in sources for word in (b"`include", b"$readmem")):
            tokens = preprocessor.tokens(sources)
            preprocessor.paths += filter(
                None, (preprocessor.find(tokens[at]) for at, _ in table_names(tokens))
            )
    return preprocessor.paths


def _scanner_of(source: Input) -> _Scanner:
    text = source.data[:].decode(errors="surrogateescape")
    return _Scanner(text, source.name, os.path.dirname(source.path or ""))


def _checked(token: Token) -> Token:
    if token.text in ("/*", '"'):
        raise InputError(f"{token.place}: a {'string' if token.text == chr(34) else 'comment'} never ends")
    if not "!" <= token.text[0] <= "~":
        data = token.text.encode(errors="surrogateescape").hex(" ")
        raise InputError(f"{token.place}: a stray character (bytes {data}) stands outside a comment")
    return token
