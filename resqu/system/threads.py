"""What makes a fork safe in a program with threads. The child gets their locks, but not the threads."""

import _thread
import importlib
import os
import sys
import time
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from resqu.system.deferred import tempfile

T = TypeVar("T")

_PATIENCE_SECONDS = 2.0

spawning = _thread.allocate_lock()
"""Held while the pipes of a new process are open at both ends, so that no other child of ours gets them."""


class cached(Generic[T]):
    """`functools.cached_property`, without the lock that it has before Python 3.12."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: object, _owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value: T = vars(instance).setdefault(self._compute.__name__, self._compute(instance))
        return value


def is_main_thread() -> bool:
    threading = sys.modules.get("threading")
    return threading is None or threading.main_thread().ident == _thread.get_ident()


def has_other_threads() -> bool:
    return len(sys._current_frames()) > 1


def prepare_fork() -> None:
    """Gives other threads a moment to finish their imports, which the child may need."""
    tempfile.gettempdir()  # its first call holds a lock
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while _imported_by_others() and time.monotonic() < deadline:
        time.sleep(0.002)


def forget_other_threads() -> None:
    """In the child: what they were importing is imported afresh, and the streams get new locks."""
    for unfinished in _imported_by_others():
        del _import_locks()[unfinished]
        for name in [name for name in sys.modules if f"{name}.".startswith(f"{unfinished}.")]:
            del sys.modules[name]
    for name, descriptor in (("stdout", 1), ("stderr", 2)):
        if (stream := getattr(sys, name)) and stream is getattr(sys, f"__{name}__"):
            fresh = os.fdopen(descriptor, "w", 1, stream.encoding, stream.errors, closefd=False)
            setattr(sys, name, fresh)


def _import_locks() -> dict[str, Callable[[], Any]]:
    """A weak reference to the lock of each module that is being imported. Python has no public way."""
    return getattr(getattr(importlib, "_bootstrap", None), "_module_locks", {})


def _imported_by_others() -> list[str]:
    owners = {name: getattr(lock(), "owner", None) for name, lock in _import_locks().copy().items()}
    return [name for name, owner in owners.items() if owner not in (None, _thread.get_ident())]
