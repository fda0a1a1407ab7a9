"""Looks by SAT search for a play that beats a circuit.

One call on the whole miter is the slowest way. So the circuit is hashed together with the matrix, and the
ways to lose are refuted one at a time in one solver, which keeps what it has learned. Lemmas come before
them: a solver's own, or else those that the circuit's structure suggests.
"""

from collections import defaultdict
from contextlib import suppress
from typing import NamedTuple

from resqu._core._native import Aig, follow_link, graft_lists, rewrite
from resqu.circuit.circuit import FALSE, TRUE, Circuit, packed_gates
from resqu.circuit.conditions import case_conditions
from resqu.formula.formula import Formula, matrix_in
from resqu.sat.circuit import CircuitSat
from resqu.strategy.lemmas import Lemmas
from resqu.system.ledger import during
from resqu.system.progress import progress
from resqu.system.race import Member, race, usable_cores
from resqu.validation.lists import DecisionList, Heads, has_long

Play = dict[int, bool]

_QUICK, _GUESSED, _EASY = 50, 100, 1000  # conflicts in one call
_MOST_EASY_GATES = 5000
_MANY_WAYS, _MOST_GATES_PER_WAY = 200, 50
_MOST_WAYS_ALIKE = 1000
_MOST_WRONG_GUESSES = 20  # beyond one in five


class Question(NamedTuple):
    """Whether `circuit` wins, or with `where_possible` does so wherever any existential values do."""

    formula: Formula
    circuit: Circuit
    skolem: bool
    where_possible: bool = False


class Loss(NamedTuple):
    play: Play
    """The values of all the formula's variables."""
    better: Play
    """With `where_possible`, values of the existentials that would have satisfied the matrix."""


class _UndecidedError(Exception):
    pass


def find_loss(question: Question, sat: str | None, lemmas: Lemmas) -> Loss | None:
    """None if there is none. Unless `sat` names a solver, CaDiCaL has a second core for a hard miter."""
    first = sat or "minisat"
    with during(f"{first} was searching the miter"):
        if lemmas.literals:
            return _HashedMiter(question, first).search(lemmas)
        if question.circuit.gates <= _MOST_EASY_GATES:
            with suppress(_UndecidedError):
                return _HashedMiter(question, first).search(conflicts=_EASY)
        if sat or usable_cores() == 1:
            return _by_structure(question, first)
        members = [
            Member("the search by structure", lambda: _by_structure(question, first)),
            Member("CaDiCaL's search", lambda: _HashedMiter(question, "cadical").search()),
        ]
        return race(members, len(members), "searching the miter")[1]


def _by_structure(question: Question, sat: str) -> Loss | None:
    with suppress(_UndecidedError):
        return _HashedMiter(question, sat, as_lists=True).search_lists()
    return _HashedMiter(question, sat).search(guess=True)


class _HashedMiter:
    def __init__(self, question: Question, sat: str, *, as_lists: bool = False) -> None:
        formula, circuit, skolem, where_possible = self._question = question
        variables, existentials = formula.prefix.variables, formula.prefix.existentials * where_possible
        free = [v for v in variables if v not in circuit.roots]
        self._aig = aig = Aig(len(free) + len(existentials) + len(circuit.roots) * as_lists)
        self._solver = CircuitSat(aig, sat)
        unused = iter(range(2, 2 * aig.inputs + 2, 2))
        self._free, self._spare = ({v: next(unused) for v in each} for each in (free, existentials))
        inputs = [self._free.get(variable, FALSE) for variable in circuit.inputs]
        gates, roots = packed_gates(circuit), list(circuit.roots.values())
        if as_lists:
            roots, lists = graft_lists(aig, gates, inputs, roots, list(unused))
            self._lists = [DecisionList(*each) for each in lists]
        else:
            roots = aig.graft(gates, inputs, roots)
        self._played = self._free | dict(zip(circuit.outputs, roots, strict=True))
        self._lost = matrix_in(formula, aig, [self._played[v] for v in variables]) ^ skolem
        self._rival = self._played | self._spare
        self._premise = (
            matrix_in(formula, aig, [self._rival[v] for v in variables]) if where_possible else TRUE
        )

    def search(self, lemmas: Lemmas = Lemmas(), *, guess: bool = False, conflicts: int = 0) -> Loss | None:
        """With `guess`, the circuit suggests lemmas. It gives up if a call takes more than `conflicts`."""
        solver = self._solver
        read = [self._rival.get(variable, FALSE) for variable in lemmas.variables]
        given, guessed = (
            self._aig.graft(lemmas.gates, read, lemmas.literals),
            self._guesses() if guess else [],
        )
        solver.expect([self._lost, self._premise, *given, *guessed])
        hard = []
        for way in self._not_plainly_false(self._factored(self._ways(self._lost))):
            possible = solver.solve(solver.conjuncts(way), conflicts=_QUICK)
            if possible and self._premise == TRUE:
                return self._loss()
            if possible is not False:
                hard.append(way)
        if not hard:
            return None
        solver.require_any([self._premise])
        solver.require_any(hard)
        self._try_to_refute(guessed)
        return self._refute([*(way for lemma in given for way in self._ways(lemma)), *hard], conflicts)

    def search_lists(self) -> Loss | None:
        """It gives up unless the functions are decision lists of conditions that can be refuted."""
        if not has_long(self._lists):
            raise _UndecidedError
        self._solver.require_any([self._premise])
        self._solver.forbid(self._lost ^ 1)
        if not Heads(self._lists, self._solver).refute_all():
            raise _UndecidedError
        return self._refute(self._ways(self._lost))

    def _factored(self, ways: list[int]) -> list[int]:
        """Very many ways with one operand in common become one, so that the solver propagates that once."""
        aig, groups = self._aig, defaultdict[int, list[int]](list)
        for way in ways:
            groups[aig.operands(way)[0] if way % 2 == 0 and way // 2 > aig.inputs else TRUE].append(way)
        for common, group in groups.items():
            if common != TRUE and len(group) >= _MOST_WAYS_ALIKE:
                group[:] = [aig.conjoin(common, aig.any([aig.operands(way)[1] for way in group]))]
        return sorted(way for group in groups.values() for way in group)

    def _not_plainly_false(self, ways: list[int]) -> list[int]:
        """Each call of the solver may cost as much as the miter is large, where rewriting costs that once."""
        if len(ways) < _MANY_WAYS or self._aig.gates > _MOST_GATES_PER_WAY * len(ways):
            return ways
        (gates, roots), graph = self._aig.cones(ways), Aig(self._aig.inputs)
        images = rewrite(graph, gates, roots, False, False)
        roots, unproved = follow_link(Aig(graph.inputs), graph.gate_bytes(), images, gates, roots)
        return [way for way, root in zip(ways, roots, strict=True) if root != FALSE or unproved]

    def _guesses(self) -> list[int]:
        levels = {literal: self._question.formula.prefix.level(v) for v, literal in self._free.items()}
        return case_conditions(self._aig, list(self._played.values()), levels)

    def _try_to_refute(self, guesses: list[int]) -> None:
        wrong = 0
        for done, guess in enumerate(guesses):
            progress("refuting conditions", done, len(guesses))
            if self._solver.solve([guess], conflicts=_GUESSED) is False:
                self._solver.require_any([guess ^ 1])
            elif (wrong := wrong + 1) > _MOST_WRONG_GUESSES + done // 5:
                return

    def _refute(self, ways: list[int], conflicts: int = 0) -> Loss | None:
        """The solver requires the loss by now, so any model is one."""
        for done, way in enumerate(ways):
            progress("searching the miter", done, len(ways))
            possible = self._solver.solve([way], conflicts=conflicts)
            if possible is None:
                raise _UndecidedError
            if possible:
                return self._loss()
            self._solver.require_any([way ^ 1])
        return None

    def _loss(self) -> Loss:
        moves, circuit = self._values(self._free), self._question.circuit
        play = moves | circuit.evaluate({v: moves.get(v, False) for v in circuit.inputs})
        return Loss(play, self._values(self._spare))

    def _values(self, inputs: dict[int, int]) -> Play:
        return dict(zip(inputs, self._solver.values(list(inputs.values())), strict=True))

    def _ways(self, literal: int) -> list[int]:
        """Literals whose disjunction is `literal`, from the oldest gate on."""
        return sorted(conjunct ^ 1 for conjunct in self._solver.conjuncts(literal ^ 1))
