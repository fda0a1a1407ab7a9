"""Linear algebra over GF(2). A sum is a number with a bit for each of its terms."""

import heapq
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations

from resqu._core._native import Aig
from resqu.literals import FALSE


def reduced(sums: Iterable[int]) -> list[int]:
    """Gauss and Jordan's elimination. The highest term of each result occurs in no other."""
    rows: dict[int, int] = {}
    for row in sums:
        for pivot, other in rows.items():
            row ^= other if row >> pivot & 1 else 0
        if row:
            pivot = row.bit_length() - 1
            rows = {key: other ^ row if other >> pivot & 1 else other for key, other in rows.items()}
            rows[pivot] = row
    return list(rows.values())


def built(aig: Aig, terms: Sequence[int], sums: Sequence[int]) -> list[int]:
    """A literal for each sum. The pair of terms that most sums have becomes one, again and again (Paar)."""
    terms = list(terms)
    users = [sum((row >> term & 1) << i for i, row in enumerate(sums)) for term in range(len(terms))]

    def entry(one: int, other: int) -> tuple[int, int, int]:
        return -(users[one] & users[other]).bit_count(), one, other

    pairs = sorted(entry(*pair) for pair in combinations([t for t, used in enumerate(users) if used], 2))
    while pairs and pairs[0][0] <= -2:
        _, one, other = promised = heapq.heappop(pairs)
        if entry(one, other) != promised:  # some of its sums have been served since
            heapq.heappush(pairs, entry(one, other))
            continue
        shared = users[one] & users[other]
        users[one] ^= shared
        users[other] ^= shared
        terms.append(aig.parity(terms[one], terms[other]))
        users.append(shared)
        for term in range(len(terms) - 1):
            if (users[term] & shared).bit_count() > 1:
                heapq.heappush(pairs, entry(term, len(terms) - 1))
    return [
        reduce(aig.parity, (x for x, used in zip(terms, users, strict=True) if used >> i & 1), FALSE)
        for i in range(len(sums))
    ]
