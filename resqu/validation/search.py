"""Looks by SAT search for a play that beats a circuit.

One call on the whole miter is the slowest way. So the circuit is hashed together with the matrix, and the
ways to lose are refuted one at a time in one solver, which keeps what it has learned.
"""

from resqu._core._native import Aig
from resqu.circuit.circuit import FALSE, TRUE, Circuit, packed_gates
from resqu.formula.formula import Formula, matrix_in
from resqu.sat.circuit import CircuitSat
from resqu.strategy.lemmas import Lemmas
from resqu.system.ledger import during
from resqu.system.progress import progress

Play = dict[int, bool]

_QUICK = 50  # conflicts


def beating_play(formula: Formula, circuit: Circuit, skolem: bool, sat: str, lemmas: Lemmas) -> Play | None:
    """The values of all the formula's variables in a play that the circuit loses, if there is one."""
    miter = _HashedMiter(formula, circuit, sat)
    lost = miter.matrix(miter.played) ^ skolem
    return miter.play() if miter.can_hold(lost, TRUE, miter.lemmas(lemmas, miter.played)) else None


def missed_chance(formula: Formula, circuit: Circuit, sat: str, lemmas: Lemmas) -> tuple[Play, Play] | None:
    """A play in which Skolem functions falsify the matrix, with existential values that would satisfy it."""
    miter = _HashedMiter(formula, circuit, sat)
    other = miter.played | miter.spare
    if not miter.can_hold(miter.matrix(miter.played) ^ 1, miter.matrix(other), miter.lemmas(lemmas, other)):
        return None
    return miter.play(), miter.values(miter.spare)


class _HashedMiter:
    def __init__(self, formula: Formula, circuit: Circuit, sat: str) -> None:
        self._formula, self._circuit, self._sat = formula, circuit, sat
        free, existentials = (
            [v for v in formula.prefix.variables if v not in circuit.roots],
            formula.prefix.existentials,
        )
        self._aig = Aig(len(free) + len(existentials))
        self._solver = CircuitSat(self._aig, sat)
        self._free = {variable: 2 * node for node, variable in enumerate(free, 1)}
        self.spare = {variable: 2 * node for node, variable in enumerate(existentials, len(free) + 1)}
        """A second input for each existential."""
        inputs = [self._free.get(variable, FALSE) for variable in circuit.inputs]
        roots = self._aig.graft(packed_gates(circuit), inputs, list(circuit.roots.values()))
        self.played = self._free | dict(zip(circuit.outputs, roots, strict=True))
        """For each variable its function, or else an input."""

    def matrix(self, literals: dict[int, int]) -> int:
        return matrix_in(self._formula, self._aig, [literals[v] for v in self._formula.prefix.variables])

    def lemmas(self, lemmas: Lemmas, literals: dict[int, int]) -> list[int]:
        return self._aig.graft(
            lemmas.gates, [literals.get(v, FALSE) for v in lemmas.variables], lemmas.literals
        )

    def can_hold(self, lost: int, premise: int, lemmas: list[int]) -> bool:
        """Whether `lost` and `premise` have a model, which the solver then holds."""
        solver = self._solver
        with during(f"{self._sat} was searching the miter"):
            solver.expect([lost, premise, *lemmas])
            hard = []
            for way in self._ways(lost):
                possible = solver.solve(solver.conjuncts(way), conflicts=_QUICK)
                if possible and premise == TRUE:
                    return True
                if possible is not False:
                    hard.append(way)
            if not hard:
                return False
            solver.require_any([premise])
            solver.require_any(hard)
            ways = [*(way for lemma in lemmas for way in self._ways(lemma)), *hard]
            for done, way in enumerate(ways):
                progress("searching the miter", done, len(ways))
                if solver.solve([way]):
                    return True
                solver.require_any([way ^ 1])
        return False

    def values(self, inputs: dict[int, int]) -> Play:
        return dict(zip(inputs, self._solver.values(list(inputs.values())), strict=True))

    def play(self) -> Play:
        moves = self.values(self._free)
        return moves | self._circuit.evaluate({v: moves.get(v, False) for v in self._circuit.inputs})

    def _ways(self, literal: int) -> list[int]:
        """Literals whose disjunction is `literal`, from the oldest gate on."""
        return sorted(conjunct ^ 1 for conjunct in self._solver.conjuncts(literal ^ 1))
