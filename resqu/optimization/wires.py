"""Looks for a strategy without gates, in which each function is a constant or a literal.

Hard proofs often hide one. This search reads the formula alone, so it is as quick beside a circuit of
millions of gates as beside a small one. One solver picks wires that win the plays seen so far; the miter
answers with a play that they lose.
"""

from collections.abc import Mapping, Sequence

from resqu import tuning
from resqu.circuit.circuit import Circuit
from resqu.literals import FALSE, image_of
from resqu.optimization.effort import Effort
from resqu.optimization.goal import Goal
from resqu.optimization.graph import Graph
from resqu.optimization.prover import Prover
from resqu.sat.solver import Sat


def guess_wires(like: Circuit, goal: Goal, effort: Effort) -> Circuit | None:
    """A circuit without gates that seems to win, with the ports of `like`. It has yet to be proved."""
    choices = sum(mask.bit_count() + 1 for mask in goal.readable.values())
    if not goal.is_winning or choices > tuning.WIRE_CHOICES:
        return None
    graph = Graph(goal.inputs)
    prover = Prover(graph, goal, graph.inputs)
    picker = _Picker(graph, goal)
    while not effort.is_spent and (roots := picker.pick()) is not None:
        if not prover.fails(prover.claim(roots, goal.clauses), tuning.WIRE_WORK):
            return graph.export(roots, like)
        picker.must_win(prover.counterexample())
    return None


class _Picker:
    def __init__(self, graph: Graph, goal: Goal) -> None:
        self._goal = goal
        self._solver = Sat()
        self._choices: dict[int, dict[int, int]] = {}  # for each output, a switch for each literal
        for variable, readable in goal.readable.items():
            nodes = [FALSE, *(x for x in graph.inputs.values() if graph.support(x) & readable)]
            choices = self._choices[variable] = {x + s: self._solver.fresh() for x in nodes for s in (0, 1)}
            self._solver.add_exactly_one(list(choices.values()))

    def pick(self) -> dict[int, int] | None:
        if not self._solver.solve(propagations=tuning.WIRE_WORK):
            return None
        model = self._solver.model()
        return {
            variable: next(literal for literal, switch in choices.items() if model[switch - 1] > 0)
            for variable, choices in self._choices.items()
        }

    def must_win(self, play: Sequence[bool]) -> None:
        true = {v if value else -v for v, value in zip(self._goal.inputs, play, strict=True)}
        open_clauses = [
            [x for x in clause if -x not in true] for clause in self._goal.clauses if true.isdisjoint(clause)
        ]
        answers = self._answers({abs(x) for clause in open_clauses for x in clause}, [False, *play])
        clauses = [[answers[x] if x > 0 else -answers[-x] for x in clause] for clause in open_clauses]
        if self._goal.satisfy:
            self._solver.add_all(clauses)
            return
        falsified = [self._solver.fresh() for _ in clauses]
        for switch, clause in zip(falsified, clauses, strict=True):
            self._solver.add_all([[-switch, -x] for x in clause])
        self._solver.add(falsified)

    def _answers(self, variables: set[int], nodes: Sequence[bool]) -> Mapping[int, int]:
        """A new variable for the value that each of `variables` takes, given those of the `nodes`."""
        answers = {variable: self._solver.fresh() for variable in variables}
        for variable, answer in answers.items():
            reasons = [answer], [-answer]
            for literal, switch in self._choices[variable].items():
                reasons[image_of(nodes, literal)].append(switch)
            self._solver.add_all(reasons)
        return answers
