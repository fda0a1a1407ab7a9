"""Undoes the steps of a simplification, last to first, as edits of a strategy's circuit."""

from __future__ import annotations

from collections.abc import Sequence

from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.simplification.expansion import choose_failing_copy, join_copies
from resqu.simplification.functions import Functions
from resqu.simplification.last_move import best_last_move
from resqu.simplification.steps import Expansion, Step, Witness
from resqu.system.progress import progress


def lift(circuit: Circuit, skolem: bool, small: Prefix, steps: Sequence[Step], original: Formula) -> Circuit:
    """`circuit` must fit the prefix `small`."""
    functions = Functions(original.prefix, skolem)
    outputs = [variable for variable in circuit.outputs if variable in small]
    inputs = [functions[variable] for variable in circuit.inputs]
    roots = functions.aig.graft(packed_gates(circuit), inputs, [circuit.roots[v] for v in outputs])
    for variable, root in zip(outputs, roots, strict=True):
        functions[variable] = root
    undo_expansion = join_copies if skolem else choose_failing_copy
    is_expanded = any(isinstance(step, Expansion) for step in steps)
    last_move = best_last_move(original, functions) if is_expanded and not skolem else {}
    for done, step in enumerate(reversed(steps)):
        if isinstance(step, Expansion):
            if step.universal not in last_move:
                undo_expansion(functions, step)
        elif functions.is_own(abs(step[0])):
            _apply(functions, step)
        if done % 4096 == 0:
            progress("lifting", done, len(steps))
    for variable, function in last_move.items():
        functions[variable] = function
    return functions.to_circuit()


def _apply(functions: Functions, witness: Witness) -> None:
    literal, aig = witness[0], functions.aig
    needed = aig.all(sorted([functions[-other] for other in witness[1:]]))
    functions[literal] = aig.disjoin(functions[literal], needed)
