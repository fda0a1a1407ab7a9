"""Results that compare by value. The import of `dataclasses` would add a third to a small run."""

from typing import Any, TypeVar


class Record:
    """Its attributes are its value."""

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{k}={value!r}' for k, value in vars(self).items())})"


R = TypeVar("R", bound=Record)


def replaced(record: R, **changes: Any) -> R:
    copy = object.__new__(type(record))
    vars(copy).update(vars(record), **changes)
    return copy
