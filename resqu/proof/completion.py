"""The SAT search by which the core completes an initial cube that a trace prints reduced."""

from resqu.sat.solver import Sat


def model_of(literals: list[int]) -> list[int]:
    """A model of the clauses in `literals`, each closed by 0, over their variables; else empty."""
    variables = sorted(set(map(abs, literals)))  # 0 comes first, so the others are numbered from 1
    numbers = {sign * variable: sign * n for n, variable in enumerate(variables) for sign in (1, -1)}
    solver, clause = Sat(), list[int]()
    for literal in literals:
        if literal:
            clause.append(numbers[literal])
        else:
            solver.add(clause)
            clause = []
    model = solver.model() if solver.solve() else []
    return [variables[n] if n > 0 else -variables[-n] for n in model]
