"""The ways to a verdict on a circuit: search or evaluation of its miter, and refutations that are checked."""

from collections.abc import Callable, Collection, Iterable, Sequence

from resqu._core._native import LratChecker
from resqu.system.frozen import changed
from resqu.validation.claims import Obligation
from resqu.validation.miter import Loss, Miter
from resqu.validation.proposals import Lemmas, Tactic
from resqu.validation.report import Refuted, Validation
from resqu.validation.route import Route
from resqu.validation.seal import SEAL
from resqu.validation.search import find_loss
from resqu.validation.structure import report_on, require_structure
from resqu.validation.verdict import Verdict


def by_search(obligation: Obligation, sat: str = "minisat", tactic: Tactic = Tactic()) -> Verdict:
    """Raises `Refuted` if the circuit loses, and `UndecidedError` if the tactic's budget runs out."""
    skolem = require_structure(obligation)
    loss = find_loss(obligation, skolem, sat, tactic)
    return _concluded(obligation, report_on(obligation, "sat", skolem), loss, tactic.lemmas)


def by_all_plays(obligation: Obligation, most_work: int) -> Verdict:
    from resqu.validation.evaluation import loss_among_all_plays

    skolem = require_structure(obligation)
    loss = loss_among_all_plays(Miter(obligation, skolem), most_work)
    return _concluded(obligation, report_on(obligation, "all plays", skolem), loss, is_evaluated=True)


def by_miter_bdds(
    obligation: Obligation, order: Sequence[int], most_nodes: int, cut_points: Collection[int] = ()
) -> Verdict:
    from resqu.validation.evaluation import loss_by_bdds

    skolem = require_structure(obligation)
    loss = loss_by_bdds(Miter(obligation, skolem, cut_points), order, most_nodes)
    return _concluded(obligation, report_on(obligation, "miter bdds", skolem), loss, is_evaluated=True)


def _concluded(
    obligation: Obligation,
    report: Validation,
    loss: Loss | None,
    lemmas: Lemmas = Lemmas(),
    *,
    is_evaluated: bool = False,
) -> Verdict:
    if loss:
        raise Refuted(_explained(report, obligation, loss))
    return Verdict(SEAL, obligation, report, Route(obligation, lemmas, is_evaluated=is_evaluated))


def by_logged_search(
    obligation: Obligation, write_lrat: Callable[[LratChecker], object], route: Route
) -> Verdict:
    """For a search that untrusted code has made. Its log must refute the obligation's `Miter`."""
    skolem = require_structure(obligation)
    checker = LratChecker(*Miter(obligation, skolem).parts)
    write_lrat(checker)
    checker.finish()
    return Verdict(SEAL, obligation, report_on(obligation, "sat", skolem), route)


def _explained(report: Validation, obligation: Obligation, loss: Loss) -> Validation:
    formula, values = obligation.formula, loss.play
    own, other = formula.prefix.sides(report.answer is not False)
    report = changed(report, valid=False, play=_literals(other, values), names=formula.names)
    if obligation.premise:
        reason = "there is an input on which the functions falsify the matrix, and other outputs do not"
        return changed(
            report, reason=reason, reply=_literals(own, values), better_reply=_literals(own, loss.better)
        )
    clause = None if formula.has_gates else formula.falsified_clause(values)
    reason = f"the opponent has a play that {'falsifies' if report.answer else 'satisfies'} the matrix"
    if clause is not None:
        literals = " ".join(map(str, (*formula.clauses[clause], 0)))
        reason = f"the opponent has a play that falsifies clause {clause + 1} ({literals})"
    concerned = set(own if clause is None else map(abs, formula.clauses[clause]))
    concerned.difference_update(obligation.certificate.outputs)
    if omitted := [variable for variable in own if variable in concerned]:
        shown = formula.names.shown().spelled(*_literals(omitted[:10], values))
        reason += f", when the variables without a function are {shown}{' ...' if omitted[10:] else ''}"
    return changed(report, reason=reason, clause=clause)


def _literals(variables: Iterable[int], values: dict[int, bool]) -> tuple[int, ...]:
    return tuple(v if values[v] else -v for v in variables)
