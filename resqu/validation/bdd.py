"""Verifies a BDD certificate against its formula: dependencies, consistency and validity."""

from collections import defaultdict

from resqu import tuning
from resqu.bdd.certificate import BddCertificate, forest_of, load_pairs, roots_of
from resqu.bdd.manager import Function, Manager, growing
from resqu.formula.formula import Formula, is_tautology
from resqu.system.frozen import changed
from resqu.system.progress import progress
from resqu.validation.claims import Obligation
from resqu.validation.proposals import Tactic
from resqu.validation.report import Refuted
from resqu.validation.seal import SEAL
from resqu.validation.search import find_loss
from resqu.validation.structure import report_on, require_structure
from resqu.validation.verdict import Verdict

_MOST_LITERALS_SHOWN = 12


def by_bdds(obligation: Obligation) -> Verdict:
    """The certificate must win whatever values its don't-cares and the variables that it lacks take.

    Skolem functions are checked clause by clause. Herbrand functions and a matrix of gates do not split that
    way, so a SAT solver searches the miter of their multiplexers. Raises `Refuted` if it loses.
    """
    formula, certificate, premise = obligation
    assert isinstance(certificate, BddCertificate) and premise is None
    report = report_on(obligation, "bdd", require_structure(obligation))
    own, other = formula.prefix.sides(certificate.skolem)
    known = certificate.select(variable for variable in certificate.outputs if variable in formula.prefix)
    if certificate.skolem and not formula.has_gates:
        clause, scenario = _unsatisfied_clause(formula, known) or (None, None)
    else:
        loss = find_loss(Obligation(formula, known), certificate.skolem, "cadical", Tactic())
        clause, scenario = None, loss and loss.play
    if scenario is None:
        return Verdict(SEAL, obligation, report)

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
    raise Refuted(changed(report, valid=False, reason=reason, play=play, clause=clause, names=formula.names))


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
        if max(len(clauses), *map(len, clauses)) > tuning.IN_A_ROW:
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
