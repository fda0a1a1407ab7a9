"""The universal player's last move, where only gates come after it.

The best move is then plain from the gates: try each, and take one under which they falsify the matrix. That
is far smaller, and easier to validate, than the interpolants by which an expansion is undone otherwise.
"""

from itertools import product

from resqu import tuning
from resqu._core._native import compose, literals_below
from resqu.circuit.recovery import recover_gates
from resqu.formula.formula import Formula
from resqu.literals import FALSE, TRUE, input_literals, positive
from resqu.simplification.functions import Functions


def best_last_move(formula: Formula, functions: Functions) -> dict[int, int]:
    """Functions for the innermost universal block, or none if a choice of the opponent follows it."""
    prefix = formula.prefix
    if [kind for kind, _ in prefix.blocks[-2:]] != ["a", "e"] or len(prefix.blocks[-2][1]) > tuning.LAST_MOVE:
        return {}
    (_, block), (_, later) = prefix.blocks[-2:]
    inner = {*block, *later}
    clauses = [clause for clause in formula.clauses if not inner.isdisjoint(map(abs, clause))]
    aig, matrix, _ = recover_gates(Formula(prefix, clauses), len(prefix.blocks) - 1)
    inputs = input_literals(prefix.variables)
    read = set(map(positive, literals_below(aig, matrix)))
    if any(inputs[variable] in read for variable in (*later, *prefix.universals[: -len(block)])):
        return {}
    moves = list(product((FALSE, TRUE), repeat=len(block)))
    best = list(moves.pop())
    for move in moves:
        [holds] = compose(aig, [matrix], [inputs[variable] for variable in block], move)
        best = [aig.choose(holds, otherwise, value) for value, otherwise in zip(move, best, strict=True)]
    roots = functions.aig.graft(aig.gate_bytes(), [functions[variable] for variable in inputs], best)
    return dict(zip(block, roots, strict=True))
