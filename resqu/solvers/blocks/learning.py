"""Learns each output from samples, and repairs it where SAT search finds it wrong.

This follows Golia, Roy and Meel, "Manthan" (CAV 2020). A function may read the inputs, the outputs before
it and their gates, the specification's own signals, and those of `features.py`. Narrow buses come first,
from their top bit down. A bit of a wide bus is first guessed to be like the bit before it.
"""

from itertools import pairwise

from resqu import tuning
from resqu.formula.formula import Formula
from resqu.literals import FALSE, TRUE, negated, positive, signed_like
from resqu.sat.circuit import CircuitSat
from resqu.solvers.blocks.advice import advice_on_open
from resqu.solvers.blocks.features import rows_of
from resqu.solvers.blocks.problem import Problem
from resqu.solvers.blocks.samples import Play, Values, members
from resqu.solvers.circuit.cases import Move
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.errors import Withdrawal
from resqu.system.ledger import if_out_of_time
from resqu.system.progress import progress


def synthesize(specification: Formula, _options: SolverOptions) -> Strategy:
    problem = Problem(specification)
    learner = _Learner(problem)
    while not isinstance(judgement := problem.judged(learner.functions()), Strategy):
        learner.add(judgement)
    return judgement


class _Learner:
    """Every sample meets the specification, and follows the functions that are done."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._aig = problem, problem.aig
        words = sorted(problem.output_words, key=lambda word: not problem.is_narrow(word))
        self._searched = {y for word in words if len(word) <= tuning.SEARCHED_BITS for y in word}
        self._order = [y for word in words for y in (word[::-1] if word[0] in self._searched else word)]
        self._place = {y: place for place, y in enumerate(problem.outputs, len(problem.inputs))}
        self._samples = problem.samples()
        self._only_plays = sum(problem.is_only(play) << i for i, play in enumerate(self._samples.plays))
        """The samples whose inputs allow no other outputs."""
        self._functions: Move = {}
        self._answers: dict[tuple[int, ...], Play | None] = {}
        self._unchecked: set[int] = set()
        """Outputs whose function is that of their neighbour, moved along, and has not been searched."""
        rows = list(rows_of(problem))
        self._next = {positive(x): signed_like(y, x) for row in rows[::-1] for x, y in pairwise(row)}
        self._next |= {positive(end): positive(end) for row in rows for end in (FALSE, row[0], row[-1])}
        self._lookalikes = {y: self._lookalike(y) for y in self._order}
        self._features = [x for row in rows for x in row] + problem.under(problem.gates, self._lookalikes)

    def add(self, play: Play) -> None:
        if len(self._samples.plays) >= tuning.MOST_SAMPLES:
            raise Withdrawal("the samples do not settle the functions")
        self._only_plays |= self._problem.is_only(play) << len(self._samples.plays)
        self._samples.add(play)

    def functions(self) -> Move:
        """Those of the last call stay, as far as they fit the samples that have been added since."""
        problem = self._problem
        streak = 0  # of guesses from the neighbour that were right
        for done, output in enumerate(self._order):
            progress("learning outputs", done, len(self._order))
            if output in self._functions:
                if self._follow(done, self._functions[output]):
                    continue
                for doubtful in self._unchecked.intersection(self._order[done:]):
                    del self._functions[doubtful]
                self._unchecked.difference_update(self._order[done:])
            guess = self._like_neighbour(done)
            if guess is not None and streak >= tuning.TRUSTED_STREAK:
                self._unchecked.add(output)
                self._functions[output] = guess
            else:
                with if_out_of_time(
                    advice_on_open(problem.formula, problem.variables_of(self._order[done:]))
                ):
                    self._functions[output] = self._learned(done, guess)
                self._follow(done, self._functions[output])
            streak = streak + 1 if self._functions[output] == guess else 0
        return self._functions

    def _like_neighbour(self, done: int) -> int | None:
        """The function before, with each signal of a row replaced by the next one, if that fits."""
        if not done or self._next.get(before := self._order[done - 1]) != self._order[done]:
            return None
        aig, images = self._aig, self._next

        def image(literal: int) -> int:
            return signed_like(images.get(positive(literal), positive(literal)), literal)

        moved = {}
        for gate in aig.cone([self._functions[before]]):
            if gate not in images:
                images[gate] = moved[gate] = aig.conjoin(*map(image, aig.operands(gate)))
        guess = image(self._functions[before])
        if positive(guess) in self._readable(done, [guess]) and self._follow(done, guess):
            return guess
        for gate in moved:
            del images[gate]
        return None

    def _learned(self, done: int, guess: int | None) -> int:
        problem, aig, output = self._problem, self._aig, self._order[done]
        earlier = {y: self._functions[y] for y in self._order[:done]}
        solver = CircuitSat(aig)
        for fact in (problem.goal, *(aig.parity(y, negated(f)) for y, f in earlier.items())):
            solver.require_any([fact])
        doubts = iter(range(tuning.DOUBTS))

        def refuted(function: int) -> bool:
            """Whether a play shows it wrong. That becomes a sample."""
            while True:
                solver.prefer([negated(x, problem.random.random() < 0.5) for x in problem.inputs])
                if not solver.solve([aig.parity(output, function)], conflicts=tuning.REPAIR_CONFLICTS):
                    return False
                play = problem.play_of(solver)
                if (other := self._flipped(play, done)) is None:
                    self.add(play)
                    return True
                if next(doubts, None) is None:
                    return False
                # The output is free there, and wherever the same change of outputs does no harm.
                change = {positive(y): negated(positive(y)) for y in set(other) - set(play)}
                gates, roots = aig.cones([problem.goal])
                solver.forbid(*aig.graft(gates, [change.get(x, x) for x in self._samples.columns], roots))

        if guess is not None and not refuted(guess):
            return guess
        signals, free, repairs = self._signals(done, in_rows=True), self._free(done), 0
        while True:
            if repairs == tuning.REPAIRS_IN_ROWS:
                signals = self._signals(done, in_rows=False)
            function = self._fitted(output, self._samples.all & ~free, signals, [*earlier.values()], repairs)
            if not refuted(function):
                return function
            repairs += 1
            for _ in range(repairs // 4):
                refuted(function)

    def _fitted(self, output: int, forced: int, signals: list[int], paid: list[int], repairs: int) -> int:
        """It may be learned by where it differs from the input that it mostly equals."""
        values, fee = self._samples.simulated(), tuning.SIGNAL_FEE * (1 + repairs / 4)
        found = []
        for base in dict.fromkeys((FALSE, self._lookalikes[output])):
            on = (values[output] ^ values[base]) & forced
            function = values.fitted(on, forced ^ on, signals, paid, fee, tuning.LEARNED_LITERALS)
            if function is not None:
                found.append(self._aig.parity(function, base))
        if not found:
            raise Withdrawal("an output is too intricate to be learned")
        return min(found, key=lambda function: len(self._aig.cone([function, *paid])))

    def _free(self, done: int) -> int:
        """The samples in which the later outputs could make up for the other value."""
        free = self._free_alone(self._order[done])
        for index in members(self._samples.all & ~free & ~self._only_plays):
            free |= bool(self._flipped(self._samples.plays[index], done)) << index
        return free

    def _free_alone(self, output: int) -> int:
        samples = self._samples
        columns = samples.columns | {output: samples.columns[output] ^ samples.all}
        return Values(self._aig, columns.values(), len(samples.plays))[self._problem.goal]

    def _follow(self, done: int, function: int) -> bool:
        """Gives the output the function's value in each sample, and tells whether that was possible."""
        samples, values = self._samples, self._samples.simulated()
        differing = values[self._order[done]] ^ values[function]
        if differing & self._only_plays:
            return False
        for index in members(differing):
            if not (other := self._flipped(samples.plays[index], done)):
                return False
            samples.replace(index, other)
        return True

    def _flipped(self, play: Play, done: int) -> Play | None:
        """A play that is the same up to the output, and has the other value there."""
        *before, own = (play[self._place[y]] for y in self._order[: done + 1])
        asked = (*play[: len(self._problem.inputs)], *before, negated(own))
        if asked not in self._answers:
            self._answers[asked] = self._problem.play_with(asked, like=play)
        return self._answers[asked]

    def _signals(self, done: int, *, in_rows: bool) -> list[int]:
        """For a bit that is searched, they include the specification's with each value of it.

        `in_rows` leaves out the gates of wide buses, so that the function can serve the next bit too.
        """
        problem, output = self._problem, self._order[done]
        others = (y for y in self._order[:done] if not in_rows or y in self._searched)
        roots = [problem.goal, *self._features, *map(self._functions.__getitem__, others)]
        if output in self._searched and self._aig.gates < tuning.GRAPH_GATES:
            for value in (FALSE, TRUE):
                roots += problem.under(
                    problem.gates, dict.fromkeys(self._order[done:], FALSE) | {output: value}
                )
        return sorted(self._readable(done, roots))

    def _readable(self, done: int, roots: list[int]) -> set[int]:
        """The nodes below the roots that read only inputs and earlier outputs."""
        readable = {FALSE, *self._problem.inputs, *self._order[:done]}
        for gate in self._aig.cone(roots):
            left, right = self._aig.operands(gate)
            if positive(left) in readable and positive(right) in readable:
                readable.add(gate)
        return readable

    def _lookalike(self, output: int) -> int:
        """The input that the output mostly equals, if it does so far more often than a constant."""
        columns, counted = self._samples.columns, self._samples.all & ~self._free_alone(output)
        misses = {x: ((columns[x] ^ columns[output]) & counted).bit_count() for x in self._problem.inputs}
        best = min(misses, key=misses.__getitem__, default=FALSE)
        rarer_value = min((columns[output] & counted).bit_count(), (~columns[output] & counted).bit_count())
        return best if 2 * misses.get(best, 0) < rarer_value else FALSE
