"""Writes a valid clause proof of any size, in which the empty clause depends on every step.

One clause runs through the whole proof. It holds a window on a ring of existentials, and each step moves
the window on by one. Now and then a step brings in the inner universal, which the next one reduces, and
the outer universal: always positive, or with merges in alternating signs, so that its phase nests ever
deeper.
"""

_RING, _WINDOW, _PERIOD = 48, 24, 8
_OUTER, _ANCHOR, _INNER, _GUARD = range(_RING + 1, _RING + 5)


def write_trace(file, size, *, merges):
    """Writes about `size` bytes of ASCII QRP, and returns the number of steps."""
    moves = [_move(position, merges) for position in range(_RING)]
    start = [*_window(0), _OUTER, _ANCHOR]
    units = [[-variable] for variable in (*range(1, _WINDOW + 1), _ANCHOR, _GUARD)]
    leaves = [*moves, *units, start]
    ids = {tuple(leaf): step for step, leaf in enumerate(leaves, 1)}
    file.write(f"p qrp {_GUARD} {len(leaves)}\ne {_words(range(1, _RING + 1))}\n".encode())
    file.write(f"a {_OUTER} 0\ne {_ANCHOR} 0\na {_INNER} 0\ne {_GUARD} 0\n".encode())
    file.writelines(f"{step} {_words(leaf)} 0\n".encode() for leaf, step in ids.items())

    lasting = [_OUTER, -_OUTER, _ANCHOR] if merges else [_OUTER, _ANCHOR]
    lap = []  # pairs of a resolvent and the leaf that it is resolved with
    for position, move in enumerate(moves):
        clause = [*_window(position + 1), *lasting]
        if _GUARD in move:
            lap += [([*clause, *move[-2:]], move), (clause, [-_GUARD])]
        else:
            lap.append((clause, move))
    ending = [([*range(gone + 1, _WINDOW + 1), *lasting], [-gone]) for gone in range(1, _WINDOW + 1)]
    ending.append(([], [-_ANCHOR]))

    last = len(leaves)
    template = _template(lap, ids)
    while file.tell() < size or last == len(leaves):
        last = _write_chain(file, template, len(lap), last)
    last = _write_chain(file, _template(ending, ids), len(ending), last)
    file.write(b"r UNSAT\n")
    return last


def _window(position):
    return sorted((position + offset) % _RING + 1 for offset in range(_WINDOW))


def _move(position, merges):
    """The input clause that swaps the window's first variable for the one after its last."""
    clause = [-(position + 1), (position + _WINDOW) % _RING + 1]
    if position % _PERIOD:
        return clause
    sign = 1 if position // _PERIOD % 2 else -1
    return [*clause, sign * _OUTER if merges else _OUTER, sign * _INNER, _GUARD]


def _template(chain, ids):
    """The lines of the steps, with gaps for each one's id and that of the step before."""
    return "".join(f"%d {_words(clause)} %d {ids[tuple(leaf)]} 0\n" for clause, leaf in chain).encode()


def _write_chain(file, template, steps, last):
    numbers = [0] * (2 * steps)
    numbers[::2], numbers[1::2] = range(last + 1, last + steps + 1), range(last, last + steps)
    file.write(template % tuple(numbers))
    return last + steps


def _words(numbers):
    return " ".join(map(str, (*numbers, 0)))
