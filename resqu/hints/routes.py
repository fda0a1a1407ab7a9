"""Takes the quickest route to a verdict that a strategy's hints allow."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain

from resqu import tuning
from resqu.bdd.certificate import as_circuit
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import size_of
from resqu.hints.orders import miter_order
from resqu.hints.tactics import in_turn
from resqu.strategy.strategy import Strategy
from resqu.system.errors import LimitError, ProofError
from resqu.system.frozen import changed
from resqu.system.input import Path
from resqu.system.machine import usable_cores
from resqu.system.output import Outputs
from resqu.system.progress import announce
from resqu.validation.circuit import by_all_plays, by_miter_bdds, by_search
from resqu.validation.claims import Claim, Obligation, is_specification
from resqu.validation.proposals import Lemmas, Tactic, UndecidedError
from resqu.validation.report import Refuted
from resqu.validation.route import keeping_routes
from resqu.validation.structure import require_structure
from resqu.validation.verdict import Verdict


def validated(
    claim: Claim,
    strategy: Strategy,
    *,
    sat: str | None = None,
    cnf: Path | None = None,
    lrat: Path | None = None,
) -> Verdict:
    """Raises `Refuted` if the strategy loses. With `sat`, that solver searches, whatever the hints are.

    `cnf` gets a circuit's miter, and `lrat` its refutation if that goes along the proof.
    """
    obligation = claim.obligation(circuit := strategy.certificate)
    if isinstance(strategy.verdict, Verdict) and strategy.verdict.proves(obligation) and not sat:
        return strategy.verdict
    if not isinstance(circuit, Circuit):
        from resqu.validation.bdd import by_bdds

        return by_bdds(obligation)
    has_ports = any(variable in claim.formula.prefix for variable in (*circuit.inputs, *circuit.outputs))
    if circuit.skolem is None and not has_ports:
        # Such a circuit claims that one player wins by any play, and does not say which.
        skolem, herbrand = (strategy._replace(certificate=changed(circuit, skolem=x)) for x in (True, False))
        try:
            return validated(claim, skolem, sat=sat, cnf=cnf, lrat=lrat)
        except Refuted:
            if obligation.premise:
                raise
        return validated(claim, herbrand, sat=sat, cnf=cnf, lrat=lrat)
    if strategy.proof and not sat and not obligation.premise:
        from resqu.hints.guided import along_proof

        try:
            outcome = along_proof(obligation, strategy.proof, cnf, lrat)
        except ProofError as error:
            outcome = no_proof(error)
        if isinstance(outcome, Verdict):
            return outcome
        fall_back(outcome, lrat)
    if cnf is not None:  # before the search, which may never end
        from resqu.validation.cnf import CnfMiter

        with Outputs() as files:
            CnfMiter(obligation).write(files.open(cnf))
    if sat:
        return _by_each_tactic(obligation, strategy.lemmas, partial(by_search, sat=sat))
    return searched(obligation, strategy.lemmas, strategy.sat)


def no_proof(error: ProofError) -> str:
    return f"the trace is no proof of this formula ({error.problem})"


def fall_back(obstacle: str, lrat: Path | None) -> None:
    unwritten = "" if lrat is None else ", and no LRAT refutation is written"
    announce(f"{obstacle}; falling back on SAT search{unwritten}")


def search(obligation: Obligation, sat: str, tactic: Tactic) -> Verdict:
    """One search of the miter. If evidence is wanted, it is logged, and the log gives the verdict."""
    if not keeping_routes.get():
        return by_search(obligation, sat, tactic)
    from resqu.evidence.search import logged_search

    return logged_search(obligation, tactic)


def searched(
    obligation: Obligation, lemmas: Lemmas = Lemmas(), sat: str = "minisat", *, may_race: bool = True
) -> Verdict:
    """A hard miter without lemmas is evaluated, or else gets a second core for CaDiCaL, which logs nothing.

    Without such a race, a strategy that loses is shown the same play on every run.
    """
    attempt = partial(search, sat=sat)
    if lemmas.literals:
        return attempt(obligation, tactic=in_turn(lemmas))
    with suppress(UndecidedError):
        return _first_that_decides(obligation, _quick_tactics(obligation), attempt)
    with suppress(UndecidedError):
        return _by_rising_effort(obligation, attempt)
    if keeping_routes.get() or usable_cores() == 1 or not may_race:
        return _first_that_decides(obligation, _tactics_by_structure(obligation), attempt)

    from resqu.system.race import Member, race

    by_structure = partial(_first_that_decides, obligation, _tactics_by_structure(obligation), attempt)
    members = [
        Member(sat, partial(_verdict_or_loss, by_structure)),
        Member("cadical", partial(_verdict_or_loss, lambda: by_search(obligation, "cadical", in_turn()))),
    ]
    _, outcome = race(members, len(members), "searching the miter")
    if isinstance(outcome, Refuted):
        raise outcome
    return outcome


def by_sat_alone(obligation: Obligation, lemmas: Lemmas) -> Verdict:
    """Only this way is sure to leave a refutation, if evidence is wanted."""
    return _by_each_tactic(obligation, lemmas, partial(search, sat="minisat"))


def _by_rising_effort(obligation: Obligation, attempt: Callable[..., Verdict]) -> Verdict:
    """For a small miter that a quick search leaves open. Raises `UndecidedError` if none of these decides."""
    formula = obligation.formula
    if as_circuit(obligation.certificate).gates + size_of(formula) > tuning.MITER_GATES:
        raise UndecidedError
    checks: list[Callable[[Obligation], Verdict]] = [partial(by_all_plays, most_work=tuning.PLAYED_GATES)]
    if is_specification(formula) and formula.names.buses:
        checks += _on_bdds(tuning.MITER_NODES // 30)
        checks.append(partial(attempt, tactic=in_turn(conflicts=30 * tuning.EASY_CONFLICTS)))
        checks += _on_bdds(tuning.MITER_NODES)
        checks.append(partial(by_all_plays, most_work=30 * tuning.PLAYED_GATES))
    elif is_specification(formula):
        checks += _on_bdds(tuning.MITER_NODES // 30)
    # Most specifications can always be met. Without the premise, the miter has fewer inputs.
    claims = [obligation._replace(premise=None), obligation] if obligation.premise else [obligation]
    for check in checks:
        for claim in claims[:]:
            try:
                return check(claim)
            except (UndecidedError, LimitError):
                break
            except Refuted:
                if claim is obligation:
                    raise
                claims.remove(claim)
    raise UndecidedError


def _on_bdds(most_nodes: int) -> list[Callable[[Obligation], Verdict]]:
    """With the top bits of buses first, and with them last."""

    def check(obligation: Obligation, *, top_first: bool) -> Verdict:
        return by_miter_bdds(obligation, miter_order(obligation, top_first=top_first), most_nodes)

    return [partial(check, top_first=True), partial(check, top_first=False)]


def _by_each_tactic(obligation: Obligation, lemmas: Lemmas, attempt: Callable[..., Verdict]) -> Verdict:
    if lemmas.literals:
        return attempt(obligation, tactic=in_turn(lemmas))
    tactics = chain(_quick_tactics(obligation), _tactics_by_structure(obligation))
    return _first_that_decides(obligation, tactics, attempt)


def _first_that_decides(
    obligation: Obligation, tactics: Iterator[Tactic], attempt: Callable[..., Verdict]
) -> Verdict:
    require_structure(obligation)
    for tactic in tactics:
        with suppress(UndecidedError):
            return attempt(obligation, tactic=tactic)
    raise UndecidedError


def _quick_tactics(obligation: Obligation) -> Iterator[Tactic]:
    if as_circuit(obligation.certificate).gates <= tuning.EASY_GATES:
        yield in_turn(conflicts=tuning.EASY_CONFLICTS)


def _tactics_by_structure(obligation: Obligation) -> Iterator[Tactic]:
    """Only the last is sure to decide."""
    from resqu.hints.lists import by_lists

    with suppress(UndecidedError):
        yield by_lists(obligation)
    yield in_turn()


def _verdict_or_loss(work: Callable[[], Verdict]) -> Verdict | Refuted:
    """A loss ends the race too."""
    try:
        return work()
    except Refuted as refuted:
        return refuted
