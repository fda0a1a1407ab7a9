"""Signals that the buses suggest, for functions to be learned over. They come in rows, a signal for each bit.

Of a wide bus, there is whether any bit up to each place is set. A narrow bus may be an index into a wide one,
so it is decoded, and it masks and shifts the wide inputs that it can index.
"""

from collections.abc import Iterator
from itertools import accumulate, product

from resqu._core._native import Aig
from resqu.literals import FALSE, negated
from resqu.solvers.blocks.problem import Problem, Word


def rows_of(problem: Problem) -> Iterator[Word]:
    aig, buses = problem.aig, [w for w in (*problem.input_words, *problem.output_words) if len(w) > 1]
    for bus in buses:
        yield bus
        if not problem.is_narrow(bus):
            yield from _any_so_far(aig, bus)
            continue
        yield (decoded := _decoded(aig, bus))
        yield (reached := list(accumulate(decoded, aig.disjoin)))
        for indexed in problem.input_words:
            if len(decoded) // 2 < len(indexed) <= len(decoded):
                yield from _shifted(aig, indexed, bus)
                for is_below in (False, True):
                    masked = [
                        aig.conjoin(x, negated(m, is_below)) for x, m in zip(indexed, reached, strict=False)
                    ]
                    yield masked
                    yield from _any_so_far(aig, masked)


def _any_so_far(aig: Aig, word: Word) -> list[Word]:
    return [list(accumulate(word, aig.disjoin)), list(accumulate(reversed(word), aig.disjoin))[::-1]]


def _decoded(aig: Aig, index: Word) -> Word:
    """Whether it has each value."""
    if len(index) == 1:
        return [negated(index[0]), index[0]]
    low, high = _decoded(aig, index[: len(index) // 2]), _decoded(aig, index[len(index) // 2 :])
    return [aig.conjoin(*pair) for pair in product(high, low)]


def _shifted(aig: Aig, word: Word, count: Word) -> Iterator[Word]:
    """The stages of shifters and rotators in both directions, from the top bit of the `count` down."""
    for direction, is_rotation in product((1, -1), (False, True)):
        stage = word
        for position in reversed(range(len(count))):
            places = (place + (direction << position) for place in range(len(word)))
            moved = [stage[p % len(word)] if is_rotation or 0 <= p < len(word) else FALSE for p in places]
            stage = [aig.choose(count[position], new, old) for new, old in zip(moved, stage, strict=True)]
            yield stage
