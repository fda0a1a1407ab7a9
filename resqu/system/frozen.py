"""Objects that cannot be changed, so that what was validated is what gets written."""

from typing import Any, NoReturn, TypeVar

K = TypeVar("K")
V = TypeVar("V")


class Frozen:
    """Each attribute can be set once, which the constructor does. `changed` makes copies that differ."""

    __slots__ = ()

    def __setattr__(self, name: str, value: object) -> None:
        if hasattr(self, name):
            self.__delattr__(name)
        object.__setattr__(self, name, value)

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"the {name} of a {type(self).__name__} cannot be changed")


class FrozenDict(dict[K, V]):
    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("this mapping cannot be changed; dict() gives a copy that can")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type, tuple[dict[K, V]]]:
        return FrozenDict, (dict(self),)


F = TypeVar("F", bound=Frozen)


def changed(original: F, **changes: object) -> F:
    """A copy with other values in some attributes."""
    copy = object.__new__(type(original))
    names: Any = original.__slots__ or vars(original)
    for name, value in ({name: getattr(original, name) for name in names} | changes).items():
        object.__setattr__(copy, name, value)
    return copy
