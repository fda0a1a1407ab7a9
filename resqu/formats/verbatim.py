"""The gates of a file just as they stand there, which is how the canonical miter has them.

The files have been through the ordinary readers, so they are well formed.
"""

import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from resqu._core._native import Aig, read_qcir
from resqu.circuit.circuit import Circuit
from resqu.circuit.spelling import split_level
from resqu.formats.ports import certificate_in
from resqu.formats.sniff import kind_of
from resqu.formats.symbols import AigerFile
from resqu.formula.formula import Formula, matrix_in
from resqu.formula.names import Names
from resqu.literals import FALSE, TRUE, first_literals, input_literals, negated
from resqu.system.input import Input

_QCIR_GATE = re.compile(rb"(?<![^\s)])([^\s(),;=]+)\s*=\s*(\w+)\s*\(([^)]*)\)")
_QCIR_OUTPUT = re.compile(rb"(?i)(?<![^\s)])output\s*\(([^)]*)\)")


class Matrix(NamedTuple):
    """Gates over the formula's variables, numbered as in `Circuit`. A gate may read a later one."""

    gates: bytes
    root: int
    is_of_file: bool = True
    """Otherwise it is that of the QAIGER file that `encode` writes."""


def verbatim_circuit(source: Input, names: Names) -> Circuit:
    """Of an AIGER file. Its gates may read later ones, so it is fit for the canonical miter alone."""
    file = AigerFile(source)
    file.gates, file.roots = _aiger_gates(file, first_literals(len(file.inputs)))
    return certificate_in(file, names)


def verbatim_matrix(formula: Formula) -> Matrix:
    variables = formula.prefix.variables
    if not formula.has_gates:
        gates, literals = _Gates(len(variables)), input_literals(variables)
        literals |= {-variable: negated(literal) for variable, literal in literals.items()}
        root = gates.all([gates.any([literals[x] for x in clause]) for clause in formula.clauses])
        return Matrix(gates.operands.tobytes(), root)
    if formula.file and (found := (_qcir if kind_of(formula.file) == "qcir" else _qaiger)(formula.file)):
        return found
    aig = Aig(len(variables))
    packed, (root,) = aig.cones([matrix_in(formula, aig, first_literals(len(variables)))])
    return Matrix(packed, root, is_of_file=False)


class _Gates:
    def __init__(self, inputs: int) -> None:
        self.operands, self._first = array("I"), 2 * (inputs + 1)

    def both(self, left: int, right: int) -> int:
        self.operands.extend((left, right))
        return self._first + len(self.operands) - 2

    def all(self, literals: Sequence[int]) -> int:
        return reduce(self.both, literals) if literals else TRUE

    def any(self, literals: Sequence[int]) -> int:
        return negated(self.all(list(map(negated, literals))))

    def choice(self, test: int, then: int, otherwise: int) -> int:
        return self.any([self.both(test, then), self.both(negated(test), otherwise)])


def _qcir(source: Input) -> Matrix | None:
    """None unless it is prenex, and defines each gate once and before its use."""
    literals = input_literals(names := read_qcir(source.data)[0].split(b" ")[:-1])
    gates, text = _Gates(len(names)), re.sub(rb"#.*", b"", source.data[:])

    def read(operands: bytes) -> list[int]:
        words = filter(None, b"".join(operands.split()).split(b","))
        return [negated(literals[word.removeprefix(b"-")], word[:1] == b"-") for word in words]

    kinds: dict[bytes, Callable[[list[int]], int]] = {
        b"and": gates.all,
        b"or": gates.any,
        b"xor": lambda x: gates.choice(x[0], negated(x[1]), x[1]),
        b"ite": lambda x: gates.choice(*x),
    }
    try:
        for name, kind, operands in _QCIR_GATE.findall(text):
            if name in literals:
                return None
            literals[name] = kinds[kind.lower()](read(operands))
        roots = [root for operands in _QCIR_OUTPUT.findall(text) for root in read(operands)]
    except KeyError:
        return None
    return Matrix(gates.operands.tobytes(), roots[0]) if len(roots) == 1 else None


def _qaiger(source: Input) -> Matrix | None:
    if (file := AigerFile(source)).latches:
        return None
    literals = input_literals(
        sorted(file.inputs, key=lambda port: (split_level(file.symbols[port]) or (0,))[0])
    )
    gates, (root,) = _aiger_gates(file, [literals[port] for port in file.inputs])
    return Matrix(gates, root)


def _aiger_gates(file: AigerFile, inputs: Sequence[int]) -> tuple[bytes, list[int]]:
    """With these literals for the inputs."""
    header, _, body = file.source.data[file.start :].partition(b"\n")
    count, first = int(header.split()[5]), 2 * (len(inputs) + 1)
    own = range(first, first + 2 * count, 2)
    if file.binary:
        defined: Sequence[int] = own
        operands = list(_binary_operands(body.split(b"\n", len(file.outputs))[-1], own))
    else:
        words = body.split(None, end := len(file.literals) + 3 * count)[len(file.literals) : end]
        operands = list(map(int, words))
        defined = operands[::3]
        del operands[::3]
    literals = dict(
        zip((FALSE, *file.literals[: len(inputs)], *defined), (FALSE, *inputs, *own), strict=True)
    )
    literals |= {negated(written): negated(literal) for written, literal in literals.items()}
    roots = [literals[written] for written in file.literals[len(inputs) :]]
    return array("I", map(literals.__getitem__, operands)).tobytes(), roots


def _binary_operands(data: bytes, gates: range) -> Iterator[int]:
    stream = iter(data)
    for literal in gates:
        for _ in range(2):
            shift = 0
            for byte in stream:
                literal -= (byte & 127) << shift
                if byte < 128:
                    break
                shift += 7
            yield literal
