"""Immutable values that are made by keyword. Importing `dataclasses` would add a third to a small run."""

from collections.abc import Callable
from typing import Any, NoReturn, TypeVar, dataclass_transform

from resqu.system.deferred import dataclasses, inspect


class _OfTwin:
    """What `dataclasses` and `inspect` ask of a class, taken from a dataclass with the same fields."""

    def __init__(self, read: Callable[[type], object]) -> None:
        self._read = read

    def __get__(self, _record: object, kind: type) -> Any:
        fields = [
            (name, hint, _field(getattr(kind, name, dataclasses.MISSING)))
            for name, hint in kind.__annotations__.items()
        ]
        return self._read(dataclasses.make_dataclass(kind.__name__, fields, kw_only=True))


def _field(default: object) -> Any:
    if isinstance(default, dict):
        return dataclasses.field(default_factory=default.copy)
    return dataclasses.field(default=default)


@dataclass_transform(kw_only_default=True, frozen_default=True)
class Record:
    """A subclass lists its fields as annotations, with their defaults."""

    __dataclass_fields__ = _OfTwin(lambda twin: vars(twin)["__dataclass_fields__"])
    __signature__ = _OfTwin(lambda twin: inspect.signature(twin))
    _uncompared: tuple[str, ...] = ()

    def __init__(self, **fields: Any) -> None:
        kind = type(self)
        values = {name: getattr(kind, name) for name in kind.__annotations__ if hasattr(kind, name)} | fields
        if wrong := values.keys() ^ kind.__annotations__.keys():
            raise TypeError(f"{kind.__name__} got no {min(wrong)!r}, or has no such field")
        vars(self).update((name, values[name]) for name in kind.__annotations__)

    def __setattr__(self, name: str, _value: object) -> NoReturn:
        raise AttributeError(f"the {name} of a {type(self).__name__} cannot be changed")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other._compared() == self._compared()

    def __hash__(self) -> int:
        return hash(self._compared())

    def _compared(self) -> tuple[object, ...]:
        return tuple(value for name, value in vars(self).items() if name not in self._uncompared)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{k}={value!r}' for k, value in vars(self).items())})"


R = TypeVar("R", bound=Record)


def replaced(record: R, **changes: Any) -> R:
    """A copy with other values in some fields."""
    return type(record)(**vars(record) | changes)
