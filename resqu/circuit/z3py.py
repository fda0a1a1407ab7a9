"""A circuit's functions as z3's terms."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from resqu.formula.buses import grouped
from resqu.formula.names import Names
from resqu.formula.z3py import concatenated
from resqu.formula.z3terms import z3


def to_z3(
    inputs: Sequence[int], gates: Iterable[tuple[int, int, int]], roots: Mapping[int, int], names: Names
) -> dict[str, Any]:
    buses = {name: bus for name, bus in names.buses.items() if not bus.is_scalar}
    bits = {
        label: z3.Extract(index, index, z3.BitVec(bus.name, bus.width)) == 1
        for bus in buses.values()
        for index, label in enumerate(bus.labels)
    }
    terms = [z3.BoolVal(False), z3.BoolVal(True)]  # by literal
    for label in map(names.label, inputs):
        term = bits[label] if label in bits else z3.Bool(label)
        terms += (term, z3.Not(term))
    for _, left, right in gates:
        term = z3.And(terms[left], terms[right])
        terms += (term, z3.Not(term))
    functions = {names.label(variable): terms[root] for variable, root in roots.items()}
    one, zero = z3.BitVecVal(1, 1), z3.BitVecVal(0, 1)
    words = {}
    for word in grouped(functions, buses):
        if isinstance(word, str):
            words[word] = functions[word]
        else:
            words[word.name] = concatenated([z3.If(functions[label], one, zero) for label in word.labels])
    return words
