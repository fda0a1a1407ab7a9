"""The comments that name numbered variables. We write ``c varname 7 NAME``, with ``#`` for ``c`` in QCIR."""

import re
import warnings
from collections.abc import Container

from resqu.formula.names import Names, distinct
from resqu.system.errors import InputWarning, printable
from resqu.system.input import Input

_VARIABLE, _NAME = rb"(?P<variable>\d{1,10})", rb"(?P<name>\S.*)"
_LABELLED = (
    rb"[ \t]+varname[ \t]+%b[ \t]+%b" % (_VARIABLE, _NAME),
    rb"[ \t]*VarName[ \t]+%b[ \t]*:[ \t]*%b" % (_VARIABLE, _NAME),  # GhostQ
)
_BARE = (
    rb"[ \t]*%b[ \t]+:[ \t]+%b" % (_VARIABLE, _NAME),  # HyperQB
    rb"[ \t]+(?P<name>[^\s\d]\S*)[ \t]+%b[ \t\r]*$" % _VARIABLE,  # BoSy
)
"""Only QCIR has these. A single such line may be an ordinary comment, as in "# version 2"."""


def varname_lines(names: Names, mark: str) -> str:
    return "".join(f"{mark} varname {v} {name}\n" for v, name in names.items() if name != str(v))


def read_varnames(file: Input, variables: Container[int], mark: str, *, bare: bool = False) -> Names:
    """A variable keeps its first name. One that is another's name or number gets a suffix."""
    is_labelled = file.data.find(b"varname", 0) >= 0 or file.data.find(b"VarName", 0) >= 0
    styles = [*_LABELLED] if is_labelled else []
    if bare:
        styles += _BARE
    for style in styles:
        comments: dict[int, re.Match[bytes]] = {}
        for comment in re.finditer(
            rb"(?m)%b(?<![^\s]%b)%b" % (mark.encode(), mark.encode(), style), file.data
        ):
            if (variable := int(comment["variable"])) in variables:
                comments.setdefault(variable, comment)
        if len(comments) > (style in _BARE):
            return _names_of(comments, file, variables)
    return Names()


def read_symbol_table(file: Input) -> dict[str, int]:
    """QuAbS's, in QCIR: after ``#symboltable``, ``#1 7`` says that it calls the port of variable 1 ``7``."""
    if (start := file.data.find(b"#symboltable", 0)) < 0:
        return {}
    rows = re.findall(rb"(?m)^[ \t]*#[ \t]*(\d{1,10})[ \t]+(\S+)[ \t\r]*$", file.data[start:])
    return {port.decode(errors="surrogateescape"): int(variable) for variable, port in rows}


def _names_of(comments: dict[int, re.Match[bytes]], file: Input, variables: Container[int]) -> Names:
    names = {
        variable: comment["name"].strip().decode(errors="surrogateescape").replace("\r", " ")
        for variable, comment in comments.items()
    }
    numbers = (name for v, name in names.items() if _is_number_of_another(name, v, variables))
    unique = dict(zip(names, distinct(list(names.values()), numbers), strict=True))
    if changed := next((variable for variable in names if unique[variable] != names[variable]), None):
        problem = f"the name of variable {changed} is taken, so it is called '{printable(unique[changed])}'"
        warnings.warn(f"{file.place(comments[changed].start())}: {problem}", InputWarning, stacklevel=2)
    return Names(unique)


def _is_number_of_another(name: str, variable: int, variables: Container[int]) -> bool:
    return name.isascii() and name.isdigit() and len(name) < 20 and variable != int(name) in variables
