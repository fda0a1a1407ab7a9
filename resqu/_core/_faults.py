"""Turns the core's `Fault` into the package's errors, with the file and the line or byte."""

from __future__ import annotations

from resqu._core._native import Fault
from resqu._errors import InputError, LimitError, ProofError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping

    from resqu.system._input import Input

_UNREADABLE, _WRONG_PROOF = 0, 1


class translated:
    """A `with` block whose faults lie in `source`. `remedies` maps a cause to a sentence to append."""

    def __init__(self, source: Input, *, binary: bool = False, remedies: Mapping[str, str] = {}) -> None:
        self._source = source
        self._binary = binary
        self._remedies = remedies

    def __enter__(self) -> None:
        pass

    def __exit__(self, _kind: object, fault: BaseException | None, _traceback: object) -> None:
        if not isinstance(fault, Fault):
            return
        kind, message, offset, step, cause = fault.args
        problem = message = f"{self._source.place(offset, binary=self._binary)}: {message}"
        if cause in self._remedies:
            message = f"{message.removesuffix('.')}. {self._remedies[cause]}"
        if kind == _UNREADABLE:
            raise InputError(message) from None
        if kind == _WRONG_PROOF:
            error = ProofError(message, step or None)
            error._problem = problem
            raise error from None
        raise LimitError(message) from None
