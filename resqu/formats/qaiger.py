"""QAIGER: an AIGER circuit whose one output is the matrix, and whose inputs are named ``LEVEL name``."""

import warnings
from typing import BinaryIO

from resqu._core._native import Aig, write_ascii_gates
from resqu.circuit.spelling import split_level
from resqu.formats.symbols import AigerFile, symbol_table
from resqu.formats.varnames import varname_lines
from resqu.formula.formula import Formula, circuit_formula, matrix_in
from resqu.formula.gates import Gates
from resqu.formula.names import Names
from resqu.formula.prefix import Prefix
from resqu.literals import first_literals, input_literals
from resqu.system.errors import InputWarning
from resqu.system.frozen import changed
from resqu.system.input import Input

_HINT = "If this is a certificate: are the arguments in the right order?"


def has_levels(source: Input) -> bool:
    """Whether an AIGER file is QAIGER."""
    return _has_levels(AigerFile(source))


def _has_levels(file: AigerFile) -> bool:
    return not file.inputs or any(split_level(file.symbols.get(port, "")) for port in file.inputs)


def read_qaiger(source: Input) -> Formula | None:
    """None for plain AIGER, in which no input has a level."""
    file = AigerFile(source)
    if not _has_levels(file):
        return None
    file.refuse_properties()
    if len(file.roots) != 1:
        raise file.error_at(file.start, f"a QAIGER formula has one output, not {len(file.roots)}. {_HINT}")
    levels: dict[str, int] = {}
    for port in file.latches:
        if split_level(file.symbols.get(port, "")) is None:
            raise file.error(
                port, "has no symbol 'LEVEL name'. In QAIGER, latches are inputs, each with a level"
            )
    for port in file.inputs:
        if port not in file.symbols:
            raise file.error_at(file.start, f"input {port} has no symbol 'LEVEL name'. {_HINT}")
        if (parts := split_level(file.symbols[port])) is None:
            raise file.error(port, f"is named {file.quoted(port)}, expected 'LEVEL name'. {_HINT}")
        if parts[1] in levels:
            raise file.error(port, f"has the name of another: {file.quoted(port)}")
        levels[parts[1]] = parts[0]
    if file.latches:
        problem = "each latch is read as an input at its level, as CADET does, and its next state is ignored"
        warnings.warn(f"{source.name}: {problem}", InputWarning, stacklevel=2)
    names = sorted(levels, key=levels.__getitem__)
    literals = input_literals(names)
    aig = Aig(len(names))
    (root,) = aig.graft(file.gates, [literals[name] for name in levels], file.roots)
    formula = circuit_formula(names, sorted(levels.values()), Gates(len(names), aig.gate_bytes(), root))
    aliases = {file.symbols[port]: formula.names.variables[name] for port, name in enumerate(levels)}
    matrix = file.symbols.get(file.outputs[0], "")
    with_aliases = Names(formula.names, by_default=True, aliases=aliases, matrix=matrix)
    return changed(formula, names=with_aliases, file=source)


def write(file: BinaryIO, formula: Formula) -> None:
    prefix, count = formula.prefix, len(formula.prefix.variables)
    aig, inputs = Aig(count), first_literals(count)
    gates, (root,) = aig.cones([matrix_in(formula, aig, inputs)])
    header = f"aag {count + len(gates) // 8} {count} 0 1 {len(gates) // 8}"
    file.write("".join(f"{line}\n" for line in (header, *inputs, root)).encode())
    write_ascii_gates(gates, list(range(1, count + 1)), count, file.write)
    symbols = _symbols(prefix, formula.names)
    file.write(symbol_table(map(symbols.__getitem__, prefix.variables), ()))
    if not formula.names.by_default and (numbers := varname_lines(formula.names, "c")):
        file.write(f"c\n{numbers}".encode(errors="surrogateescape"))  # for certificates that go by number


def port_names(prefix: Prefix, names: Names) -> Names:
    """The symbols ``LEVEL name`` of the formula as QAIGER, by which a certificate's ports are matched."""
    read = {variable: symbol for symbol, variable in names.aliases.items() if split_level(symbol)}
    return Names(read or _symbols(prefix, names))


def _symbols(prefix: Prefix, names: Names) -> dict[int, str]:
    # CADET takes level 2 alone for existential, so level 0 is used only before a universal block.
    first = 2
    if prefix.universals:
        first = 1 if prefix.blocks[0][0] == "a" else 0
    return {v: f"{first + prefix.level(v) - 1} {names.label(v)}" for v in prefix.variables}
