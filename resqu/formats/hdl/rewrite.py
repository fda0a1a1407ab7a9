"""The text that Yosys gets: without hints for a synthesiser, with the user's parameters and our names."""

import re
from collections.abc import Mapping, Sequence

from resqu.formats.hdl.outline import Outline
from resqu.formats.hdl.preprocess import Preprocessor, Token, table_names
from resqu.formats.verilog import is_identifier
from resqu.system.errors import InputError, printable
from resqu.system.input import Input

TRUE_WIRE = "resqu_true"
"""Yosys takes nothing for a constant that reads it. A block that waits for its edge has no clock."""

_FORMAL_ATTRIBUTES = ("anyconst", "anyseq", "allconst", "allseq", "maximize", "minimize")
_STAND_IN = "resqu_escaped_{}_"


def without_attributes(tokens: Sequence[Token]) -> list[Token]:
    """Those that only tell a synthesiser what it may take for granted, such as ``parallel_case``."""
    text, kept, at = Outline(tokens), list[Token](), 0
    while at < text.size:
        if text.texts[at] == "(*":
            formal = text.where(text.inside(at), *_FORMAL_ATTRIBUTES)
            kept += (tokens[at]._replace(text=f"(* {text.texts[found]} *)") for found in formal)
            at = text.after(at)
            continue
        is_hint = text.texts[at] in ("unique", "unique0", "priority")
        if not is_hint or text.texts[at + 1] not in ("if", "case", "casex", "casez"):
            kept.append(tokens[at])
        at += 1
    return kept


def top_module(text: Outline, wanted: str | None, name: str) -> str:
    modules = text.modules()
    if wanted in modules:
        return wanted
    if wanted is not None:
        raise InputError(
            f"{name}: no module is named '{wanted}'. The modules are: {printable(', '.join(modules))}."
        )
    used = {
        text.texts[at]
        for own, module in modules.items()
        for at in module
        if text.texts[at] in modules and text.texts[at] != own and text.is_instance(at)
    }
    if len(tops := sorted(modules.keys() - used)) == 1:
        return tops[0]
    if tops:
        raise InputError(
            f"{name}: any of {printable(', '.join(tops))} could be the top module; choose with --top"
        )
    raise InputError(f"{name}: {'the modules contain each other' if modules else 'there is no module'}")


def with_parameters(text: Outline, top: str, parameters: Mapping[str, int]) -> list[Token]:
    """With these values as the top module's defaults, which gives them the types that an instance would."""
    tokens, module = list(text.tokens), text.modules()[top]
    declared = [each.at for each in text.declared(module) if each.keyword == "parameter"]
    if text.texts[module.start + 1] == "#" and text.is_name(first := module.start + 3):  # as in #(W = 8)
        declared += (at for at in text.inside(first - 1) if text.texts[at + 1] == "=")
    positions = {text.texts[at]: at for at in reversed(declared)}
    for name in sorted(parameters, key=lambda name: -positions.get(name, 0)):
        if (at := positions.get(name)) is None:
            listing = ", ".join(sorted(positions)) or "none"
            raise InputError(
                f"{tokens[module.start].place}: {top} has no parameter {name}. It has: {listing}."
            )
        value = parameters[name]
        digits = (
            [str(abs(value))]
            if value.bit_length() < 32
            else [str(value.bit_length() + 1), f"'sd{abs(value)}"]
        )
        words = ["=", "-", *digits] if value < 0 else ["=", *digits]
        tokens[at + 1 : text.find(at, ",", ";")] = (Token(word, tokens[at].place) for word in words)
    return tokens


class Draft:
    """The `words` that stand for the tokens, and the `files` that they name."""

    def __init__(self, text: Outline, preprocessor: Preprocessor) -> None:
        self.text, self.words = text, text.texts[: text.size]
        self.files: dict[str, bytes] = {}
        self._escaped: dict[str, str] = {}
        self._places: list[str] = []
        self._rename_escaped()
        self._copy_tables(preprocessor)

    def joined(self, piece: range) -> str:
        return "".join(" " * (not self.text.tokens[at].is_attached) + self.words[at] for at in piece)

    def replace(self, piece: range, words: str) -> None:
        if piece:
            self.words[piece.start : piece.stop] = [f" {words} ", *[""] * (len(piece) - 1)]

    def width(self, opening: int) -> str:
        """An expression for the number of bits in a square bracket."""
        colon, stop = self.text.colon(opening), self.text.inside(opening).stop
        left, right = (
            f"({self.joined(range(opening + 1, colon))})",
            f"({self.joined(range(colon + 1, stop))})",
        )
        if self.text.texts[colon] == ":":
            return f"({left} > {right} ? {left} - {right} + 1 : {right} - {left} + 1)"
        return right if colon < stop else "1"

    def wrap(self, piece: range, before: str, after: str) -> None:
        """The new words join the tokens around the piece, which can still be rewritten or wrapped closer."""
        self.words[piece.start - 1] += f" {before}"
        if piece.stop < self.text.size:
            self.words[piece.stop] = f"{after} {self.words[piece.stop]}"

    def widen(self, value: range, width: str) -> None:
        """Makes an expression at least so wide, with the sign that it has."""
        self.wrap(value, "(1'b1 ? (", f") : $signed({{{width}{{1'b0}}}}))")

    def source(self) -> bytes:
        lines: list[list[str]] = []
        for token, word in zip(self.text.tokens, self.words, strict=True):
            if self._places[-1:] != [token.place] and not (token.is_attached and lines):
                self._places.append(token.place)
                lines.append([])
            lines[-1].append(word if token.is_attached else f" {word}")
        return "".join("".join(line) + "\n" for line in lines).encode(errors="surrogateescape")

    def place(self, line: int) -> str:
        """The user's, for a line of the `source`."""
        return self._places[min(line, len(self._places)) - 1]

    def name_for_yosys(self, name: str) -> str:
        return self._escaped.get(name, name)

    def restored(self, text: str) -> str:
        """With the user's escaped names."""
        if not self._escaped or "resqu_escaped_" not in text:
            return text
        return re.sub(_STAND_IN.format(r"(\d+)"), lambda found: self._originals[int(found[1])], text)

    def _rename_escaped(self) -> None:
        for at, word in enumerate(self.words):
            if word[0] == "\\":
                name = word[1:] if is_identifier(word[1:]) else _STAND_IN.format(len(self._escaped))
                self.words[at] = self._escaped.setdefault(word, name) + " "
            elif word.startswith('"'):
                self.words[at] = word.replace("\\\n", "")
        self._originals = [word[1:] for word in self._escaped]

    def _copy_tables(self, preprocessor: Preprocessor) -> None:
        for at, is_certain in table_names(self.text.tokens):
            string = self.text.tokens[at]
            if is_certain or preprocessor.find(string):
                name = f"t{len(self.files)}"
                self.files[name], self.words[at] = _table(preprocessor.open(string)), f'"{name}"'
            else:
                self.words[at] = string.text.replace("..", "__")  # or Yosys would look in TMPDIR


def _table(source: Input) -> bytes:
    """Yosys would take any stray byte for a digit."""
    data = re.sub(
        rb"//[^\n]*|/\*(?s:.*?)\*/|\xc2\xa0|\xef\xbb\xbf",
        lambda gap: b" " + b"\n" * gap[0].count(b"\n"),
        source.data[:],
    )
    if stray := re.search(rb"[^\s0-9a-fA-FxzXZ_@]", data):
        line = 1 + data.count(b"\n", 0, stray.start())
        raise source.error(
            line, f"expected digits or an address, found '{printable(stray[0].decode('latin-1'))}'"
        )
    return data + b"\n"
