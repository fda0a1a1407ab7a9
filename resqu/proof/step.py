"""The steps of a proof, as Python sees them."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from resqu.formula.prefix import Prefix
from resqu.proof.trace import ASCII, Outline
from resqu.system.errors import InputError
from resqu.system.input import Input


class Step(NamedTuple):
    """A clause or cube as the trace prints it, with the ids of the steps that it comes from."""

    id: int
    literals: tuple[int, ...]
    antecedents: tuple[int, ...]


def outline_of(
    prefix: Prefix, answer: bool, steps: Iterable[tuple[int, Iterable[int], Iterable[int]]]
) -> Outline:
    """A caller's steps as a trace for the core to read."""
    listed = list(steps)
    ids = [step[0] for step in listed]
    rising = all(earlier < later for earlier, later in pairwise(ids))
    numbers = {id_: id_ if rising else number for number, id_ in enumerate(ids, 1)}
    if len(numbers) < len(ids):
        raise InputError("two steps have the same id")
    lines = []
    for id_, literals, antecedents in listed:
        cited = list(antecedents)
        if missing := [antecedent for antecedent in cited if antecedent not in numbers]:
            raise InputError(f"step {id_} cites step {missing[0]}, which is not among the steps")
        own = [numbers[id_], *literals]
        if wrong := [word for word in own if type(word) is not int or word == 0]:
            raise InputError(f"step {id_!r}: ids and literals are non-zero integers, not {wrong[0]!r}")
        lines.append(" ".join(map(str, [*own, 0, *map(numbers.__getitem__, cited), 0])) + "\n")
    text = "".join(lines).encode()
    return Outline(Input("<steps>", text), ASCII, 0, len(text), prefix, bool(answer))
