"""Rewrites Verilog so that Yosys, which reads as a synthesiser does, finds what a simulator would.

A simulator gets the same values from the old text and from the new one.
"""

import re
from collections.abc import Mapping, Sequence

from resqu.formats.hdl.outline import Outline
from resqu.formats.hdl.preprocess import Preprocessor, Token, table_names
from resqu.formats.hdl.refusals import is_instance
from resqu.formats.verilog import is_identifier
from resqu.system.errors import InputError, LimitError, printable
from resqu.system.input import Input

MOST_NESTED_INDICES = 6

_FORMAL_ATTRIBUTES = ("anyconst", "anyseq", "allconst", "allseq", "maximize", "minimize")
_CHECKS = ("assert", "assume", "restrict", "cover")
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
        if text.texts[at] in modules and text.texts[at] != own and is_instance(text, at)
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
        size = [f"{value.bit_length() + 1}'sd"] * (value.bit_length() > 31)
        words = ["=", *["-"] * (value < 0), *size, str(abs(value))]
        tokens[at + 1 : text.find(at, ",", ";")] = (Token(word, tokens[at].place) for word in words)
    return tokens


class Rewritten:
    """The `source` for Yosys, and the `files` that it names. All have names of ours."""

    def __init__(self, text: Outline, preprocessor: Preprocessor) -> None:
        self._text, self._words = text, text.texts[: text.size]
        self._escaped: dict[str, str] = {}
        self.files: dict[str, bytes] = {}
        self._rename_escaped()
        self._copy_tables(preprocessor)
        self._make_indices_exact()
        procedural = {at for piece in text.procedures(range(text.size)) for at in piece}
        for at in text.where(range(text.size), *_CHECKS):
            self._make_immediate(at, at in procedural)
        lines: list[list[str]] = []
        self._places: list[str] = []
        for token, word in zip(text.tokens, self._words, strict=True):
            if self._places[-1:] != [token.place] and not (token.is_attached and lines):
                self._places.append(token.place)
                lines.append([])
            lines[-1].append(word if token.is_attached else f" {word}")
        self.source = "".join("".join(line) + "\n" for line in lines).encode(errors="surrogateescape")

    def place(self, line: int) -> str:
        return self._places[min(line, len(self._places)) - 1]

    def name_for_yosys(self, name: str) -> str:
        return self._escaped.get(name, name)

    def restored(self, text: str) -> str:
        """With the user's escaped names."""
        if not self._escaped or "resqu_escaped_" not in text:
            return text
        return re.sub(_STAND_IN.format(r"(\d+)"), lambda found: self._originals[int(found[1])], text)

    def _rename_escaped(self) -> None:
        for at, word in enumerate(self._words):
            if word[0] == "\\":
                name = word[1:] if is_identifier(word[1:]) else _STAND_IN.format(len(self._escaped))
                self._words[at] = self._escaped.setdefault(word, name) + " "
            elif word.startswith('"'):
                self._words[at] = word.replace("\\\n", "")
        self._originals = [word[1:] for word in self._escaped]

    def _copy_tables(self, preprocessor: Preprocessor) -> None:
        for at, is_certain in table_names(self._text.tokens):
            string = self._text.tokens[at]
            if is_certain or preprocessor.find(string):
                name = f"t{len(self.files)}"
                self.files[name], self._words[at] = _table(preprocessor.open(string)), f'"{name}"'
            else:
                self._words[at] = string.text.replace("..", "__")  # or Yosys would look in TMPDIR

    def _make_indices_exact(self) -> None:
        """Yosys cuts an array's index to the bits that it needs, and lets the sums for a part wrap around."""
        text, everything = self._text, range(self._text.size)
        declared = {each.at: each for each in text.declared(everything)}
        dimensions: dict[str, int] = {}  # of arrays, and of the types of arrays
        for each in declared.values():
            count = each.unpacked + each.packed * (each.packed > 1) + dimensions.get(each.keyword, 0)
            if count or text.texts[each.at] not in dimensions:
                dimensions[text.texts[each.at]] = count
        statements = dict(pair for piece in text.procedures(everything) for pair in text.assignments(piece))
        depths = [0] * text.size
        for at in reversed(everything):  # so that an index is ready before the one around it
            if not text.is_name(at) or text.texts[at + 1] != "[" or at in declared:
                continue
            conditions = []
            for dimension, opening in enumerate(text.brackets(at + 1), 1):
                depths[opening] = 1 + max((depths[inner] for inner in text.inside(opening)), default=0)
                if depths[opening] > MOST_NESTED_INDICES:
                    raise LimitError(
                        f"{text.tokens[at].place}: indices are nested more than {MOST_NESTED_INDICES} deep"
                    )
                is_guarded = dimension <= dimensions.get(text.texts[at], 0)
                array = f"{self._path(at)}, {dimension}" if is_guarded else None
                conditions += self._index(opening, array, is_target=at in statements)
            if conditions:  # a write out of range does nothing
                self._words[at] = f" begin if ({' && '.join(conditions)}) {self._words[at]}"
                self._words[min(text.find(statements[at], ";"), text.size - 1)] += " end "

    def _path(self, at: int) -> str:
        start = at
        while self._text.texts[start - 1] == ".":
            start -= 2
            while self._text.texts[start] == "]":
                start = max(self._text.where(range(start), "["), default=1) - 1
        return self._joined(range(start, at + 1))

    def _index(self, opening: int, array: str | None, *, is_target: bool) -> list[str]:
        """Gives the condition under which a statement writes at this index, if it needs one."""
        text, inside = self._text, self._text.inside(opening)
        split = text.find(inside.start, "+:", "-:", stop=inside.stop)
        index, is_part = range(inside.start, split), split < inside.stop
        if not index or self._is_range(index) or (text.number(index) is not None and not (array or is_part)):
            return []
        exact, conditions = self._exact(index), []
        if is_part:
            self._replace(width := range(split + 1, inside.stop), length := self._exact(width))
        if array:
            below, above = [
                f"({length} - 1)" if is_part and text.texts[split] == s else "0" for s in ("-:", "+:")
            ]
            within = f"{exact} >= $low({array}) + {below} && {exact} <= $high({array}) - {above}"
            if is_target and not is_part:
                conditions.append(within)
            else:
                exact = f"({within} ? {exact} : 32'sbx)"
        self._replace(index, exact)
        return conditions

    def _is_range(self, piece: range) -> bool:
        at, open_choices = piece.start, 0
        while open_choices >= 0 and (at := self._text.find(at, "?", ":", stop=piece.stop)) < piece.stop:
            at, open_choices = at + 1, open_choices + (1 if self._text.texts[at] == "?" else -1)
        return open_choices < 0

    def _exact(self, piece: range) -> str:
        """The value that the expression has by itself, as a signed number that a wider sum cannot change."""
        value = self._joined(piece)
        if self._text.number(piece) is not None:
            return f"({value})"
        plain = self._joined(piece, self._text.texts) if not self._escaped else value
        is_signed = f"(1'b1 ? 1'sb1 : ({plain})) < 0"
        return f"({is_signed} ? $signed({value}) : $signed({{1'b0, {value}}}))"

    def _joined(self, piece: range, words: Sequence[str] = ()) -> str:
        return "".join(
            " " * (not self._text.tokens[at].is_attached) + (words or self._words)[at] for at in piece
        )

    def _replace(self, piece: range, words: str = "") -> None:
        if piece:
            self._words[piece.start : piece.stop] = [f" {words} ", *[""] * (len(piece) - 1)]

    def _make_immediate(self, at: int, is_procedural: bool) -> None:
        """Yosys takes no clock, ``disable iff`` or ``|->`` in a property, and no action after it."""
        text = self._text
        opening = text.find(at, "(", ";")
        kind = text.texts[at + 1 : opening]
        if text.texts[opening] != "(" or kind not in ([], ["property"], ["final"], ["#", "0"]):
            return
        if not kind and not is_procedural and text.texts[at - 1] not in (";", ":", "end", "begin"):
            return  # Verilog 2005 has no such keywords
        end = text.after(opening)
        if text.texts[end] != "else":
            end = text.statement(end).stop
        if (text.texts[end] == "else" and text.texts[end - 1] != ";") or end == text.after(opening):
            end = text.statement(end + 1).stop
        start, event, condition = opening + 1, "", ""
        if text.texts[start] == "@":
            event, start = self._joined(range(start, text.after(start + 1))), text.after(start + 1)
        if text.texts[start : start + 2] == ["disable", "iff"]:
            condition, start = (
                f"{self._joined(range(start + 2, text.after(start + 2)))} || ",
                text.after(start + 2),
            )
        stop = text.inside(opening).stop
        while (arrow := text.find(start, "|->", stop=stop)) < stop:
            condition, start = f"{condition}!({self._joined(range(start, arrow))}) || ", arrow + 1
        keyword = "assume" if text.texts[at] == "restrict" else text.texts[at]
        check = f"{keyword} ({condition}({self._joined(range(start, stop))}));"
        if text.texts[at] == "cover":
            check = ";" if is_procedural else ""
        elif not is_procedural:
            check = f"always {event or '@*'} {check}"
        has_label = (
            text.texts[at - 1] == ":" and text.texts[at - 3] in (";", "begin", "end") and not is_procedural
        )
        self._replace(range(at - 2 * has_label, end), check)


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
