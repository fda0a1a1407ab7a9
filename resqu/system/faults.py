"""Turns the core's `Fault` into the package's errors, with the file and the line or byte."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from resqu._core._native import Fault
from resqu.system.errors import InputError, LimitError, ProofError
from resqu.system.input import Input

_UNREADABLE, _WRONG_PROOF, TOO_LARGE = 0, 1, 2


@contextmanager
def translated(source: Input, *, binary: bool = False, remedies: Mapping[str, str] = {}) -> Iterator[None]:
    """A block whose faults lie in `source`. `remedies` maps a cause to a sentence to append."""
    try:
        yield
    except Fault as fault:
        kind, message, offset, step, cause = fault.args
        problem = message = f"{source.place(offset, binary=binary)}: {message}"
        if cause in remedies:
            message = f"{message.removesuffix('.')}. {remedies[cause]}"
        if kind == _UNREADABLE:
            raise InputError(message) from None
        if kind == _WRONG_PROOF:
            error = ProofError(message, step or None)
            error.problem = problem
            raise error from None
        raise LimitError(message) from None
