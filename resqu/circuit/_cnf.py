"""Writes a circuit as DIMACS clauses that define its outputs."""

from __future__ import annotations

from resqu._errors import LimitError
from resqu.circuit._circuit import FALSE, TRUE, Circuit
from resqu.circuit._netlist import heading
from resqu.formula._prefix import MAX_VARIABLE


def cnf_text(circuit: Circuit) -> str:
    """Tseitin's encoding. Ports keep their variables, and gates are numbered above the formula's.

    Every assignment to the inputs extends in exactly one way to the gates and outputs.
    """
    top = circuit._top + circuit.gates
    if top > MAX_VARIABLE:
        raise LimitError(f"numbering the gates above variable {circuit._top} passes {MAX_VARIABLE}")
    variables = [0, *circuit.inputs, *range(circuit._top + 1, top + 1)]
    clauses: list[str] = []

    def require(target: int, *literals: int) -> None:
        if TRUE not in literals:
            others = (-variables[x >> 1] if x & 1 else variables[x >> 1] for x in literals if x != FALSE)
            clauses.append(" ".join(map(str, (target, *others, "0\n"))))

    def define(variable: int, *operands: int) -> None:
        for operand in operands:
            require(-variable, operand)
        require(variable, *(operand ^ 1 for operand in operands))

    for gate, left, right in circuit._each_gate():
        define(variables[gate >> 1], left, right)
    for variable, root in circuit._roots.items():
        define(variable, root)
    comment = f"c {heading(circuit)}. Variables above {circuit._top} are gates.\n"
    return f"{comment}p cnf {top} {len(clauses)}\n{''.join(clauses)}"
