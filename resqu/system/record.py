"""The base of the public classes that a small run loads: a frozen dataclass, without the import.

Importing `dataclasses` would take a small run beyond five times Python's own start. Use it everywhere else.
"""

from typing import Any, dataclass_transform

from resqu.system.frozen import Frozen


class _AsDataclass:
    """What `dataclasses` and `inspect` ask of a class, taken from a dataclass with the same fields."""

    def __set_name__(self, _owner: type, name: str) -> None:
        self._name = name

    def __get__(self, _record: object, kind: type) -> Any:
        import dataclasses
        import inspect

        def field(default: Any) -> Any:
            if isinstance(default, dict):
                return dataclasses.field(default_factory=type(default))
            return dataclasses.field(default=default)

        hints = kind.__annotations__
        fields = [(name, hints[name], field(getattr(kind, name, dataclasses.MISSING))) for name in hints]
        twin = dataclasses.make_dataclass(kind.__name__, fields, kw_only=True)
        return inspect.signature(twin) if self._name == "__signature__" else getattr(twin, self._name)


@dataclass_transform(kw_only_default=True, frozen_default=True)
class Record(Frozen):
    """A subclass lists its fields as annotations, with their defaults."""

    __dataclass_fields__ = _AsDataclass()
    __signature__ = _AsDataclass()
    _uncompared: tuple[str, ...] = ()

    def __init__(self, **fields: Any) -> None:
        kind = type(self)
        values = {name: getattr(kind, name) for name in kind.__annotations__ if hasattr(kind, name)} | fields
        if wrong := values.keys() ^ kind.__annotations__.keys():
            raise TypeError(f"{kind.__name__} got no {min(wrong)!r}, or has no such field")
        vars(self).update((name, values[name]) for name in kind.__annotations__)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other._compared() == self._compared()

    def __hash__(self) -> int:
        return hash(self._compared())

    def _compared(self) -> tuple[object, ...]:
        return tuple(value for name, value in vars(self).items() if name not in self._uncompared)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{k}={value!r}' for k, value in vars(self).items())})"
