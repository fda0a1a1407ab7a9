"""The circuit that a matrix of clauses encodes. `_core/gates/recovery.hpp` says how it is found."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from resqu._core import _native
from resqu.formula.formula import Formula, clauses_of
from resqu.literals import input_literals, negated


class Definition(NamedTuple):
    """The existential player loses nothing by making `literal` true just where `function` is."""

    literal: int
    function: int
    is_unique: bool
    """Whether any other value falsifies a clause. If not, only a false literal under a true function does."""


class Recovered(NamedTuple):
    aig: _native.Aig
    """Its inputs are `prefix.variables`."""
    matrix: int
    """With the definitions put in."""
    definitions: list[Definition]
    """Each over the variables that have none."""


def violations(aig: _native.Aig, definitions: Iterable[Definition]) -> Iterator[int]:
    """Where an existential differs from its definition. Each of these falsifies a clause."""
    for literal, function, is_unique in definitions:
        yield aig.conjoin(function, negated(literal))
        if is_unique:
            yield aig.conjoin(negated(function), literal)


def recover_gates(formula: Formula, kept_blocks: int = 0) -> Recovered:
    """Encoders number gates after their operands, or list them so; the reading with more gates is taken.

    No variable of the outermost `kept_blocks` gets a definition.
    """
    written = [block for _, block in formula.prefix.blocks]
    numbered = [tuple(sorted(block)) for block in written]
    readings = [
        _recover(formula, blocks, kept_blocks)
        for blocks in ([written] if written == numbered else [written, numbered])
    ]
    return max(readings, key=lambda reading: len(reading.definitions))


def _recover(formula: Formula, blocks: list[tuple[int, ...]], kept_blocks: int) -> Recovered:
    prefix = formula.prefix
    aig = _native.Aig(len(prefix.variables))
    inputs = input_literals(prefix.variables)
    quantified = [
        (index >= kept_blocks and prefix.is_existential(block[0]), [inputs[v] for v in block])
        for index, block in enumerate(blocks)
    ]
    matrix, definitions = _native.recover_gates(aig, prefix.variables, quantified, clauses_of(formula).packed)
    return Recovered(aig, matrix, [Definition(*row) for row in definitions])
