"""A specification as these methods see it: gates over words, plays that meet it, and a judge of guesses."""

import random
from collections.abc import Callable, Sequence
from contextlib import suppress

from resqu import tuning
from resqu._core._native import compose
from resqu.bdd.certificate import as_circuit
from resqu.formula.formula import Formula
from resqu.hints.orders import is_narrow, words_of
from resqu.hints.routes import search, searched
from resqu.hints.tactics import in_turn
from resqu.literals import TRUE, negated, node_of
from resqu.sat.circuit import CircuitSat
from resqu.solvers.blocks.advice import advice_on
from resqu.solvers.blocks.samples import Play, Samples
from resqu.solvers.circuit.arena import Arena
from resqu.solvers.circuit.cases import Case, Move
from resqu.strategy.strategy import Strategy
from resqu.system.errors import InternalError, Withdrawal
from resqu.system.ledger import during, if_out_of_time
from resqu.system.race import NEARLY_DONE
from resqu.validation.claims import Obligation, WinsWherePossible
from resqu.validation.fitting import fitted
from resqu.validation.proposals import Lemmas, UndecidedError
from resqu.validation.report import Refuted
from resqu.validation.verdict import Verdict

Word = list[int]
"""The literals of a bus, the least significant first, or of a single variable."""


class Problem:
    """Variables go by their literals in `aig`. Outputs that the clauses define are no longer among them."""

    def __init__(self, formula: Formula) -> None:
        self._arena = arena = Arena(formula, keep_first_block=bool(formula.prefix.universals))
        self.formula, self.aig, self.goal = formula, arena.aig, arena.matrix
        self.gates = arena.aig.cone([self.goal])
        if len(self.gates) > tuning.BLOCK_GATES:
            raise Withdrawal(f"the specification has more than {tuning.BLOCK_GATES:,} gates")
        self.inputs = [x for block in arena.blocks if not block.existential for x in block.inputs]
        self.outputs = [x for block in arena.blocks if block.existential for x in block.inputs]
        words = [[arena.inputs[variable] for variable in word] for word in words_of(formula)]
        self.input_words, self.output_words = _within(words, self.inputs), _within(words, self.outputs)
        self._widest = max(map(len, words), default=0)
        self.random = random.Random(0)
        self._solver = CircuitSat(self.aig)
        self._solver.require_any([self.goal])

    def variables_of(self, literals: Sequence[int]) -> list[int]:
        return [self.formula.prefix.variables[node_of(literal) - 1] for literal in literals]

    def is_narrow(self, word: Word) -> bool:
        return is_narrow(word, self._widest)

    def unsigned(self, word: Word) -> Word:
        """With the top bit of a signed bus negated, which adds a constant and keeps the order of values."""
        names = self.formula.names
        bus = names.buses.get(names.label(*self.variables_of(word[-1:])).rpartition("[")[0])
        return [*word[:-1], negated(word[-1], bus is not None and bus.signed)]

    def under(self, literals: Sequence[int], move: Move) -> list[int]:
        """With functions in place of variables. The functions may read each other."""
        return compose(self.aig, literals, list(move), list(move.values()))

    def play_with(
        self, literals: Sequence[int], conflicts: int = 0, *, like: Sequence[int] = ()
    ) -> Play | None:
        """One that meets the specification, if there is one and the budget suffices."""
        self._solver.prefer(like)
        return self.play_of(self._solver) if self._solver.solve(literals, conflicts=conflicts) else None

    def play_following(self, play: Play, move: Move) -> Play | None:
        """One with the same inputs, in which the outputs of `move` have their functions' values."""
        values = Samples(self.aig, [play]).simulated()
        outputs = [negated(y, not values[function]) for y, function in move.items()]
        return self.play_with([*play[: len(self.inputs)], *outputs], tuning.SAMPLE_CONFLICTS)

    def play_outside(self, conditions: Sequence[int]) -> Play | None:
        """One in which none of them holds, if a brief search finds it."""
        solver = CircuitSat(self.aig)
        for fact in (self.goal, *map(negated, conditions)):
            solver.require_any([fact])
        return self.play_of(solver) if solver.solve(conflicts=tuning.REPAIR_CONFLICTS) else None

    def is_only(self, play: Play) -> bool:
        """Whether a brief search shows that no other outputs meet the specification on its inputs."""
        solver, inputs, outputs = self._solver, play[: len(self.inputs)], play[len(self.inputs) :]
        asked = solver.sat.fresh()
        solver.sat.add([-asked, *solver.encode([negated(y) for y in outputs])])
        others = solver.sat.solve([*solver.encode(inputs), asked], conflicts=tuning.SAMPLE_CONFLICTS)
        solver.sat.add([-asked])
        return others is False

    def play_of(self, solver: CircuitSat) -> Play:
        """The inputs and then the outputs of its model."""
        variables = [*self.inputs, *self.outputs]
        return [negated(x, not value) for x, value in zip(variables, solver.values(variables), strict=True)]

    def samples(self) -> Samples:
        """Plays that meet the specification. The first half has evenly random inputs.

        Where outputs are hard to find for given inputs, inputs are sought for random outputs instead.
        """
        samples = Samples(self.aig)
        count = min(tuning.SAMPLES, 1 + tuning.SAMPLING_WORK // (1 + 4 * len(self.gates)))
        for tried in range(2 * count):
            work = self._solver.sat.propagations
            if len(samples.plays) == count or work > 2 * tuning.SAMPLING_WORK:
                break
            words = self.input_words if work < tuning.SAMPLING_WORK else self.output_words
            play = self.play_with(self._random_values(words, 2 * tried < count), tuning.SAMPLE_CONFLICTS)
            if play is not None:
                samples.add(play)
        return samples

    def _random_values(self, words: list[Word], is_even: bool) -> list[int]:
        """Evenly random words hardly ever have long runs of equal bits, which most blocks look for."""
        literals: list[int] = []
        for word in words:
            width, draw = len(word), self.random.getrandbits
            number = draw(width)
            if not is_even and not self.is_narrow(word):
                sparse = sum({1 << self.random.randrange(width) for _ in range(self.random.randrange(4))})
                run = self.random.randrange(width)
                number = self.random.choice((number, number >> run, number << run, sparse, sparse, ~sparse))
            literals += (negated(x, not number >> position & 1) for position, x in enumerate(word))
        return literals

    def judged(self, functions: Move, lemmas: Callable[[], list[int]] = list) -> Strategy | Play:
        """The validated strategy, or a play that meets the specification on an input where they do not.

        `lemmas` gives conditions that probably never hold under the functions, in an order that shows it.
        """
        [met] = self.under([self.goal], functions)
        if (play := self.play_outside([met])) is not None:
            return play
        found = as_circuit(self._arena.strategy(True, [[Case(TRUE, functions)]]).certificate)
        circuit = fitted(found, self.formula)
        obligation = WinsWherePossible(self.formula).obligation(circuit)
        advice = advice_on(
            self.formula, f"A circuit of {circuit.gates:,} gates was found, but not yet validated"
        )
        try:
            with during(NEARLY_DONE), if_out_of_time(advice):
                verdict = self._by_lemmas(obligation, lemmas()) or searched(obligation, may_race=False)
                return Strategy(circuit, verdict=verdict)
        except Refuted as refuted:
            lost = [negated(self._arena.inputs[abs(x)], x < 0) for x in refuted.report.play or ()]
        if (play := self.play_with(lost)) is None:
            raise InternalError("validation names an input on which no outputs will do")
        return play

    def _by_lemmas(self, obligation: Obligation, conditions: list[int]) -> Verdict | None:
        """They are about the functions' own outputs, so they serve only if every input can be met."""
        gates, literals = self.aig.cones(conditions)
        lemmas = Lemmas(self.formula.prefix.variables, gates, tuple(literals))
        with suppress(UndecidedError, Refuted):
            if conditions:
                tactic = in_turn(lemmas, conflicts=tuning.EASY_CONFLICTS)
                return search(obligation._replace(premise=None), "minisat", tactic)
        return None


def _within(words: Sequence[Word], variables: Sequence[int]) -> list[Word]:
    chosen = set(variables)
    return [part for word in words if (part := [x for x in word if x in chosen])]
