"""The SAT search by which the core completes an initial cube that a trace prints reduced."""

from __future__ import annotations

from pysat.solvers import Minisat22


def model_of(literals: list[int]) -> list[int]:
    """A model of the clauses in `literals`, each closed by 0, over their variables; else empty."""
    variables = sorted(set(map(abs, literals)))  # 0 comes first, so the others are numbered from 1
    numbers = {sign * variable: sign * n for n, variable in enumerate(variables) for sign in (1, -1)}
    with Minisat22() as solver:
        clause: list[int] = []
        for literal in literals:
            if literal:
                clause.append(numbers[literal])
            else:
                solver.add_clause(clause)
                clause = []
        model = solver.get_model() if solver.solve() else []
    return [variables[n] if n > 0 else -variables[-n] for n in model]
