"""A circuit as DIMACS clauses that define its outputs."""

import re
from collections.abc import Sequence

from resqu._core._native import read_clause_lines
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit
from resqu.formats.heading import heading, read_heading
from resqu.formats.varnames import varname_lines
from resqu.formula.clauses import Clauses, and_clauses
from resqu.formula.names import NO_NAMES, Names
from resqu.formula.prefix import MAX_VARIABLE, Prefix
from resqu.literals import FALSE, TRUE, is_negated, negated, node_of
from resqu.system.errors import InputError, LimitError
from resqu.system.input import Input


def cnf_text(circuit: Circuit, prefix: Prefix | None = None, names: Names = NO_NAMES) -> str:
    """Tseitin's encoding. Ports keep their variables, and gates are numbered above the formula's.

    Every assignment to the inputs extends in exactly one way to the gates and outputs. The `prefix`
    tells the formula's variables from those that its header merely counts, for which solvers would allocate.
    """
    last = circuit.max_variable
    if prefix is not None:
        last = max((0, *prefix.variables, *circuit.inputs, *circuit.outputs))
    top = last + circuit.gates
    if top > MAX_VARIABLE:
        raise LimitError(f"numbering the gates above variable {last} passes {MAX_VARIABLE}")
    variables = [0, *circuit.inputs, *range(last + 1, top + 1)]
    clauses: list[str] = []

    def define(variable: int, *operands: int) -> None:
        literals = [
            -variables[node_of(x)] if is_negated(x) else variables[node_of(x)] for x in operands if x != TRUE
        ]
        for clause in [[-variable]] if FALSE in operands else and_clauses(variable, literals):
            clauses.append(" ".join(map(str, (*clause, "0\n"))))

    for gate, left, right in circuit.and_gates():
        define(variables[node_of(gate)], left, right)
    for variable, root in circuit.roots.items():
        define(variable, root)
    comment = f"c {heading(circuit)}. Variables above {last} are gates.\n"
    return f"{varname_lines(names, 'c')}{comment}p cnf {top} {len(clauses)}\n{''.join(clauses)}"


def read_definitions(source: Input) -> Circuit:
    """The circuit of a file that `cnf_text` wrote. Any other clauses are refused."""
    opening = re.search(rb"(?m)^c (.*)\. Variables above (\d+) are gates.\np cnf \d+ (\d+)\n", source.data)
    if opening is None:
        raise source.error(1, "expected the comment that tells gates from ports, and the header")
    pieces, count, start = [], 0, opening.end()
    while (piece := read_clause_lines(source.data, start))[2]:
        pieces.append(piece[0])
        count, start = count + piece[1], start + piece[2]
    if count != int(opening[3]) or start != len(source.data):
        raise source.error(1, "expected as many clauses as the header says, and nothing else")
    clauses, last = Clauses(b"".join(pieces)), int(opening[2])
    definitions = _definitions(clauses.tuples)
    builder = CircuitBuilder(sorted(clauses.variables() - definitions.keys()))
    literals = dict(builder.inputs)
    try:
        for variable, operands in definitions.items():
            edges = [FALSE] if operands is None else [negated(literals[abs(x)], x < 0) for x in operands]
            literals[variable] = builder.aig.all(edges)
    except KeyError as error:
        raise InputError(f"variable {error} is read before it is defined") from None
    skolem, partial = read_heading(opening[1].decode())
    return builder.finish({v: literals[v] for v in definitions if v <= last}, skolem, partial=partial)


def _definitions(clauses: Sequence[tuple[int, ...]]) -> dict[int, list[int] | None]:
    """The operands of each defined variable, or None if it is false."""
    definitions: dict[int, list[int] | None] = {}
    operands: list[tuple[int, ...]] = []
    for clause in clauses:
        if len(clause) == 2 and clause[0] < 0:
            operands.append(clause)
            continue
        if (
            not clause
            or (clause[0] < 0 and operands)
            or abs(clause[0]) in definitions
            or operands != [(-clause[0], -x) for x in clause[1:]]
        ):
            raise InputError(f"the clause {' '.join(map(str, clause))} ends no definition")
        definitions[abs(clause[0])] = [x for _, x in operands] if clause[0] > 0 else None
        operands = []
    if operands:
        raise InputError("the last definition is unfinished")
    return definitions
