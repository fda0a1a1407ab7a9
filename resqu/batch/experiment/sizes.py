"""The sizes of an experiment, from text such as ``2,3,4..64x2``."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from resqu.system.errors import InputError

_MOST_SIZES = 1000
_ITEM = re.compile(r"([0-9]{1,18})(?:\.\.([0-9]{1,18})(?:([+x*])([0-9]{1,18}))?)?")


def sizes_of(sizes: str | Iterable[int]) -> list[int]:
    """In rising order, each once."""
    if isinstance(sizes, str):
        sizes = (size for item in sizes.split(",") for size in _expanded(item.strip()))
    listed = list(islice(sizes, _MOST_SIZES + 1))
    if len(listed) > _MOST_SIZES:
        raise InputError(f"that is more than {_MOST_SIZES} sizes; take steps, as in 10..500+10 or 4..4096x2")
    if not listed or not all(isinstance(size, int) for size in listed):
        raise InputError("the sizes are one or more whole numbers")
    return sorted(set(listed))


def _expanded(item: str) -> Iterator[int]:
    if not (found := _ITEM.fullmatch(item)):
        raise InputError(f"expected sizes such as 4..20, 4,8,12, 10..100+10 or 4..64x2, found {item!r}")
    size, last, step = int(found[1]), int(found[2] or found[1]), int(found[4] or 1)
    multiplies = found[3] in ("x", "*")
    if size > last:
        raise InputError(f"the range {item} is reversed; write the smaller size first")
    while size <= last:
        yield size
        following = size * step if multiplies else size + step
        if following <= size:
            raise InputError(f"the sizes {item} do not grow")
        size = following
