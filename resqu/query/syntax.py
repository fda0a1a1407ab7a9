"""The expression language of the ozziKs manual, section 4."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedToken, v_args
from lark.lexer import Lexer

from resqu.formula.buses import Bus
from resqu.formula.names import BARE, NO_NAMES, QUOTED, VALUE, Names, unquoted
from resqu.formula.prefix import MAX_VARIABLE
from resqu.system.errors import InputError, printable

MOST_NESTING = 100
_CONTEXT = 60  # characters shown on either side of an error

_GRAMMAR = r"""
    query: terms [scenario]                                 -> members
    terms: member                                           -> members
         | _OPEN_TUPLE member (_COMMA member)* _CLOSE_TUPLE -> members
    scenario: _OPEN (move (_COMMA move)*)? _CLOSE           -> members
    ?member: term | BUS                                     -> word
    ?move: literal | VALUE                                  -> word
    literal: LITERAL
    ?term: literal
         | UNARY term                                       -> operation
         | UNARY _OPEN term _CLOSE                          -> operation
         | BINARY _OPEN term _COMMA term _CLOSE             -> operation

    %declare LITERAL BUS VALUE UNARY BINARY _OPEN _CLOSE _OPEN_TUPLE _CLOSE_TUPLE _COMMA
"""
_TOKEN = re.compile(
    r"(?P<LITERAL>-?[0-9]+)|(?P<UNARY>not|!|dc)|(?P<BINARY>and|or|xor|implies)"
    r"|(?P<_OPEN>\()|(?P<_CLOSE>\))|(?P<_OPEN_TUPLE><)|(?P<_CLOSE_TUPLE>>)|(?P<_COMMA>,)",
    re.IGNORECASE,
)
_NAME = re.compile(f"-?({BARE}|{QUOTED})")
_VALUE = re.compile(VALUE)
_BLANKS = re.compile(r"\s*")
_OPERATORS = ("not", "dc", "and", "or", "xor", "implies")
_END = "$END"
_TOKEN_NAMES = {
    "LITERAL": "a literal",
    "UNARY": "an operator",
    "BINARY": "an operator",
    "_OPEN_TUPLE": "'<'",
    "_OPEN": "'('",
    "_COMMA": "','",
    "_CLOSE": "')'",
    "_CLOSE_TUPLE": "'>'",
    _END: "the end",
}


class ExpressionError(InputError):
    """An expression is malformed, or names the wrong variable. `column` counts from 1."""

    def __init__(self, problem: str, text: str = "", column: int = 1) -> None:
        start = max(0, column - 1 - _CONTEXT)
        before, after = (
            printable(_one_line(s)) for s in (text[start : column - 1], text[column - 1 :][:_CONTEXT])
        )
        super().__init__(f"column {column}: {problem}\n  {before}{after}\n  {' ' * len(before)}^")
        self.problem = problem
        self.text = text
        self.column = column

    def __reduce__(self) -> tuple[type[ExpressionError], tuple[str, str, int]]:
        return type(self), (self.problem, self.text, self.column)


@dataclass(frozen=True)
class Literal:
    number: int
    column: int
    text: str
    depth = 0

    def literals(self) -> Iterator[Literal]:
        yield self

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Operation:
    operator: str
    operands: tuple[Term, ...]
    depth: int

    def literals(self) -> Iterator[Literal]:
        for operand in self.operands:
            yield from operand.literals()

    def __str__(self) -> str:
        return f"{self.operator}({','.join(map(str, self.operands))})"


@dataclass(frozen=True)
class Word:
    """A bus, or a value such as ``x=6``, as the literals of its bits."""

    bits: tuple[Literal, ...]
    bus: Bus | None = None

    def literals(self) -> Iterator[Literal]:
        return iter(self.bits)


Term = Literal | Operation


@dataclass(frozen=True)
class Expression:
    """Direct if it has a scenario, even an empty one, and inverse if not."""

    text: str
    terms: tuple[Term | Word, ...]
    scenario: tuple[Literal, ...] | None


class _Unfit(Exception):
    """A problem and its column, from where the text is not at hand."""


@v_args(inline=True)
class _Builder(Transformer[Token, object]):
    def literal(self, token: Token) -> Literal:
        literal: Literal | None = token.value
        if literal is None:
            raise _Unfit(f"a variable is a number from 1 to {MAX_VARIABLE}", (token.start_pos or 0) + 1)
        return literal

    def operation(self, operator: Token, *operands: Term) -> Operation:
        if (depth := 1 + max(operand.depth for operand in operands)) > MOST_NESTING:
            raise _Unfit(
                f"operators may be nested at most {MOST_NESTING} deep", (operator.start_pos or 0) + 1
            )
        return Operation("not" if operator == "!" else operator.lower(), operands, depth)

    def word(self, token: Token) -> object:
        return token.value

    def members(self, *members: object) -> tuple[object, ...]:
        return members


class _NoLexer(Lexer):
    """The tokens depend on the names, so `_parse` makes them."""

    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, *_arguments: object) -> Iterator[Token]:
        return iter(())


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="query", parser="lalr", lexer=_NoLexer, transformer=_Builder())


def parse(text: str, names: Names = NO_NAMES) -> Expression:
    """The expression that is all of `text`."""
    return _parse(text, names, whole=True)


def parse_start(line: str, names: Names = NO_NAMES) -> Expression:
    """The expression that `line` starts with. Its `text` is the line up to where it ends."""
    return _parse(line, names, whole=False)


def _token(text: str, start: int, names: Names) -> Token | None:
    """A name that is spelled like an operator needs quotes."""
    if names and (value := _VALUE.match(text, start)):
        try:
            return Token(
                "VALUE", Word(_bits(names.literals(value[0]), names, start)), start, end_pos=value.end()
            )
        except InputError as error:
            raise _Unfit(str(error), start + 1) from None
    if name := _NAME.match(text, start):
        variable = names.variables.get(unquoted(name[1]))
        if variable and name[0].lower() not in _OPERATORS:
            literal = Literal(-variable if text[start] == "-" else variable, start + 1, name[0])
            return Token("LITERAL", literal, start, end_pos=name.end())
        if (bus := names.buses.get(unquoted(name[0]))) and name[0].lower() not in _OPERATORS:
            word = Word(_bits(map(names.variable, bus.labels), names, start), bus)
            return Token("BUS", word, start, end_pos=name.end())
    if (match := _TOKEN.match(text, start)) is None:
        return None
    if match.lastgroup != "LITERAL":
        return Token(str(match.lastgroup), match[0], start, end_pos=match.end())
    if len(match[0]) > len(str(-MAX_VARIABLE)) or not 0 < abs(number := int(match[0])) <= MAX_VARIABLE:
        return Token("LITERAL", None, start, end_pos=match.end())
    return Token("LITERAL", Literal(number, start + 1, str(number)), start, end_pos=match.end())


def _bits(literals: Iterable[int], names: Names, start: int) -> tuple[Literal, ...]:
    return tuple(Literal(literal, start + 1, names.spelled(literal)) for literal in literals)


def _parse(text: str, names: Names, *, whole: bool) -> Expression:
    parser: Any = _parser().parse_interactive(text)
    end = 0
    try:
        with suppress(UnexpectedToken):
            while token := _token(text, _BLANKS.match(text, end).end(), names):  # type: ignore[union-attr]
                parser.feed_token(token)
                end = token.end_pos or end
        if whole and text[end:].strip():
            raise _unexpected(parser.accepts(), text, end)
        try:
            terms, scenario = parser.feed_eof()
        except UnexpectedToken:
            raise _unexpected(parser.accepts(), text, end) from None
    except _Unfit as unfit:
        raise ExpressionError(unfit.args[0], text, unfit.args[1]) from None
    if scenario is None and (words := [term for term in terms if isinstance(term, Word)]):
        raise ExpressionError(
            "a bus has a value only after moves, as in y(x=6)", text, words[0].bits[0].column
        )
    moves = scenario and tuple(literal for move in scenario for literal in move.literals())
    return Expression(_one_line(text[:end]), terms, moves)


def _unexpected(accepted: set[str], text: str, end: int) -> ExpressionError:
    *others, last = dict.fromkeys(name for token, name in _TOKEN_NAMES.items() if token in accepted)
    rest = text[end:].lstrip()
    found = f"'{printable(rest.split()[0][:12])}'" if rest else "the end"
    expected = f"{', '.join(others)} or {last}" if others else last
    return ExpressionError(f"expected {expected}, found {found}", text, len(text) - len(rest) + 1)


def _one_line(text: str) -> str:
    return "".join(" " if character.isspace() else character for character in text)
