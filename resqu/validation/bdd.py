"""Verifies a BDD certificate against its formula: dependencies, consistency and validity."""

from collections import defaultdict

from resqu.bdd.certificate import BddCertificate, check_consistency, forest_of, load_pairs, roots_of
from resqu.bdd.manager import Function, Manager, growing
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import FALSE, TRUE
from resqu.formula.formula import Formula, is_tautology, matrix_in
from resqu.sat.circuit import CircuitSat
from resqu.strategy.verdict import Validation
from resqu.system.errors import CertificateError
from resqu.system.ledger import during
from resqu.system.progress import progress
from resqu.system.record import replaced
from resqu.validation.dependencies import require_fit
from resqu.validation.opponent import Opponent

_MOST_LITERALS_SHOWN = 12
_MOST_IN_A_ROW = 256


def validate_bdd(formula: Formula, certificate: BddCertificate) -> Validation:
    """Whether the certificate wins, whatever values its don't-cares and the variables that it lacks take."""
    verdict = Validation(valid=False, answer=certificate.skolem, method="bdd", partial=certificate.partial)
    try:
        require_fit(certificate, formula.prefix)
        check_consistency(certificate)
    except CertificateError as error:
        return replaced(verdict, method="structure", reason=str(error))
    own, other = formula.prefix.sides(certificate.skolem)
    known = certificate.select(variable for variable in certificate.outputs if variable in formula.prefix)
    clause = None
    if formula.has_gates:
        scenario = _play_against_gates(formula, known)
        verdict = replaced(verdict, method="sat")
    elif not certificate.skolem:
        scenario = _satisfying_play(formula, known)
        verdict = replaced(verdict, method="sat")
    elif failure := _unsatisfied_clause(formula, known):
        clause, scenario = failure
    else:
        scenario = None
    if scenario is None:
        return replaced(verdict, valid=True)
    scenario = {variable: scenario.get(variable, False) for variable in other}
    if clause is None:
        player = "universal player can falsify" if certificate.skolem else "existential player can satisfy"
        reason = f"the {player} the matrix"
    else:
        reason = _why_unsatisfied(formula, known, clause, scenario)
    if certificate.partial:
        share = f"{len(known.outputs)} of the {len(own)} functions"
        reason = f"the certificate is partial, and its {share} do not win by themselves: {reason}"
    play = tuple(variable if value else -variable for variable, value in scenario.items())
    return replaced(verdict, reason=reason, play=play, clause=clause, names=formula.names)


def _unsatisfied_clause(formula: Formula, certificate: BddCertificate) -> tuple[int, dict[int, bool]] | None:
    """The paper's checkValidity: the first clause that some scenario leaves without a true literal."""
    manager = Manager(reordering=False)
    with growing("checking the certificate clause by clause"):
        functions = load_pairs(certificate, manager)
        # Where each literal is not true. A variable with no BDD can be made false anywhere.
        untrue = {sign * v: ~manager.literal(sign * v) for v in manager.order for sign in (1, -1)}
        for variable, (true, false) in functions.items():
            untrue[variable], untrue[-variable] = ~true, ~false
        sizes = {literal: len(function) for literal, function in untrue.items()}
        settled = _settled_together(formula, manager, untrue, set(functions))
        for index, clause in enumerate(formula.clauses):
            if index in settled:
                continue
            if index % 1024 == 0:
                progress("checking clauses", index, len(formula.clauses))
            scenarios = manager.true
            for literal in sorted(filter(untrue.__contains__, clause), key=sizes.__getitem__):
                if (scenarios := scenarios & untrue[literal]) == manager.false:
                    break
            if scenarios != manager.false and not is_tautology(clause):
                return index, {abs(literal): literal < 0 for literal in clause} | manager.pick(scenarios)
    return None


def _settled_together(
    formula: Formula, manager: Manager, untrue: dict[int, Function], own: set[int]
) -> set[int]:
    """Clauses that always hold, among those of a huge gate. One by one, they take quadratic time."""
    groups: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for index, clause in enumerate(formula.clauses):
        groups[tuple(literal for literal in clause if abs(literal) in own)].append(index)
    settled = set()
    for shared, indices in groups.items():
        clauses = [formula.clauses[index] for index in indices]
        if max(len(clauses), *map(len, clauses)) > _MOST_IN_A_ROW:
            moves = ([-x for x in clause if x in untrue and abs(x) not in own] for clause in clauses)
            scenarios = manager.any_of(map(manager.cube, moves))
            for literal in shared:
                scenarios &= untrue[literal]
            if scenarios == manager.false:
                settled.update(indices)
    return settled


def _why_unsatisfied(
    formula: Formula, certificate: BddCertificate, index: int, scenario: dict[int, bool]
) -> str:
    clause = formula.clauses[index]
    shown = " ".join(map(str, clause[:_MOST_LITERALS_SHOWN])) + " ..." * (len(clause) > _MOST_LITERALS_SHOWN)
    reason = f"clause {index + 1} ({shown}) is not satisfied"
    for variable in (abs(literal) for literal in clause if abs(literal) not in scenario):
        if variable not in roots_of(certificate):
            return f"{reason}; variable {variable} has no function"
        if not any(forest_of(certificate).value(root, scenario) for root in roots_of(certificate)[variable]):
            return f"{reason}; variable {variable} is left as a don't-care"
    return reason


def _play_against_gates(formula: Formula, certificate: BddCertificate) -> dict[int, bool] | None:
    """Validates the BDDs as multiplexers. A don't-care takes the value of its variable's own input."""
    builder = CircuitBuilder(formula.prefix.variables)
    nodes = [FALSE, TRUE]

    def literal(arc: int) -> int:
        return nodes[abs(arc)] ^ (arc < 0)

    for variable, then, otherwise in forest_of(certificate).nodes:
        nodes.append(builder.choose(builder.inputs[variable], literal(then), literal(otherwise)))
    values = builder.inputs | {
        variable: builder.choose(builder.inputs[variable], literal(false) ^ 1, literal(true))
        for variable, (true, false) in roots_of(certificate).items()
    }
    beaten = matrix_in(formula, builder.aig, list(values.values())) ^ certificate.skolem
    solver = CircuitSat(builder.aig, "cadical")
    solver.require_any([beaten])
    with during("looking for a play that beats the certificate"):
        if not solver.solve():
            return None
    return dict(zip(builder.inputs, solver.values(list(builder.inputs.values())), strict=True))


def _satisfying_play(formula: Formula, certificate: BddCertificate) -> dict[int, bool] | None:
    with during("looking for a play that beats the certificate"):
        opponent = Opponent(formula, forest_of(certificate))
        for variable, (true, false) in roots_of(certificate).items():
            opponent.bind(variable, true, false)
        return opponent.winning_play()
