"""Splits SMT-LIB into its commands."""

import re
from collections.abc import Iterator
from typing import Any

from resqu.system.errors import printable
from resqu.system.input import Input

# A comment, a string, a quoted symbol, a word, or one character. z3 would not end a symbol at \|.
_TOKEN = r';[^\n\0]*|"[^"\0]*"|\|[^|\0]*(?<!\\)\||[^\s()";|\0]+|\S'


def commands_in(file: Input) -> Iterator[tuple[int, str, list[Any]]]:
    """Each with its line, its text, and its words as nested lists."""
    text = file.data[:].decode(errors="backslashreplace")
    open_lists: list[list[Any]] = []
    line, start = 1, 0
    for match in re.finditer(_TOKEN, text):
        if (token := match[0])[0] == ";":
            continue
        if token in ('"', "|", "\0") or (token != "(" and not open_lists):
            problem = "is not closed" if token in ('"', "|") else "is not expected here"
            raise file.error(1 + text.count("\n", 0, match.start()), f"'{printable(token[:24])}' {problem}")
        if token == "(":
            if not open_lists:
                line, start = line + text.count("\n", start, match.start()), match.start()
            open_lists.append([])
            continue
        item = open_lists.pop() if token == ")" else token
        if open_lists:
            open_lists[-1].append(item)
        elif isinstance(item, list) and item and isinstance(item[0], str):
            yield line, text[start : match.end()], item
        else:
            raise file.error(line, "expected the name of a command after '('")
    if open_lists:
        raise file.error(line, "this command lacks a closing ')'")
