"""A matrix of gates: an and-inverter graph, the wide gates that it spells out, and its clauses."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from resqu._core import _native
from resqu.formula.clauses import Clauses
from resqu.system.errors import LimitError


class Gates(NamedTuple):
    """Numbered as a `Circuit` is, with the prefix's variables as the inputs. No operand is a constant."""

    inputs: int
    packed: bytes
    root: int


class WideGate(NamedTuple):
    kind: Literal["and", "xor", "ite"]
    operands: Sequence[int]


def wide_gates(gates: Gates) -> dict[int, WideGate]:
    """By their even literals, readers first. A gate with one reader is merged into it where it can be."""
    return {gate: WideGate(kind, operands) for gate, kind, operands in _native.wide_gates(*gates)}


def encode_gates(gates: Gates, variables: Sequence[int], top: int) -> tuple[range, Clauses]:
    """Helper variables above `top`, and clauses that they can satisfy exactly where the matrix holds."""
    try:
        helpers, clauses = _native.encode_gates(variables, gates.packed, gates.root, top)
    except _native.Fault as fault:
        raise LimitError(fault.args[1]) from None
    return range(top + 1, top + 1 + helpers), Clauses(clauses)
