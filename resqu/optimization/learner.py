"""Finds a small function of given signals that fits the plays seen so far.

A value has one bit a play. `on` holds the plays in which the function must be true, `off` those in which
it must be false, and the rest are free.
"""

from collections.abc import Sequence
from itertools import combinations, islice
from math import log2

from resqu import tuning
from resqu.literals import FALSE, TRUE, negated
from resqu.optimization.graph import Graph
from resqu.optimization.plays import Values

_XOR_GATES = 3

Term = tuple[list[int], int]
"""A cube, and the constant that the function takes if it is the first to hold."""


class Learner:
    """A `Guesser` that adds at most `limit` gates to `divisors`. It prefers the earlier divisors."""

    def __init__(self, graph: Graph, divisors: Sequence[int], limit: int) -> None:
        self._graph, self._divisors, self._limit = graph, divisors, limit

    def __call__(self, on: int, off: int, values: Values) -> int | None:
        if not on or not off:
            return TRUE if on else FALSE
        care = on | off
        signals: dict[int, int] = {}  # one literal for each behaviour in the plays that count
        for divisor in self._divisors:
            value = values[divisor] & care
            if value and value != care and value not in signals:
                signals[value], signals[value ^ care] = divisor, negated(divisor)
        if on in signals or self._limit < 1:
            return signals.get(on)
        for wanted, is_complement in ((on, False), (off, True)):
            if pair := _conjunction(wanted, signals):
                return negated(self._graph.conjoin(*pair), is_complement)
        if self._limit < 2:
            return None
        summands = _parity(on, signals, self._limit // _XOR_GATES + 1)
        limit = _XOR_GATES * (len(summands) - 1) - 1 if summands else self._limit
        if terms := _decision_list(on, off, signals, limit, values):
            nodes = [(self._graph.all(cube), value) for cube, value in terms]
            return self._graph.decide(nodes, negated(terms[-1][1]))
        total = FALSE
        for summand in summands:
            total = self._graph.choose(summand, negated(total), total)
        return total if summands else None


def _conjunction(wanted: int, signals: dict[int, int]) -> tuple[int, int] | None:
    """Two literals whose conjunction is `wanted`."""
    covers = sorted((value for value in signals if value & wanted == wanted), key=int.bit_count)
    pairs = combinations(covers[: tuning.PAIRED_SIGNALS], 2)
    return next(((signals[one], signals[other]) for one, other in pairs if one & other == wanted), None)


def _parity(wanted: int, signals: dict[int, int], most: int) -> list[int]:
    """Up to `most` literals whose exclusive or is `wanted`, if a pair or Gaussian elimination has them."""
    if most < 2:
        return []
    for value, literal in signals.items():
        if value ^ wanted in signals:
            return [literal, signals[value ^ wanted]]
    if most < 3:
        return []
    basis: dict[int, tuple[int, int]] = {}  # by highest play: a sum's value, and its summands as bits

    def reduced(value: int, summands: int) -> tuple[int, int]:
        while row := basis.get(value.bit_length()):
            value, summands = value ^ row[0], summands ^ row[1]
        return value, summands

    for index, value in enumerate(islice(signals, tuning.SUMMANDS)):
        row = reduced(value, 1 << index)
        if row[0]:
            basis[row[0].bit_length()] = row
    rest, chosen = reduced(wanted, 0)
    if rest or chosen.bit_count() > most:
        return []
    return [literal for index, literal in enumerate(signals.values()) if chosen >> index & 1]


def _decision_list(on: int, off: int, signals: dict[int, int], limit: int, values: Values) -> list[Term]:
    """Terms that cost at most `limit` gates, or none."""
    unsettled = {TRUE: on, FALSE: off}
    terms: list[Term] = []
    gates = -1
    while unsettled[TRUE] and unsettled[FALSE]:
        cubes = {
            v: _cube(unsettled[v], unsettled[negated(v)], signals, limit - gates, values) for v in unsettled
        }
        value = max(cubes, key=lambda v: _worth(cubes[v], unsettled[v], values))
        cube = cubes[value]
        gates += len(cube)
        if not cube or gates > limit:
            return []
        terms.append((cube, value))
        unsettled[value] ^= _holds(cube, unsettled[value], values)
    return terms


def _holds(cube: list[int], plays: int, values: Values) -> int:
    for literal in cube:
        plays &= values[literal]
    return plays


def _worth(cube: list[int], plays: int, values: Values) -> float:
    """The share of `plays` that each literal of `cube` settles."""
    return _holds(cube, plays, values).bit_count() / plays.bit_count() / len(cube) if cube else 0


def _cube(wanted: int, unwanted: int, signals: dict[int, int], most: int, values: Values) -> list[int]:
    """Up to `most` literals that hold together in many `wanted` plays and in no `unwanted`; or none.

    Each next literal is the one with the highest information gain, as in Quinlan's FOIL.
    """
    cube: list[int] = []
    inside, intruders = wanted, unwanted
    useful = list(signals)
    while intruders:
        total = intruders.bit_count()
        prior = log2(1 + total / inside.bit_count())
        best, best_gain = 0, 0.0
        remaining = []
        for value in useful:
            if (good := (value & inside).bit_count()) and (bad := (value & intruders).bit_count()) < total:
                remaining.append(value)
                gain = good * (prior - log2(1 + bad / good))
                if not best or gain > best_gain:
                    best, best_gain = value, gain
        if not best or len(cube) > most:
            return []
        cube.append(signals[best])
        inside, intruders, useful = inside & best, intruders & best, remaining
    for literal in cube[:-1]:
        if not _holds(shorter := [x for x in cube if x != literal], unwanted, values):
            cube = shorter
    return cube if len(cube) <= most else []
