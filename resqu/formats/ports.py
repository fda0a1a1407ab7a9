"""Reads AIGER certificates, and finds the variable that each port stands for."""

from collections.abc import Mapping
from itertools import repeat

from resqu.circuit.circuit import Circuit
from resqu.circuit.remarks import RESULT, port_variable, read_remarks
from resqu.formats.netlist import escaped
from resqu.formats.symbols import AigerFile, Port, split_level
from resqu.formula.names import NO_NAMES, Names, numbered
from resqu.formula.prefix import MAX_VARIABLE, are_distinct_variables
from resqu.literals import FALSE, TRUE
from resqu.system.input import Input


def read_aiger(source: Input, names: Names | None = None) -> Circuit:
    """Symbols are numbers or the formula's `names`. Without a formula, any names get numbers here."""
    file = AigerFile(source)
    skolem, partial = read_remarks(file.comments)
    roots = dict(zip(file.outputs, file.roots, strict=True))
    if (verdict := _verdict_port(file, names, is_ours=skolem is not None)) is not None:
        if roots[verdict] not in (FALSE, TRUE):
            raise file.error(verdict, f"is named '{RESULT}', but is not a constant")
        skolem = roots.pop(verdict) == TRUE
    ports = [*file.inputs, *roots]
    symbols = list(map(file.symbols.get, ports, repeat("")))
    if names is None:
        names = _own_names(symbols)
    variables = _all_at_once(symbols, names) or _one_by_one(file, ports, names)
    inputs, outputs = variables[: len(file.inputs)], variables[len(file.inputs) :]
    functions = dict(zip(outputs, roots.values(), strict=True))
    return Circuit(inputs, file.gates, functions, skolem, partial=partial, names=names)


def _verdict_port(file: AigerFile, names: Names | None, *, is_ours: bool) -> Port | None:
    """The output that QuAbS and CADET add, unless it is that of a variable with the same name."""
    outputs = [port for port in file.outputs if file.symbols.get(port) == RESULT]
    may_be_variable = is_ours if names is None else RESULT in names.variables
    is_variable = may_be_variable and list(file.symbols.values()).count(RESULT) == 1
    return outputs[-1] if outputs and not is_variable else None


def _own_names(symbols: list[str]) -> Names:
    if not all(symbols) or all(map(port_variable, symbols)):
        return NO_NAMES
    parts = list(filter(None, map(split_level, symbols)))
    return numbered([name for _, name in parts] if len(parts) == len(symbols) else symbols)


def _all_at_once(symbols: list[str], names: Names) -> list[int] | None:
    """The ports' variables, if the symbols are all names or all numbers, and nothing is wrong."""
    known, digits = names.variables, "".join(symbols)
    if not known.keys().isdisjoint(symbols):
        variables = list(map(known.get, symbols, repeat(0)))
    elif digits.isascii() and digits.isdigit() and all(symbols) and max(map(len, symbols)) < 20:
        variables = list(map(int, symbols))
    else:
        return None
    return variables if are_distinct_variables(variables) else None


def _one_by_one(file: AigerFile, ports: list[Port], names: Names) -> list[int]:
    known = _spellings([file.symbols[port] for port in ports if port in file.symbols], names)
    variables: dict[int, Port] = {}
    for port in ports:
        if variables.setdefault(variable := _variable(file, port, known), port) != port:
            raise file.error(port, f"stands for variable {names.spelled(variable)}, as another port does")
    return list(variables)


def _spellings(symbols: list[str], names: Names) -> Mapping[str, int]:
    """The names as they are, or as our netlists have them if the circuit came back from one."""
    if all(symbol in names.variables or port_variable(symbol) for symbol in symbols):
        return names.variables
    in_netlists = {mark + escaped(name): variable for variable, name in names.items() for mark in ("", "\\")}
    fits = all(symbol in in_netlists or port_variable(symbol) for symbol in symbols)
    return in_netlists if fits else names.variables


def _variable(file: AigerFile, port: Port, known: Mapping[str, int]) -> int:
    if port not in file.symbols:
        if (literal := file.literals[port]) & 1 or not 0 < literal // 2 <= MAX_VARIABLE:
            problem = f"has no symbol, and its literal {literal} is not twice a variable"
            raise file.error(port, f"{problem}. ABC keeps the symbols with 'write_aiger -s'.")
        return literal // 2
    symbol = file.symbols[port]
    if variable := known.get(symbol) or port_variable(symbol):
        return variable
    parts = split_level(symbol)  # CADET repeats the symbols of QAIGER
    if parts and (variable := known.get(parts[1]) or port_variable(parts[1])):
        return variable
    expected = "a variable's number or name" if known else "a variable's number"
    raise file.error(port, f"is named {file.quoted(port)}, expected {expected}")
