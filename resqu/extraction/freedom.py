"""Which of the points that a proof leaves free can stay don't-cares.

Where no node of its RFAO array fires, a variable may take either value, provided that later arrays read
the value that it took. A later BDD cannot: it reads the opponent's moves alone, and has one choice built
in. So the free points of a variable that later arrays read stay free only where the matrix allows it.
"""

from collections import defaultdict
from collections.abc import Mapping

from resqu import tuning
from resqu._core._native import Aig
from resqu.bdd.certificate import pairs_of
from resqu.bdd.manager import Function, Manager, Pair
from resqu.formula.formula import Formula, is_tautology, matrix_in
from resqu.literals import TRUE, input_literals, negated
from resqu.sat.circuit import CircuitSat


def without(pair: Pair, points: Function) -> Pair:
    return pair[0] & ~points, pair[1] & ~points


def loosen_skolem(
    manager: Manager, formula: Formula, pairs: dict[int, Pair], free: Mapping[int, Function]
) -> None:
    """Takes from each pair its `free` points, but for those where a clause has no other true literal."""
    prefix = formula.prefix
    occurrences = defaultdict(list)
    for clause in formula.clauses:
        if not free.keys().isdisjoint(map(abs, clause)) and not is_tautology(clause):
            for literal in set(clause):
                occurrences[literal].append(clause)
    declared = set(manager.order)

    def untrue(literal: int) -> Function:
        if abs(literal) in pairs:
            return ~pairs[abs(literal)][literal < 0]
        return manager.literal(-literal) if abs(literal) in declared else manager.true

    for variable, points in free.items():
        needed = manager.false
        for literal in (variable, -variable):
            for clause in occurrences[literal]:
                alone = points
                for other in clause:
                    if other != literal and (alone := alone & untrue(other)) == manager.false:
                        break
                needed |= alone
        if needed != points:
            later = (v for v in manager.support(needed) if prefix.level(v) > prefix.level(variable))
            pairs[variable] = without(pairs[variable], points & ~manager.exists(later, needed))


def loosen_herbrand(
    manager: Manager, formula: Formula, pairs: dict[int, Pair], free: Mapping[int, Function]
) -> None:
    """Takes from each pair all its `free` points, if a short search shows that the opponent gains nothing."""
    loose = {v: without(pair, free[v]) if v in free else pair for v, pair in pairs.items()}
    forest = manager.dump(f for version in (loose, pairs) for pair in version.values() for f in pair)
    variables = formula.prefix.variables
    aig = Aig(len(variables) + len(free))
    inputs = input_literals((*variables, *(-variable for variable in free)))
    switches = {variable: inputs[-variable] for variable in free}  # true where it keeps its function
    roots = forest.multiplexers(aig, inputs)
    solver = CircuitSat(aig, "cadical")
    solver.forbid(negated(matrix_in(formula, aig, [inputs[variable] for variable in variables])))

    def require_obeyed(variable: int, true: int, false: int, where: int) -> None:
        solver.require_any([negated(where), negated(true), inputs[variable]])
        solver.require_any([negated(where), negated(false), negated(inputs[variable])])

    for variable, pair in pairs_of(pairs, roots[: 2 * len(pairs)]).items():
        require_obeyed(variable, *pair, TRUE)
    for variable, pair in pairs_of(pairs, roots[2 * len(pairs) :]).items():
        if variable in switches:
            require_obeyed(variable, *pair, switches[variable])

    if (needed := solver.core(list(switches.values()), tuning.FREEDOM_CONFLICTS)) is None:
        return
    questions = tuning.FREEDOM_WORK // (tuning.FREEDOM_CONFLICTS + len(formula.clauses) + len(forest.nodes))
    for switch in needed[:questions]:
        if switch in needed:
            fewer = solver.core([other for other in needed if other != switch], tuning.FREEDOM_CONFLICTS)
            needed = needed if fewer is None else fewer
    kept = set(needed)
    pairs.update((variable, loose[variable]) for variable, switch in switches.items() if switch not in kept)
