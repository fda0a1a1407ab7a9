"""Takes the quickest route to a verdict that a strategy's hints allow."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from resqu import tuning
from resqu.bdd.certificate import as_circuit
from resqu.circuit.circuit import Circuit
from resqu.hints.tactics import in_turn, with_guesses
from resqu.strategy.strategy import Strategy
from resqu.system.deferred import deferred
from resqu.system.input import Path
from resqu.system.output import Outputs
from resqu.system.progress import announce
from resqu.system.record import replaced
from resqu.validation.circuit import by_search
from resqu.validation.fitting import marked
from resqu.validation.proposals import Lemmas, Tactic, UndecidedError
from resqu.validation.report import Refuted
from resqu.validation.structure import require_structure
from resqu.validation.verdict import Claim, Verdict

if TYPE_CHECKING:
    from resqu.hints import conditions, guided, lists
    from resqu.system import machine, race
    from resqu.validation import bdd
    from resqu.validation import cnf as miters
else:
    conditions, guided, lists = deferred("resqu.hints", "conditions", "guided", "lists")
    (race,), (bdd, miters) = deferred("resqu.system", "race"), deferred("resqu.validation", "bdd", "cnf")
    (machine,) = deferred("resqu.system", "machine")


def validated(
    strategy: Strategy,
    *,
    where_possible: bool = False,
    sat: str | None = None,
    cnf: Path | None = None,
    lrat: Path | None = None,
) -> Verdict:
    """Raises `Refuted` if the strategy loses. With `sat`, that solver searches, whatever the hints are.

    `cnf` gets a circuit's miter, and `lrat` its refutation if that goes along the proof.
    """
    assert strategy.formula is not None
    claim = Claim(strategy.formula, circuit := strategy.certificate, where_possible)
    if isinstance(strategy.verdict, Verdict) and strategy.verdict.proves(claim) and not sat:
        return strategy.verdict
    if not isinstance(circuit, Circuit):
        return bdd.by_bdds(claim)
    if circuit.skolem is None and not any(
        v in claim.formula.prefix for v in (*circuit.inputs, *circuit.outputs)
    ):
        # A circuit without ports claims that one player wins by any play, and does not say which.
        attempt = partial(validated, where_possible=where_possible, sat=sat, cnf=cnf, lrat=lrat)
        with suppress(*(() if where_possible else (Refuted,))):
            return attempt(replaced(strategy, certificate=marked(circuit, True)))
        return attempt(replaced(strategy, certificate=marked(circuit, False)))
    if strategy.proof and not sat and not where_possible:
        if not isinstance(outcome := guided.along_proof(claim, strategy.proof, cnf, lrat), str):
            return outcome
        fall_back(outcome, lrat)
    if cnf is not None:  # before the search, which may never end
        miter = miters.CnfMiter(claim, require_structure(claim))
        with Outputs() as files:
            miter.write(files.open(cnf))
    return searched(claim, strategy.lemmas, sat or (strategy.sat if strategy.lemmas.literals else None))


def fall_back(obstacle: str, lrat: Path | None) -> None:
    unwritten = "" if lrat is None else ", and no LRAT refutation is written"
    announce(f"{obstacle}; falling back on SAT search{unwritten}")


def searched(claim: Claim, lemmas: Lemmas = Lemmas(), sat: str | None = None) -> Verdict:
    """Unless `sat` names a solver, CaDiCaL has a second core for a hard miter."""
    solver = sat or "minisat"
    if tactic := _first_tactic(claim, lemmas):
        with suppress(*(() if lemmas.literals else (UndecidedError,))):
            return by_search(claim, solver, tactic)
    if sat or machine.usable_cores() == 1:
        return _by_structure(claim, solver)
    members = [
        race.Member(solver, partial(_either, lambda: _by_structure(claim, solver))),
        race.Member("cadical", partial(_either, lambda: by_search(claim, "cadical", in_turn()))),
    ]
    _, outcome = race.race(members, len(members), "searching the miter")
    if isinstance(outcome, Refuted):
        raise outcome
    return outcome


def tactics_for(claim: Claim, lemmas: Lemmas) -> Iterator[Tactic]:
    """In the order in which to try them. Only the last is sure to decide."""
    yield from filter(None, [_first_tactic(claim, lemmas)])
    yield from _tactics_by_structure(claim)


def _first_tactic(claim: Claim, lemmas: Lemmas) -> Tactic | None:
    if lemmas.literals:
        return in_turn(lemmas)
    is_small = as_circuit(claim.certificate).gates <= tuning.EASY_GATES
    return in_turn(conflicts=tuning.EASY_CONFLICTS) if is_small else None


def _tactics_by_structure(claim: Claim) -> Iterator[Tactic]:
    with suppress(UndecidedError):
        yield lists.by_lists(claim)
    guesses = conditions.case_conditions(as_circuit(claim.certificate), claim.formula.prefix)
    if not (guesses.literals or claim.certificate.skolem or claim.where_possible or claim.formula.has_gates):
        guesses = conditions.gate_definitions(claim.formula)
    yield with_guesses(guesses)


def _by_structure(claim: Claim, sat: str) -> Verdict:
    require_structure(claim)
    for tactic in _tactics_by_structure(claim):
        with suppress(UndecidedError):
            return by_search(claim, sat, tactic)
    raise UndecidedError


def _either(search: Callable[[], Verdict]) -> Verdict | Refuted:
    """A loss ends the race too."""
    try:
        return search()
    except Refuted as refuted:
        return refuted
