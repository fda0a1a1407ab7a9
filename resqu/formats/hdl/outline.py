"""As much of Verilog's grammar as it takes to find modules, statements and declarations among tokens.

Nothing here judges the syntax: Yosys does that, and names the line.
"""

import re
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

from resqu.formats.hdl.preprocess import Token
from resqu.formats.verilog import is_identifier
from resqu.system.errors import LimitError

MOST_NESTED = 2000

ALWAYS = ("always", "always_comb", "always_ff", "always_latch")
ASSIGNS = ("=", "<=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "<<<=", ">>>=")
INTEGERS = {"byte": 8, "shortint": 16, "int": 32, "integer": 32, "longint": 64}
SIGNALS = ("input", "output", "inout", "wire", "wand", "wor", "tri", "reg", "logic", "bit", *INTEGERS)
CONSTANTS = ("parameter", "localparam", "genvar")
_CLOSERS = {"(": ")", "(*": ")", "[": "]", "{": "}", "begin": "end", "module": "endmodule"}
_CLOSERS |= {"function": "endfunction", "task": "endtask"} | dict.fromkeys(
    ("case", "casex", "casez"), "endcase"
)


class Declared(NamedTuple):
    at: int
    keyword: str
    """The one that its declaration starts with, or else the name of its type."""
    kind: range
    """All that stands before the declaration's first name."""


class Outline:
    """Positions count the tokens. A `range` of them is a piece of the text."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens, self.size = tokens, len(tokens)
        self.texts = [token.text for token in tokens] + [""] * 8  # so that one can always look ahead
        self._closers: dict[int, int] = {}
        opened: list[int] = []
        for at, text in enumerate(self.texts):
            if text in _CLOSERS:
                opened.append(at)
            elif opened and text == _CLOSERS[self.texts[opened[-1]]]:
                self._closers[opened.pop()] = at
            if len(opened) > MOST_NESTED:
                raise LimitError(f"{tokens[at].place}: the text is nested more than {MOST_NESTED} deep")

    def is_name(self, at: int) -> bool:
        return is_identifier(self.texts[at]) or self.texts[at].startswith("\\")

    def after(self, at: int) -> int:
        """The position after a token, and after all that it opens."""
        return min(self._closers.get(at, at) + 1, self.size)

    def inside(self, at: int) -> range:
        return range(at + 1, self._closers.get(at, at))

    def after_selects(self, at: int) -> int:
        while self.texts[at] == "[":
            at = self.after(at)
        return at

    def find(self, at: int, *texts: str, stop: int | None = None) -> int:
        """The first of these outside brackets, or else the end of the enclosing bracket or `stop`."""
        stop = self.size if stop is None else stop
        while at < stop and self.texts[at] not in (*texts, ")", "]", "}"):
            at = self.after(at)
        return min(at, stop)

    def items(self, opening: int) -> Iterator[range]:
        """What stands between the commas of a bracket."""
        inside = self.inside(opening)
        at = inside.start
        while at < inside.stop:
            yield (item := range(at, self.find(at, ",", stop=inside.stop)))
            at = item.stop + 1

    def where(self, piece: range, *texts: str) -> list[int]:
        return [at for at in piece if self.texts[at] in texts]

    def names(self, piece: range) -> set[str]:
        return {self.texts[at] for at in piece if self.is_name(at) and self.texts[at - 1] != "."}

    def modules(self) -> dict[str, range]:
        starts = self.where(range(self.size), "module")
        return {self.texts[at + 1 + (self.texts[at + 1] == "automatic")]: self.inside(at) for at in starts}

    def ports(self, module: range) -> Iterator[range]:
        """The items of its header."""
        opening = self.find(module.start, "(")
        return self.items(self.after(opening) if self.texts[opening - 1] == "#" else opening)

    def statement(self, start: int) -> range:
        """The one that starts here, perhaps with ``always`` and what that waits for."""
        at, open_ifs = start, 0
        while at < self.size:
            text = self.texts[at]
            if text in ("if", "for", "while", "repeat", "@"):
                at, open_ifs = self.after(at + 1), open_ifs + (text == "if")
            elif text in (*ALWAYS, "initial", "unique", "unique0", "priority"):
                at += 1
            else:
                is_block = text in ("begin", "case", "casex", "casez")
                at = self.after(at) if is_block else self.find(at, ";") + 1
                if self.texts[at] != "else" or not open_ifs:
                    break
                at, open_ifs = at + 1, open_ifs - 1
        return range(start, min(at, self.size))

    def case_items(self, case: int) -> Iterator[range]:
        """The expressions that a ``case`` compares its own with."""
        at, stop = self.after(case + 1), self.inside(case).stop
        while at < stop:
            if self.texts[at] == "default":
                at = self.statement(at + 1 + (self.texts[at + 1] == ":")).stop
                continue
            end = self._separator(at, stop, ",")
            yield range(at, end)
            at = end + 1 if self.texts[end] == "," else self.statement(end + 1).stop

    def procedures(self, piece: range) -> Iterator[range]:
        for at in self.where(piece, *ALWAYS, "initial", "function", "task"):
            yield range(at, self.after(at)) if self.texts[at] in ("function", "task") else self.statement(at)

    def routines(self, piece: range) -> dict[str, range]:
        """The functions and the tasks, by their names."""
        starts = self.where(piece, "function", "task")
        return {self.texts[self.find(at + 1, "(", ";") - 1]: range(at, self.after(at)) for at in starts}

    def is_instance(self, at: int) -> bool:
        """Whether the name of a module is used here."""
        is_label = self.texts[at - 1] in ("module", "automatic", ":", ".")
        has_name = self.is_name(at + 1) and self.texts[self.after_selects(at + 2)] == "("
        return not is_label and (self.texts[at + 1] == "#" or has_name)

    def can_carry(self, piece: range) -> bool:
        """Whether an expression may have another value when it is assigned to something wider."""
        at = piece.start
        while at < piece.stop:
            if self.texts[at] in ("+", "-", "*", "~", "'1") or self.texts[at : at + 2] == ["<", "<"]:
                return True
            at = at + 1 if self.texts[at] == "(" else self.after(at)
        return False

    def assignments(self, piece: range) -> Iterator[tuple[int, int]]:
        """Where each statement that assigns has its target, and its operator. Loops' heads are left out."""
        at = piece.start
        while at < piece.stop:
            if self.is_name(at) or self.texts[at] == "{":
                end = self.after_selects(self.after(at))
                while self.texts[end] == "." and self.is_name(end + 1):
                    end = self.after_selects(end + 2)
                if self.texts[end] in (*ASSIGNS, "++", "--"):
                    yield at, end
                    end = self.find(end, ";")
                at = end
            else:
                at = self.after(at) if self.texts[at] in ("(", "[") else at + 1

    def counter(self, loop: int) -> str:
        return self.texts[self.find(loop + 2, "=") - 1]

    def targets(self, piece: range, *operators: str) -> set[str]:
        """The names that are assigned: by these operators, or else by any and by loops."""
        found = set() if operators else set(map(self.counter, self.where(piece, "for")))
        for start, end in self.assignments(piece):
            at = start
            while at < end and self.texts[end] in (operators or (self.texts[end],)):
                found.add(self.texts[at])
                at = self.after_selects(at + 1)
        return found

    def declared(self, piece: range) -> Iterator[Declared]:
        at = piece.start
        while at < piece.stop:
            if self.texts[at] in (*SIGNALS, *CONSTANTS) or self._is_type(at):
                at = yield from self._declaration(at)
            else:
                at += 1

    def _is_type(self, at: int) -> bool:
        is_label = self.texts[at - 1] == ":" and self.texts[at - 2] in ("begin", "end")
        is_word = self.is_name(at) and not is_label and self.texts[at - 1] != "@"
        return (is_word or self.texts[at] == "}") and self.is_name(self.after_selects(at + 1))

    def _declaration(self, start: int) -> Generator[Declared, None, int]:
        at = start
        while self.texts[at] in (*SIGNALS, *CONSTANTS, "signed", "unsigned", "var", "[") or self._is_type(at):
            at = self.after(at)
        kind = range(start, at)
        while self.is_name(at) and not self._is_type(at):
            end = self.after_selects(at + 1)
            if self.texts[end] == "(":  # a function, or an instance
                break
            yield Declared(at, self.texts[start], kind)
            at = self.find(end, ",", ";")
            at += self.texts[at] == ","
        return max(at, start + 1)

    def brackets(self, at: int) -> list[int]:
        """Where each of the square brackets opens that follow one another from here on."""
        found = []
        while self.texts[at] == "[":
            found.append(at)
            at = self.after(at)
        return found

    def number(self, piece: range) -> int | None:
        """The value of a piece that is a plain decimal number."""
        text = "".join(self.texts[piece.start : piece.stop]).replace("_", "")
        return int(text) if re.fullmatch("-?[0-9]{1,4000}", text) else None

    def members(self) -> Iterator[Declared]:
        """Those of all structs and unions."""
        for at in self.where(range(self.size), "packed"):
            yield from self.declared(self.inside(self.find(at, "{")))

    def colon(self, opening: int) -> int:
        """That of a range or a part in a square bracket, or else the bracket's end."""
        return self._separator(opening + 1, self.inside(opening).stop, "+:", "-:")

    def _separator(self, start: int, stop: int, *others: str) -> int:
        """The first colon that belongs to no ``?``, or one of the `others`."""
        at, open_choices = start - 1, 0
        while open_choices >= 0 and at < stop:
            at = self.find(at + 1, "?", ":", *others, stop=stop)
            open_choices += 1 if self.texts[at] == "?" else -1
        return at

    def is_plain_range(self, opening: int) -> bool:
        """Whether it runs down to 0."""
        return self.texts[self.after(opening) - 3 : self.after(opening)] == [":", "0", "]"]
