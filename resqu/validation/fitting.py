"""Gives a certificate what its formula knows about it: names, the player, and the numbers in use."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, overload

from resqu.bdd.certificate import Certificate, forest_of, with_forest
from resqu.circuit.circuit import Circuit, packed_gates, with_functions
from resqu.formula.formula import Formula
from resqu.formula.names import Names
from resqu.system.deferred import deferred
from resqu.system.errors import InputError

if TYPE_CHECKING:
    from resqu.circuit import spelling
else:
    (spelling,) = deferred("resqu.circuit", "spelling")


@overload
def fitted(certificate: Circuit, formula: Formula | None) -> Circuit: ...
@overload
def fitted(certificate: Certificate, formula: Formula | None) -> Certificate: ...
def fitted(certificate: Certificate, formula: Formula | None) -> Certificate:
    if formula is None:
        return certificate
    names = formula.names or certificate.names
    if not isinstance(certificate, Circuit):
        renamed = with_forest(certificate, forest_of(certificate), certificate.outputs)
        renamed.names = names
        return renamed
    inputs, outputs = _renumbered(certificate, formula.names)
    skolem = certificate.skolem
    if skolem is None:
        prefix = formula.prefix
        players = {prefix.is_existential(v) for v in outputs if v in prefix}
        players |= {not prefix.is_existential(v) for v in inputs if v in prefix}
        skolem = players.pop() if len(players) == 1 else None
    roots = dict(zip(outputs, certificate.roots.values(), strict=True))
    top = max(certificate.max_variable, formula.max_variable)
    return Circuit(
        inputs, packed_gates(certificate), roots, skolem, partial=certificate.partial, top=top, names=names
    )


def marked(circuit: Circuit, skolem: bool) -> Circuit:
    """The circuit as that player's."""
    result = with_functions(circuit, packed_gates(circuit), circuit.roots.values())
    result.skolem = skolem
    return result


def _renumbered(circuit: Circuit, names: Names) -> tuple[Sequence[int], Sequence[int]]:
    """Ports that go by name get the numbers that the formula has for those names."""
    if not (names and circuit.names.by_default) or circuit.names == names:
        return circuit.inputs, circuit.outputs
    labels = list(map(circuit.names.label, (*circuit.inputs, *circuit.outputs)))
    numbers = spelling.variables_of(labels, names) or list(map(names.variable, labels))
    if len(set(numbers)) < len(numbers):
        raise InputError("two ports of the circuit stand for the same variable")
    return numbers[: len(circuit.inputs)], numbers[len(circuit.inputs) :]
