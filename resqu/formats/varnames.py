"""The comments ``c varname 7 NAME`` of QDIMACS, which QCIR has after a ``#``."""

import re
import warnings

from resqu.formula.names import Names, distinct
from resqu.formula.prefix import Prefix
from resqu.system.errors import InputWarning, printable
from resqu.system.input import Input


def varname_lines(names: Names, mark: str) -> str:
    return "".join(f"{mark} varname {v} {name}\n" for v, name in names.items() if name != str(v))


def read_varnames(file: Input, prefix: Prefix, mark: str) -> Names:
    """A variable keeps its first name. One that is another's name or number gets a suffix."""
    if file.data.find(b"varname", 0) < 0:
        return Names()
    comments = re.finditer(
        rb"(?m)^[ \t]*%b[ \t]+varname[ \t]+(\d{1,10})[ \t]+(\S.*)" % mark.encode(), file.data
    )
    names: dict[int, str] = {}
    offsets = {}
    for comment in comments:
        if (variable := int(comment[1])) in prefix and variable not in names:
            names[variable] = comment[2].strip().decode(errors="surrogateescape").replace("\r", " ")
            offsets[variable] = comment.start()
    numbers = (name for v, name in names.items() if _is_number_of_another(name, v, prefix))
    unique = dict(zip(names, distinct(list(names.values()), numbers), strict=True))
    if changed := next((variable for variable in names if unique[variable] != names[variable]), None):
        problem = f"the name of variable {changed} is taken, so it is called '{printable(unique[changed])}'"
        warnings.warn(f"{file.place(offsets[changed])}: {problem}", InputWarning, stacklevel=2)
    return Names(unique)


def _is_number_of_another(name: str, variable: int, prefix: Prefix) -> bool:
    return name.isascii() and name.isdigit() and len(name) < 20 and variable != int(name) in prefix
