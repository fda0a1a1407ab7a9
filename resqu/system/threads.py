"""What makes a fork safe in a program with threads. The child gets their locks, but not the threads."""

import _thread
import importlib
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, Generic, TypeVar

from resqu.system.errors import ToolError

T = TypeVar("T")

_FRONT_ENDS = ("resqu.__main__", "resqu.cli", "resqu.batch", "resqu.experiment", "resqu.ozziks")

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


@cache
def prepare_fork() -> None:
    """Loads all that a child may need. It could never import what another thread was importing."""
    import pkgutil
    import tempfile

    tempfile.gettempdir()  # its first call holds a lock
    modules = pkgutil.walk_packages(sys.modules["resqu"].__path__, "resqu.")
    for name in (*(module.name for module in modules), "dd.cudd", "dd.autoref", "pysat.card"):
        if not name.startswith(_FRONT_ENDS):
            with suppress(ImportError, ToolError):  # an extra that is not installed
                importlib.import_module(name)


def forget_other_threads() -> None:
    """In the child: the streams get new locks."""
    for name, descriptor in (("stdout", 1), ("stderr", 2)):
        if (stream := getattr(sys, name)) and stream is getattr(sys, f"__{name}__"):
            fresh = os.fdopen(descriptor, "w", 1, stream.encoding, stream.errors, closefd=False)
            setattr(sys, name, fresh)
