"""Formulas in SMT-LIB. z3 parses the declarations and the assertions, and is given no other command."""

import re

from resqu.formats.sexpressions import commands_in
from resqu.formula.formula import Formula, circuit_formula
from resqu.formula.z3py import conjunction_of
from resqu.formula.z3terms import check_width, message_of, z3
from resqu.system.errors import InputError, printable
from resqu.system.input import Input

_DECLARATIONS = ("declare-", "define-const", "define-sort")
_WITHOUT_MEANING = ("set-", "get-", "echo")
_WIDTH = r"\(\s*_\s+(?:BitVec|bv\d+|repeat|zero_extend|sign_extend)\s+([0-9]+)"


def read_smtlib(file: Input) -> Formula:
    script, lines = _script(file)
    context = z3.Context()
    try:
        terms = z3.parse_smt2_string(script, ctx=context)
    except z3.Z3Exception as error:
        found = re.search(r'line (\d+) column \d+: (.*?)(?:"\))?$', message_of(error), re.MULTILINE)
        place, problem = (f"{file.name}:{found[1]}", found[2]) if found else (file.name, message_of(error))
        raise InputError(f"{place}: {printable(problem[:200])}") from None
    places = (f"{file.name}:{line}" for line in lines)
    return circuit_formula(*conjunction_of(list(zip(places, terms, strict=True)), context))


def _script(file: Input) -> tuple[str, list[int]]:
    """The commands for z3, each on its old line, and the line of each assertion among them."""
    pieces: list[str] = []
    lines = []
    last_line, is_asked = 1, False
    for line, text, (name, *arguments) in commands_in(file):
        if name == "exit":
            break
        if name.startswith(_WITHOUT_MEANING):
            continue
        if is_asked:
            raise file.error(line, f"'{printable(name)}' follows check-sat; a file holds one problem")
        if is_asked := name == "check-sat" and not arguments:
            continue
        if name not in ("assert", "define-fun") and not name.startswith(_DECLARATIONS):
            expected = "expected a declaration, a definition, assert or a plain check-sat"
            raise file.error(line, f"the command '{printable(name[:80])}' is not supported; {expected}")
        for width in re.findall(_WIDTH, text):  # z3's parser computes 2 to the power of each
            check_width(float(width), f"{file.name}:{line}")
        pieces += ("\n" * (line - last_line), text)
        last_line = line + text.count("\n")
        is_constant = name == "declare-const" or (name == "declare-fun" and arguments[1:2] == [[]])
        if is_constant and arguments:  # so that the constants keep their order, even those that nothing reads
            pieces.append(f"(assert (= {arguments[0]} {arguments[0]}))")
        if is_constant or name == "assert":
            lines.append(line)
    if not lines and not is_asked:
        hint = "If this is a strategy: are the arguments in the right order?"
        raise InputError(f"{file.name}: it has neither assert nor check-sat. {hint}")
    return "".join(pieces), lines
