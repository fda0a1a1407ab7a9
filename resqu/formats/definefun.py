"""A strategy in SMT-LIB: a `define-fun` for each of the winner's variables. Neither direction needs z3.

The reader takes only the operators that the writer uses.
"""

import re
from collections.abc import Mapping
from typing import Any

from resqu._core._native import Aig
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit
from resqu.circuit.player import player_of
from resqu.circuit.remarks import read_remarks, remarks
from resqu.circuit.spelling import escaped, own_names, unescaped, variables_of
from resqu.formats.sexpressions import commands_in
from resqu.formula.buses import Bus, grouped
from resqu.formula.names import Names, distinct
from resqu.formula.prefix import Prefix
from resqu.literals import FALSE, input_literals, is_negated, negated, node_of, positive
from resqu.system.errors import InputError
from resqu.system.input import Input

_WIDEST = 1 << 20
_RESERVED = "_ ! = and as concat exists false forall ite lambda let match not par true"


def _symbol(name: str) -> str:
    if name in _RESERVED.split():
        return f"%{ord(name[0]):02X}{name[1:]}"
    name = escaped(name, rb"[|\\]|%(?=[0-9A-F]{2})" if name.isprintable() else rb"\W")
    return name if re.fullmatch(r"[A-Za-z_][\w.!$]*", name, re.ASCII) else f"|{name}|"


def definitions_text(circuit: Circuit, prefix: Prefix, names: Names) -> str:
    """A function's parameters are all the opponent's earlier variables."""
    skolem = player_of(circuit, prefix)
    builder = CircuitBuilder(circuit.inputs)
    aig, literals = builder.aig, builder.graft(circuit, builder.inputs, list(circuit.roots.values()))
    roots = dict(zip(map(names.label, circuit.roots), literals, strict=True))
    inputs = {names.label(variable): literal for variable, literal in builder.inputs.items()}
    gates = aig.cone(literals)
    unused = distinct([f"g{node_of(gate)}" for gate in gates], [*names.values(), *names.buses])
    terms = {FALSE: "false"} | dict(zip(gates, unused, strict=True))

    def term(literal: int) -> str:
        return f"(not {terms[positive(literal)]})" if is_negated(literal) else terms[literal]

    lines = [f"; {remark}" for remark in remarks(skolem, circuit.partial)]
    parameters: list[str] = []
    for kind, block in prefix.blocks:
        is_own = (kind == "e") == skolem
        kept = [v for v in block if v in circuit.roots] if is_own and circuit.partial else block
        for word in grouped(map(names.label, kept), names.buses):
            name, bits = (word, [word]) if isinstance(word, str) else (word.name, word.labels)
            symbol, is_bool = _symbol(name), bits == [name]
            sort = "Bool" if is_bool else f"(_ BitVec {len(bits)})"
            if is_own:
                functions = [roots.get(bit, FALSE) for bit in reversed(bits)]
                cone = aig.cone(functions)
                value = " ".join(term(x) if is_bool else f"(ite {term(x)} #b1 #b0)" for x in functions)
                lines.append(f"(define-fun {symbol} ({' '.join(parameters)}) {sort}")
                lines += (f"  (let (({term(x)} (and {' '.join(map(term, aig.operands(x)))})))" for x in cone)
                lines.append(f"  {f'(concat {value})' if bits[1:] else value}{')' * len(cone)})")
            else:
                parameters.append(f"({symbol} {sort})")
                for i, bit in enumerate(bits):
                    if bit in inputs:
                        terms[inputs[bit]] = symbol if is_bool else f"(= ((_ extract {i} {i}) {symbol}) #b1)"
    return "\n".join(lines) + "\n"


def read_definitions(file: Input, names: Names | None) -> Circuit:
    """Without the formula's `names`, the ports get numbers here."""
    known = {} if names is None else names.buses
    commands = list(commands_in(file))
    roots: dict[str, int] = {}
    line = 1
    try:
        inputs: dict[str, None] = {}
        for line, _, (_, _, parameters, _, _) in commands:  # noqa: B007
            inputs |= {bit: None for parameter in parameters for bit in _bits(parameter, known).values()}
        aig, literals = Aig(len(inputs)), input_literals(inputs)
        for line, _, (command, symbol, parameters, sort, body) in commands:  # noqa: B007
            scope = {key: literals[bit] for each in parameters for key, bit in _bits(each, known).items()}
            bits = _bits([symbol, sort], known).values()
            if command != "define-fun" or not roots.keys().isdisjoint(bits):
                raise ValueError
            roots.update(zip(bits, _functions(body, sort, scope, aig), strict=True))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise file.error(line, "expected a define-fun in the form that resqu writes") from None
    labels = [*inputs, *roots]
    names = own_names(labels) if names is None else names
    if (variables := variables_of(labels, names)) is None:
        raise InputError(f"{file.name}: its names are not those of the formula's variables")
    comments = re.findall(rb"^; (resqu: [\w ]+)", file.data, re.MULTILINE)
    skolem, partial = read_remarks(comment.decode() for comment in comments)
    outputs = dict(zip(variables[len(inputs) :], roots.values(), strict=True))
    return Circuit(variables[: len(inputs)], aig.gate_bytes(), outputs, skolem, partial=partial, names=names)


def _bits(declaration: list[Any], buses: Mapping[str, Bus]) -> dict[Any, str]:
    """The label of each bit, the least significant first, under the key by which a term reads it."""
    symbol, sort = declaration
    name = unescaped(symbol.strip("|"))
    if sort == "Bool":
        return {symbol: name}
    bus = buses.get(name) or Bus(name, min(int(sort[2]), _WIDEST) - 1, 0)
    if sort != ["_", "BitVec", str(bus.width)]:
        raise ValueError
    return {(symbol, str(index)): label for index, label in enumerate(bus.labels)}


def _functions(body: Any, sort: Any, scope: dict[Any, int], aig: Aig) -> list[int]:
    def literal(term: Any) -> int:
        match term:
            case "false":
                return FALSE
            case str():
                return scope[term]
            case ["not", operand]:
                return negated(literal(operand))
            case ["and", left, right]:
                return aig.conjoin(literal(left), literal(right))
            case ["=", [["_", "extract", high, low], symbol], "#b1"] if high == low:
                return scope[symbol, low]
        raise ValueError

    while body[0] == "let":
        _, [[name, gate]], body = body
        scope[name] = literal(gate)
    if sort == "Bool":
        return [literal(body)]
    bits = body[1:] if body[0] == "concat" else [body]
    if any(bit != ["ite", bit[1], "#b1", "#b0"] for bit in bits):
        raise ValueError
    return [literal(bit[1]) for bit in reversed(bits)]
