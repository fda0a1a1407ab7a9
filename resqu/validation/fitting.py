"""Gives a certificate what its formula knows about it: names, the player, and the numbers in use."""

from collections.abc import Sequence
from typing import overload

from resqu.bdd.certificate import Certificate
from resqu.circuit import spelling
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.formula.names import Names
from resqu.system.errors import InputError
from resqu.system.frozen import FrozenDict, changed


@overload
def fitted(certificate: Circuit, formula: Formula | None) -> Circuit: ...
@overload
def fitted(certificate: Certificate, formula: Formula | None) -> Certificate: ...
def fitted(certificate: Certificate, formula: Formula | None) -> Certificate:
    if formula is None:
        return certificate
    names = formula.names or certificate.names
    if not isinstance(certificate, Circuit):
        return changed(certificate, names=names)
    inputs, outputs = _renumbered(certificate, formula.names)
    skolem = certificate.skolem
    if skolem is None:
        prefix = formula.prefix
        players = {prefix.is_existential(v) for v in outputs if v in prefix}
        players |= {not prefix.is_existential(v) for v in inputs if v in prefix}
        skolem = players.pop() if len(players) == 1 else None
    return changed(
        certificate,
        inputs=tuple(inputs),
        roots=FrozenDict(zip(outputs, certificate.roots.values(), strict=True)),
        skolem=skolem,
        max_variable=max(certificate.max_variable, formula.max_variable, *inputs, *outputs),
        names=names,
    )


def _renumbered(circuit: Circuit, names: Names) -> tuple[Sequence[int], Sequence[int]]:
    """Ports that go by name get the numbers that the formula has for those names."""
    if not (names and circuit.names.by_default) or circuit.names == names:
        return circuit.inputs, circuit.outputs
    labels = list(map(circuit.names.label, (*circuit.inputs, *circuit.outputs)))
    numbers = spelling.variables_of(labels, names) or list(map(names.variable, labels))
    if len(set(numbers)) < len(numbers):
        raise InputError("two ports of the circuit stand for the same variable")
    return numbers[: len(circuit.inputs)], numbers[len(circuit.inputs) :]
