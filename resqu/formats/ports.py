"""Reads circuits as certificates, and finds the variable that each port stands for."""

from itertools import repeat

from resqu.circuit.circuit import Circuit
from resqu.circuit.remarks import RESULT
from resqu.circuit.spelling import own_names, port_number, split_level, variables_of
from resqu.formats.symbols import AigerFile, CircuitFile, Port
from resqu.formula.names import Names
from resqu.formula.prefix import MAX_VARIABLE, are_distinct_variables
from resqu.literals import FALSE, TRUE, is_negated, node_of
from resqu.system.input import Input


def read_aiger(source: Input, names: Names | None = None) -> Circuit:
    (file := AigerFile(source)).refuse_latches()
    return certificate_in(file, names)


def certificate_in(file: CircuitFile, names: Names | None) -> Circuit:
    """Symbols are numbers or the formula's `names`. Without a formula, any names get numbers here."""
    skolem, partial = file.remarks
    is_ours = skolem is not None
    roots = dict(zip(file.outputs, file.roots, strict=True))
    answer = _further_output(file, RESULT, is_ours if names is None else _goes_by_name(RESULT, file, names))
    if answer is not None:
        if roots[answer] not in (FALSE, TRUE):
            raise file.error(answer, f"is named '{RESULT}', but is not a constant")
        skolem = roots.pop(answer) == TRUE
    if names and names.matrix not in ("", RESULT):
        repeated = _further_output(file, names.matrix, names.matrix in names.variables)
        roots = {port: root for port, root in roots.items() if port != repeated}
    ports = [*file.inputs, *roots]
    symbols = list(map(file.symbols.get, ports, repeat("")))
    if names is None:
        parts = [] if is_ours else list(filter(None, map(split_level, symbols)))
        names = own_names([name for _, name in parts] if len(parts) == len(symbols) else symbols)
        if file.buses:
            names = Names(names, by_default=True, buses=file.buses)
    variables = _numbers(symbols, names) or variables_of(symbols, names, by_alias=answer is not None)
    variables = variables or _one_by_one(file, ports, names)
    inputs, outputs = variables[: len(file.inputs)], variables[len(file.inputs) :]
    functions = dict(zip(outputs, roots.values(), strict=True))
    return Circuit(
        inputs, file.gates, functions, skolem, partial=partial, names=names, declared=file.declared
    )


def _goes_by_name(name: str, file: CircuitFile, names: Names) -> bool:
    """Whether a variable has this name, and no port has that variable's number."""
    return name in names.variables and str(names.variables[name]) not in file.symbols.values()


def _further_output(file: CircuitFile, symbol: str, may_be_variable: bool) -> Port | None:
    """One that QuAbS or CADET adds, unless it is that of a variable with the same name."""
    outputs = [port for port in file.outputs if file.symbols.get(port) == symbol]
    is_variable = may_be_variable and list(file.symbols.values()).count(symbol) == 1
    return outputs[-1] if outputs and not is_variable else None


def _numbers(symbols: list[str], names: Names) -> list[int] | None:
    """The common case, quickly."""
    digits = "".join(symbols)
    are_numbers = digits.isascii() and digits.isdigit() and all(0 < len(symbol) < 20 for symbol in symbols)
    if names or not are_numbers:
        return None
    return numbers if are_distinct_variables(numbers := list(map(int, symbols))) else None


def _one_by_one(file: CircuitFile, ports: list[Port], names: Names) -> list[int]:
    """For a file in which symbols are missing, mixed or wrong."""
    variables: dict[int, Port] = {}
    for port in ports:
        if variables.setdefault(variable := _variable(file, port, names), port) != port:
            raise file.error(port, f"stands for variable {names.spelled(variable)}, as another port does")
    return list(variables)


def _variable(file: CircuitFile, port: Port, names: Names) -> int:
    if port not in file.symbols:
        if is_negated(literal := file.literals[port]) or not 0 < node_of(literal) <= MAX_VARIABLE:
            problem = f"has no symbol, and its literal {literal} is not twice a variable"
            raise file.error(port, f"{problem}. ABC keeps the symbols with 'write_aiger -s'.")
        return node_of(literal)
    if found := variables_of([file.symbols[port]], names):
        return found[0]
    if (parts := split_level(file.symbols[port])) and (variable := port_number(parts[1])):
        return variable
    expected = "the number or the name of one of the formula's variables" if names else "a variable's number"
    raise file.error(port, f"is named {file.quoted(port)}, expected {expected}")
