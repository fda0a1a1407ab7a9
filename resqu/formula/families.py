"""The scalable formula families of the papers."""

from collections.abc import Callable

from resqu.formula.formula import Formula
from resqu.system.errors import InputError


def kbkf(t: int) -> Formula:
    """Kleine Büning, Karpinski and Flögel: false; exponential for Q-resolution, easy for long-distance."""
    finals = range(3 * t + 1, 4 * t + 1)
    prefix: list[tuple[str, list[int]]] = []
    chain, guards = [[-1, -2]], []
    for i, final in enumerate(finals):
        d, e, x = 3 * i + 1, 3 * i + 2, 3 * i + 3
        prefix += [("e", [d, e]), ("a", [x])]
        following = [-(d + 3), -(e + 3)] if i + 1 < t else [-f for f in finals]
        chain += [[d, x, *following], [e, -x, *following]]
        guards += [[x, final], [-x, final]]
    return Formula([*prefix, ("e", finals)], chain + guards)


def parity(n: int) -> Formula:
    """False: the one universal must answer with the parity of n existentials."""
    universal = n + 1
    sums = range(n + 2, 2 * n + 1)
    clauses, total = [], 1
    for x, new in enumerate(sums, 2):
        clauses += [[-total, -x, -new], [-total, x, new], [total, -x, new], [total, x, -new]]
        total = new
    clauses += [[universal, total], [-universal, -total]]
    return Formula([("e", range(1, n + 1)), ("a", [universal]), ("e", sums)], clauses)


def equality(n: int) -> Formula:
    """False: n universals must copy n existentials."""
    xs, us, ts = (range(k * n + 1, (k + 1) * n + 1) for k in range(3))
    clauses = [[s * x, s * u, -t] for x, u, t in zip(xs, us, ts, strict=True) for s in (1, -1)]
    return Formula([("e", xs), ("a", us), ("e", ts)], [*clauses, list(ts)])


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


FAMILIES: dict[str, tuple[Callable[[int], Formula], int]] = {
    "kbkf": (kbkf, 10**6),
    "parity": (parity, 10**6),
    "equality": (equality, 10**6),
    "qshifter": (qshifter, 10),
}
"""Each family's generator and largest size."""


def generate(family: str, size: int) -> Formula:
    """A member of ``kbkf``, ``parity``, ``equality`` or ``qshifter``."""
    if family.lower() not in FAMILIES:
        raise InputError(f"there is no family {family!r}; choose from {', '.join(FAMILIES)}")
    generator, largest = FAMILIES[family.lower()]
    if not 1 <= size <= largest:
        raise InputError(f"the size of {family} is a number from 1 to {largest}, not {size}")
    return generator(size)
