"""Scalable families of formulas from proof complexity. docs/experiments.md says what each separates.

But for `qshifter`, they are QBFFam's formulas up to the names of variables, repeated clauses included.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import permutations, product
from typing import NamedTuple

from resqu.formula.formula import Formula
from resqu.system.errors import InputError


def _ranges(*lengths: int) -> list[range]:
    """Groups of variables with these lengths, numbered from 1."""
    groups, first = [], 1
    for length in lengths:
        groups.append(range(first, first + length))
        first += length
    return groups


def _negated(literals: Sequence[int]) -> list[int]:
    return [-literal for literal in literals]


def kbkf(t: int, *, copies: int = 1) -> Formula:
    """Kleine Büning, Karpinski and Flögel. KBKF_QU has two `copies` of each universal variable."""
    stride = 2 + copies
    _, finals = _ranges(stride * t, t)
    prefix: list[tuple[str, list[int]]] = []
    chain, guards = [[-1, -2]], []
    for i, final in enumerate(finals):
        d, e, *xs = range(stride * i + 1, stride * (i + 1) + 1)
        prefix += [("e", [d, e]), ("a", xs)]
        following = _negated([d + stride, e + stride] if i + 1 < t else finals)
        chain += [[d, *xs, *following], [e, *_negated(xs), *following]]
        guards += [[*xs, final], [*_negated(xs), final]]
    return Formula([*prefix, ("e", finals)], chain + guards)


def kbkf_ld(t: int) -> Formula:
    """Each clause of KBKF also gets the negation of every final variable that follows its own."""
    plain = kbkf(t)
    finals = plain.prefix.blocks[-1][1]
    clauses = []
    for clause in plain.clauses:
        last = max(map(abs, clause))
        clauses.append([*clause, *(-final for final in finals if final > last)])
    return Formula(plain.prefix, clauses)


def kbkf_true(t: int, *, early: bool = False) -> Formula:
    """The negation of KBKF. A new variable for each clause says that this one is false.

    The new variables are innermost, or `early`: each right after the last variable of its clause.
    """
    plain = kbkf(t)
    variables, selectors = _ranges(4 * t, len(plain.clauses))
    following: dict[int, list[int]] = {variable: [] for variable in variables}
    clauses = []
    for selector, clause in zip(selectors, plain.clauses, strict=True):
        following[max(map(abs, clause)) if early else variables[-1]].append(selector)
        clauses += [[-selector, -literal] for literal in clause]
    prefix = []
    for quantifier, block in plain.prefix.blocks:
        for variable in block:
            prefix += [("a" if quantifier == "e" else "e", [variable]), ("e", following[variable])]
    return Formula(prefix, [*clauses, list(selectors)])


def parity(n: int, *, copies: int = 1, is_split: bool = False) -> Formula:
    """The universal variable must answer with the parity of n existential ones.

    LQ_PARITY `is_split`: each clause of the sum comes once with either sign of the universal variable.
    QU_PARITY also has two `copies` of that variable.
    """
    xs, universals, sums = _ranges(n, copies, n - 1)
    sides = [list(universals), _negated(universals)]
    clauses, total = [], xs[0]
    for x, new in zip(xs[1:], sums, strict=True):
        xor = [[-total, -x, -new], [-total, x, new], [total, -x, new], [total, x, -new]]
        clauses += [clause + side for side in sides for clause in xor] if is_split else xor
        total = new
    clauses += [[*sides[0], total], [*sides[1], -total]]
    return Formula([("e", xs), ("a", universals), ("e", sums)], clauses)


def parity_true(n: int) -> Formula:
    """The clauses of `parity`, in which now the existential player answers with the parity."""
    xs, others = _ranges(n, n)
    return Formula([("a", xs), ("e", others)], parity(n).clauses)


def equality(n: int) -> Formula:
    """n universal variables must copy n existential ones."""
    xs, us, ts = _ranges(n, n, n)
    clauses = [[s * x, s * u, -t] for x, u, t in zip(xs, us, ts, strict=True) for s in (1, -1)]
    return Formula([("e", xs), ("a", us), ("e", ts)], [*clauses, list(ts)])


def squared_equality(n: int) -> Formula:
    """Two games of `equality`, with a variable t for each pair of a position in one and one in the other."""
    xs, ys, us, vs, ts = _ranges(n, n, n, n, n * n)
    clauses = []
    for t, (i, j) in zip(ts, product(range(n), repeat=2), strict=True):
        clauses += [[r * xs[i], s * ys[j], r * us[i], s * vs[j], t] for r, s in product((1, -1), repeat=2)]
    return Formula([("e", [*xs, *ys]), ("a", [*us, *vs]), ("e", ts)], [*clauses, _negated(ts)])


def blocked_equality(n: int) -> Formula:
    """`equality` behind a switch, with clauses of different lengths that destroy its symmetries."""
    xs, us, ts, blockers, (switch, last) = _ranges(n, n, n, 3 * n, 2)
    clauses = [[*clause, -switch, last] for clause in equality(n).clauses]
    blocking = [[*blockers[:variable], variable] for variable in (*xs, *us, *ts)]
    prefix = [("e", [switch, *blockers, *xs]), ("a", us), ("e", ts), ("a", [last])]
    return Formula(prefix, [*clauses, [switch], *blocking])


def completion(n: int) -> Formula:
    """In a square of bits, either each row has a 0 or each column has a 1."""
    cells, (z,), rows, columns = _ranges(n * n, 1, n, n)
    clauses = []
    for cell, (row, column) in zip(cells, product(rows, columns), strict=True):
        clauses += [[cell, z, row], [-cell, -z, column]]
    prefix = [("e", cells), ("a", [z]), ("e", [*rows, *columns])]
    return Formula(prefix, [*clauses, _negated(rows), _negated(columns)])


def _pigeonhole(xs: range, holes: int) -> list[list[int]]:
    """Each pigeon has `holes` of the `xs` in a row. It sits in some hole, and no two share one."""
    seated = [list(xs[first : first + holes]) for first in range(0, len(xs), holes)]
    return seated + [[-x, -y] for hole in range(holes) for x, y in permutations(xs[hole::holes], 2)]


def trapdoor(n: int) -> Formula:
    """Propagation leads a solver into the pigeonhole formula, past a short refutation."""
    xs, ys, (w, u, t) = _ranges(n * (n + 1), n * (n + 1), 3)
    clauses = _pigeonhole(xs, n)
    for x, y in zip(xs, ys, strict=True):
        clauses += [[-x, y, u], [x, -y, u], [y, w, t], [-y, w, t], [y, -w, t], [y, w, -t]]
    return Formula([("e", ys), ("a", [w]), ("e", [t, *xs]), ("a", [u])], clauses)


def lonsing(n: int) -> Formula:
    """The pigeonhole formula in the first block hides a refutation of two clauses in the last."""
    xs, (a, b, c, d, u, v) = _ranges(n * (n + 1), 6)
    clauses = [*_pigeonhole(xs, n), [a, u, c], [a, b, *xs], [b, v, d], [u, c], [u, -c]]
    return Formula([("e", [a, b, *xs]), ("a", [u, v]), ("e", [c, d])], clauses)


def qshifter(n: int) -> Formula:
    """Pan's barrel shifter: true; the 2^n outputs are the inputs rotated by an n-bit amount."""
    width = 2**n
    inputs, outputs = range(n + 1, n + width + 1), range(n + width + 1, n + 2 * width + 1)
    clauses = []
    for shift in range(width):
        other_amount = [bit + 1 if shift >> bit & 1 else -(bit + 1) for bit in range(n)]
        for i, source in enumerate(inputs):
            target = outputs[(i + shift) % width]
            clauses += [[*other_amount, source, -target], [*other_amount, -source, target]]
    return Formula([("a", range(1, n + width + 1)), ("e", outputs)], clauses)


class Family(NamedTuple):
    member: Callable[[int], Formula]
    largest: int
    """The size at which it has some tens of millions of literals."""


FAMILIES = {
    "kbkf": Family(kbkf, 10**6),
    "kbkf_ld": Family(kbkf_ld, 2000),
    "kbkf_qu": Family(partial(kbkf, copies=2), 10**6),
    "kbkftrue": Family(kbkf_true, 500_000),
    "kbkfqre": Family(partial(kbkf_true, early=True), 500_000),
    "parity": Family(parity, 10**6),
    "lq_parity": Family(partial(parity, is_split=True), 500_000),
    "qu_parity": Family(partial(parity, copies=2, is_split=True), 500_000),
    "paritytrue": Family(parity_true, 10**6),
    "eq": Family(equality, 10**6),
    "equality": Family(equality, 10**6),
    "eq2": Family(squared_equality, 1000),
    "beq": Family(blocked_equality, 2000),
    "cr": Family(completion, 1000),
    "trap": Family(trapdoor, 200),
    "lonsing": Family(lonsing, 200),
    "qshifter": Family(qshifter, 10),
}


def check_member(family: str, size: int) -> None:
    if family.lower() not in FAMILIES:
        raise InputError(f"there is no family {family!r}; choose from {', '.join(FAMILIES)}")
    largest = FAMILIES[family.lower()].largest
    if not 1 <= size <= largest:
        raise InputError(f"the size of {family} is a number from 1 to {largest}, not {size}")


def generate(family: str, size: int) -> Formula:
    """A member of one of QBFFam's 15 families, such as ``kbkf`` or ``lq_parity``, or of ``qshifter``."""
    check_member(family, size)
    return FAMILIES[family.lower()].member(size)
