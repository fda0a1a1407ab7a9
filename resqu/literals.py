"""The literals of an and-inverter graph, as in AIGER: twice a node's number, plus 1 if it is negated.

Node 0 is the constant false. The inputs follow, and then the gates, each after its operands.
"""

from collections.abc import Iterable, Sequence
from typing import TypeVar

K = TypeVar("K")

FALSE, TRUE = 0, 1


def negated(literal: int, condition: bool = True) -> int:
    """The negation of `literal` if `condition` holds, and else the literal itself."""
    return literal ^ condition


def is_negated(literal: int) -> bool:
    return literal & 1 == 1


def positive(literal: int) -> int:
    """The literal without its negation."""
    return literal & ~1


def node_of(literal: int) -> int:
    return literal >> 1


def signed_like(image: int, literal: int) -> int:
    """The image of `literal`, given the `image` of its node."""
    return image ^ (literal & 1)


def image_of(images: Sequence[int], literal: int) -> int:
    """The same, given the image of each node."""
    return images[literal >> 1] ^ (literal & 1)


def first_literals(count: int) -> range:
    """Those of a graph's first `count` inputs."""
    return range(2, 2 * count + 2, 2)


def input_literals(inputs: Iterable[K]) -> dict[K, int]:
    """The literal of each of a graph's inputs, which are given in order."""
    return {key: 2 * node for node, key in enumerate(inputs, 1)}
