"""Splits a specification into branches, in each of which equations give the outputs.

A play that meets the specification shows a branch: the equations that hold in it. Solving those gives a
move, which wins that play and many like it. Once the moves cover all inputs, the circuit takes the first
that fits. The tests for that are learned, since they can be far simpler than the specification.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial, reduce
from operator import or_

from resqu import tuning
from resqu.formula.formula import Formula
from resqu.literals import FALSE, TRUE, is_negated, negated, node_of, positive
from resqu.sat.circuit import CircuitSat
from resqu.solvers.blocks.equations import Network, Solution
from resqu.solvers.blocks.problem import Problem
from resqu.solvers.blocks.samples import Play, Samples
from resqu.solvers.circuit.cases import Case, Move
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.errors import Withdrawal
from resqu.system.progress import progress


def synthesize(specification: Formula, _options: SolverOptions) -> Strategy:
    problem = Problem(specification)
    return by_branches(problem, problem.samples(), {})


def by_branches(problem: Problem, samples: Samples, favourite: Move) -> Strategy:
    """The `favourite` has functions for some outputs. They are used on all inputs on which they can be."""
    branches, guesses = _Branches(problem, samples, favourite), 0
    while True:
        branches.cover()
        functions, fired = branches.functions(exact=guesses >= tuning.WRONG_TESTS)
        judgement = problem.judged(functions, partial(branches.lemmas, fired))
        if isinstance(judgement, Strategy):
            return judgement
        samples.add(judgement)
        guesses += 1


class _Branches:
    def __init__(self, problem: Problem, samples: Samples, favourite: Move) -> None:
        self._problem, self._aig, self._samples, self._favourite = problem, problem.aig, samples, favourite
        self._copies = list(self._copies_of_inputs())
        self._network = Network(problem, [problem.goal, *self._copies])
        self._equations = self._longest_conjunctions()
        self._selectors = [y for word in problem.output_words if problem.is_narrow(word) for y in word]
        self._solved: list[Move] = []
        """Functions for all the other outputs and for gates, which read the selectors."""
        self._cases: list[Case] = []
        """Their moves also give the values that the equations were solved through, for gates."""
        self._solver = CircuitSat(problem.aig)

    def cover(self) -> None:
        """Finds a move for each sample, and for whatever else a brief search shows to have none."""
        problem, samples = self._problem, self._samples
        while True:
            values = samples.simulated()
            uncovered = samples.all & ~reduce(or_, (values[case.condition] for case in self._cases), 0)
            if uncovered:
                self._add_case(samples.plays[(uncovered & -uncovered).bit_length() - 1])
            elif play := problem.play_outside([case.condition for case in self._cases]):
                samples.add(play)
            else:
                return

    def functions(self, *, exact: bool) -> tuple[Move, list[Case]]:
        """Also gives each branch with the condition under which they take it.

        With `exact`, the test of each branch is the specification under its move.
        """
        aig, outputs, cases = self._aig, self._problem.outputs, self._needed_cases()
        paid = [case.move[output] for case in cases for output in outputs]
        paid = self._problem.under(paid, dict.fromkeys(self._selectors, FALSE))
        users = defaultdict[int, dict[int, int]](dict)  # by output and by function, where that is played
        is_left, tests, fired = TRUE, list[int](), []
        for index, (test, move) in enumerate(cases):
            if index == len(cases) - 1:
                test = TRUE
            elif not exact:
                test = self._simpler_test(cases[index:], is_left, paid, tests)
            tests.append(test)
            fires, is_left = aig.conjoin(is_left, test), aig.conjoin(is_left, negated(test))
            fired.append(Case(fires, move))
            for output in outputs:
                users[output][move[output]] = aig.disjoin(users[output].get(move[output], FALSE), fires)
        return {output: self._selected(users[output]) for output in outputs}, fired

    def lemmas(self, fired: list[Case]) -> list[int]:
        """That a gate has another value than its branch gave it, as far as the samples never show that.

        Each is easy to refute after those for the gate's operands, even within a multiplier or a long parity.
        """
        aig, outputs = self._aig, self._problem.outputs
        if sum(len(case.move) for case in fired) > tuning.BRANCH_LEMMAS:
            return []
        lemmas: list[int] = []
        for fires, known in fired:
            wrong = [aig.conjoin(fires, aig.parity(node, known[node])) for node in sorted(known)]
            played = self._problem.under(wrong, {output: known[output] for output in outputs})
            values = self._samples.simulated()
            lemmas += (lemma for lemma, image in zip(wrong, played, strict=True) if not values[image])
        return lemmas

    def _needed_cases(self) -> list[Case]:
        """Those that cover the samples, each time the one that adds most."""
        values, left, needed = self._samples.simulated(), self._samples.all, []
        wins = [values[case.condition] for case in self._cases]
        while left:
            best = max(range(len(wins)), key=lambda index: (wins[index] & left).bit_count())
            needed.append(self._cases[best])
            left &= ~wins[best]
        return needed

    def _simpler_test(self, cases: list[Case], is_left: int, paid: list[int], tests: list[int]) -> int:
        """For the first of the cases. It may go either way where a later one wins too, or where none does."""
        problem, aig, wins = self._problem, self._aig, cases[0].condition
        later = aig.any([case.condition for case in cases[:0:-1]])
        must = aig.all([is_left, wins, negated(later)])
        must_not = aig.all([is_left, negated(wins), later])
        signals = [*problem.inputs, *aig.cone([wins, *tests])]
        self._solver.expect([must, must_not])
        for repairs in range(tuning.TEST_REPAIRS):
            values, fee = self._samples.simulated(), tuning.SIGNAL_FEE * (1 + repairs) ** 2
            test = values.fitted(values[must], values[must_not], signals, paid + tests, fee, len(signals))
            if test is None:
                break
            is_wrong = aig.choose(test, must_not, must)
            self._solver.prefer([negated(x, problem.random.random() < 0.5) for x in problem.inputs])
            if not self._solver.solve([is_wrong], conflicts=tuning.REPAIR_CONFLICTS):
                return test
            if play := problem.play_with(problem.play_of(self._solver)[: len(problem.inputs)]):
                self._samples.add(play)
        return wins

    def _selected(self, users: dict[int, int]) -> int:
        if len(users) == 1:
            return next(iter(users))
        return self._aig.any([self._aig.conjoin(function, fires) for function, fires in users.items()])

    def _add_case(self, play: Play) -> None:
        if len(self._cases) >= tuning.BRANCHES or self._aig.gates > tuning.GRAPH_GATES:
            raise Withdrawal("the specification has too many branches")
        move = self._move_for(play)
        self._cases.append(Case(self._met(move), move))
        progress("finding branches", len(self._cases))

    def _met(self, move: Move) -> int:
        problem = self._problem
        return problem.under([problem.goal], {output: move[output] for output in problem.outputs})[0]

    def _move_for(self, play: Play) -> Move:
        problem = self._problem
        if self._favourite and (better := problem.play_following(play, self._favourite)):
            return self._completed(better, self._favourite)
        selectors = {y: constant for y, constant in _constants(play).items() if y in self._selectors}
        for solved in self._solved:
            met = self._met(solved | selectors)
            if Samples(self._aig, [play]).simulated()[met]:
                return solved | selectors
        # Functions that read the selectors, rather than their constants, serve many branches.
        solution = self._solution(play, {y: y for y in selectors})
        if selectors and len(solution.move) == len(problem.outputs):
            self._solved.append(solution.known)
            return solution.known | selectors
        return self._completed(play, selectors)

    def _completed(self, play: Play, given: Move) -> Move:
        """The smaller of two ways to solve the equations. Outputs that they leave open become constants."""
        sizes, constants = {}, _constants(play)
        for eliminating_first in (False, True):
            solution = self._solution(play, given, eliminating_first=eliminating_first)
            for output in self._problem.outputs:
                solution.assume(output, constants[output])
            sizes[solution] = len(self._aig.cone(list(solution.move.values())))
            if sizes[solution] <= tuning.SPARSE_GATES * len(solution.move):
                break
        return min(sizes, key=sizes.__getitem__).known

    def _solution(self, play: Play, given: Move, *, eliminating_first: bool = False) -> Solution:
        solution, values = Solution(self._network), Samples(self._aig, [play]).simulated()
        for output, function in given.items():
            solution.assume(output, function)
        for equation in self._equations:
            if values[equation] and solution.value(equation) is None:
                is_long = self._equations[equation] > len(self._problem.outputs) // 2
                solution.assume(equation, TRUE, eliminating_first=eliminating_first and is_long)
                while is_long and len(solution.move) < len(self._problem.outputs) and solution.eliminate():
                    pass
        return solution

    def _copies_of_inputs(self) -> Iterator[int]:
        """That a bus equals an input, or a part of one, need not be among the specification's gates."""
        problem, aig = self._problem, self._aig
        for output in problem.output_words:
            for word in problem.input_words if len(output) > 1 else ():
                for start in range(0, len(word), len(output)) if len(word) % len(output) == 0 else ():
                    pairs = zip(output, word[start:], strict=False)
                    yield aig.all([negated(aig.parity(y, x)) for y, x in pairs])

    def _longest_conjunctions(self) -> dict[int, int]:
        """With the number of bits that each compares, the longest first."""
        network, lengths = self._network, dict[int, int]()

        def length(literal: int) -> int:
            node = positive(literal)
            if node in network.parities or node_of(node) <= self._aig.inputs:
                return node in network.unknown
            return 0 if is_negated(literal) else lengths.get(node, 0)

        for gate, (left, right) in network.operands.items():
            if gate in network.unknown and gate not in network.parities:
                lengths[gate] = length(left) + length(right)
        lengths[self._problem.goal] = length(self._problem.goal)
        chosen = [gate for gate in lengths if lengths[gate] > 1 or gate == self._problem.goal]
        return {gate: lengths[gate] for gate in sorted(chosen, key=lambda gate: (-lengths[gate], gate))}


def _constants(play: Play) -> Move:
    return {positive(x): negated(TRUE, is_negated(x)) for x in play}
