"""Decides the outputs from the heaviest bit down, as long division does.

It suits a specification in which an input bus is a polynomial in the other buses, or lies just above one:
quotients, roots, digits in another base. The polynomial is fitted to samples. The circuit keeps what is left
of the input, and sets each output bit if that is at least what the bit adds to the polynomial.
An output bus that is a polynomial in the inputs is simply summed up.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations_with_replacement, product, zip_longest
from math import prod
from operator import or_

from resqu import tuning
from resqu._core._native import Aig
from resqu.formula.formula import Formula
from resqu.literals import FALSE, TRUE, is_negated, negated, positive, signed_like
from resqu.solvers.blocks.branches import by_branches
from resqu.solvers.blocks.problem import Problem, Word
from resqu.solvers.blocks.samples import Samples, Values, members
from resqu.solvers.circuit.cases import Move
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.errors import Withdrawal

Polynomial = Counter[frozenset[int]]
"""The coefficient of each product of bits."""

_PRIME = 2**521 - 1  # the fit is made modulo this, which is far above any coefficient


def synthesize(specification: Formula, _options: SolverOptions) -> Strategy:
    problem = Problem(specification)
    inputs, outputs = (
        [problem.unsigned(word) for word in words] for words in (problem.input_words, problem.output_words)
    )
    if 0 < sum(len(word) > 1 for word in (*inputs, *outputs)) <= tuning.POLYNOMIAL_WORDS:
        samples = problem.samples()
        for move in filter(None, _guesses(problem, samples, inputs, outputs)):
            tried = [problem.play_following(play, move) for play in samples.plays[: tuning.TRIED_SAMPLES]]
            if 3 * tried.count(None) <= 2 * len(tried):
                return by_branches(problem, samples, move)
    raise Withdrawal("no bus is a polynomial in the other buses")


def _guesses(problem: Problem, samples: Samples, inputs: list[Word], outputs: list[Word]) -> Iterator[Move]:
    for target in sorted((word for word in inputs if len(word) > 1), key=len, reverse=True):
        others = [word for word in (*inputs, *outputs) if word != target]
        polynomial = _fitted(_lowered(problem, samples, target), target, others)
        yield _recurrence(problem, target, polynomial, [y for word in outputs for y in word])
    forced = Samples(problem.aig, filter(problem.is_only, samples.plays))
    columns, sums = _of_literals(forced.columns, forced), Move()
    for target in outputs:
        if len(target) > 1 and (polynomial := _fitted(columns, target, inputs)):
            bits = _summed(problem.aig, polynomial, len(target))
            sums |= {positive(y): signed_like(bit, y) for y, bit in zip(target, bits, strict=True)}
    yield sums


def _lowered(problem: Problem, samples: Samples, target: Word) -> dict[int, int]:
    """The values of each literal after a binary search, in all samples at once, for the least `target`."""
    columns = samples.columns
    for position in reversed(range(len(target))):
        trial, borrow = dict(columns), samples.all
        for x in target[position:]:
            trial[positive(x)] ^= borrow
            borrow &= columns[positive(x)] if is_negated(x) else ~columns[x]
        met = Values(problem.aig, trial.values(), len(samples.plays))[problem.goal] & ~borrow
        columns = {x: trial[x] & met | column & ~met for x, column in columns.items()}
    return _of_literals(columns, samples)


def _of_literals(columns: dict[int, int], samples: Samples) -> dict[int, int]:
    return columns | {negated(x): column ^ samples.all for x, column in columns.items()}


def _fitted(columns: dict[int, int], target: Word, others: list[Word]) -> Polynomial:
    """One that equals the `target` in the samples in which that is above 0. It is empty if there is none."""
    buses = [word for word in others if len(word) > 1]
    products = [factors for degree in (2, 3) for factors in combinations_with_replacement(buses, degree)]
    bits = [[x] for word in others for x in word]

    def number(word: Word, play: int) -> int:
        return sum((columns[x] >> play & 1) << position for position, x in enumerate(word))

    plays, polynomial = members(reduce(or_, map(columns.__getitem__, target))), Polynomial()
    for linear in (others, bits):
        terms = [(), *((word,) for word in linear), *products]
        if len(terms) > min(tuning.POLYNOMIAL_TERMS, len(plays) // 2):
            continue
        rows = []
        for play in plays:
            numbers = {tuple(word): number(word, play) for word in (*linear, *buses)}
            values = [prod(numbers[tuple(word)] for word in term) for term in terms]
            rows.append([*values, number(target, play)])
        if coefficients := _solved(rows):
            for term, coefficient in zip(terms, coefficients, strict=True):
                for factors in product(*map(enumerate, term)) if coefficient else ():
                    polynomial[frozenset(x for _, x in factors)] += coefficient << sum(p for p, _ in factors)
            break
    return polynomial


def _solved(rows: Sequence[list[int]]) -> list[int] | None:
    """Whole coefficients by which each row's entries sum up to its last, using the earliest that will do."""
    basis: dict[int, list[int]] = {}
    coefficients = [0] * (len(rows[0]) - 1)
    for row in rows:
        if sum(c * entry for c, entry in zip(coefficients, row, strict=False)) % _PRIME == row[-1]:
            continue
        for pivot, other in basis.items():
            if factor := row[pivot]:
                row = [(x - factor * y) % _PRIME for x, y in zip(row, other, strict=True)]
        pivot = next(index for index, entry in enumerate(row) if entry)
        if pivot == len(coefficients):
            return None
        inverse = pow(row[pivot], -1, _PRIME)
        basis[pivot] = [entry * inverse % _PRIME for entry in row]
        for pivot, other in reversed(basis.items()):
            rest = sum(
                c * entry for i, (c, entry) in enumerate(zip(coefficients, other, strict=False)) if i != pivot
            )
            coefficients[pivot] = (other[-1] - rest) % _PRIME
    signed = [c - _PRIME if 2 * c > _PRIME else c for c in coefficients]
    return signed if all(c.bit_length() < _PRIME.bit_length() // 2 for c in signed) else None


def _recurrence(problem: Problem, target: Word, polynomial: Polynomial, outputs: list[int]) -> Move:
    aig = problem.aig
    known = {*problem.inputs, *map(negated, problem.inputs)}
    start = Polynomial({frozenset([x]): 1 << position for position, x in enumerate(target)})
    start.subtract({term: weight for term, weight in polynomial.items() if term <= known})
    most = _bounds(start)[1]
    rest, move = _summed(aig, start, most.bit_length()), Move()

    terms_with = defaultdict[int, Polynomial](Polynomial)
    for term, weight in polynomial.items():
        for x in term:
            terms_with[x][term - {x}] = weight

    def step_of(output: int) -> Polynomial:
        """What the bit adds, while the outputs that are not yet known are 0."""
        return Polynomial({term: weight for term, weight in terms_with[output].items() if term <= known})

    while left := [y for y in outputs if y not in known]:
        output = max(left, key=lambda y: _bounds(step_of(y))[1])
        least_step, most_step = _bounds(step := step_of(output))
        if most_step <= 0:
            break
        subtrahend = _summed(aig, step, most_step.bit_length())
        difference, fits = _subtracted(aig, rest, subtrahend)
        most = min(most, max(most_step - 1, most - max(least_step, 0)))
        rest = [aig.choose(fits, new, old) for new, old in zip(difference, rest, strict=False)]
        del rest[most.bit_length() :]
        move[positive(output)] = signed_like(fits, output)
        known.add(output)
    return dict(zip(move, problem.under(list(move), move), strict=True))


def _bounds(polynomial: Polynomial) -> tuple[int, int]:
    constant = polynomial[frozenset()]
    weights = [weight for term, weight in polynomial.items() if term]
    return constant + sum(min(w, 0) for w in weights), constant + sum(max(w, 0) for w in weights)


def _summed(aig: Aig, polynomial: Polynomial, width: int) -> Word:
    """Its value modulo 2 to the `width`, by full adders on each column of bits."""
    columns, constant = defaultdict[int, list[int]](list), 0
    for term, weight in polynomial.items():
        if not term or weight < 0:  # -w x is -w + w (not x)
            constant += weight
        for position in members(abs(weight)) if term else ():
            columns[position].append(negated(aig.all(sorted(term)), weight < 0))
    for position in members(constant % (1 << width)):
        columns[position].append(TRUE)
    for position in range(width):
        column = columns[position]
        while len(column) > 1:
            total, carry = _full_adder(aig, column.pop(0), column.pop(0), column.pop(0) if column else FALSE)
            column.append(total)
            columns[position + 1].append(carry)
    return [columns[position][0] if columns[position] else FALSE for position in range(width)]


def _subtracted(aig: Aig, minuend: Word, subtrahend: Word) -> tuple[Word, int]:
    """The difference, and whether it is at least 0."""
    difference, carry = [], TRUE
    for one, other in zip_longest(minuend, subtrahend, fillvalue=FALSE):
        total, carry = _full_adder(aig, one, negated(other), carry)
        difference.append(total)
    return difference, carry


def _full_adder(aig: Aig, one: int, other: int, carry: int) -> tuple[int, int]:
    """In seven gates."""

    def half_adder(left: int, right: int) -> tuple[int, int]:
        both = aig.conjoin(left, right)
        return aig.conjoin(aig.disjoin(left, right), negated(both)), both

    half, first_carry = half_adder(one, other)
    total, second_carry = half_adder(half, carry)
    return total, aig.disjoin(first_carry, second_carry)
