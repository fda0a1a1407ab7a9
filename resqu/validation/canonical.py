"""The canonical miter, which docs/evidence.md defines, and the verdict by evidence that refutes it."""

from array import array
from collections.abc import Sequence

from resqu._core._native import LratChecker
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formats.ports import read_aiger
from resqu.formats.verbatim import verbatim_circuit, verbatim_matrix
from resqu.literals import FALSE, input_literals, negated
from resqu.system.errors import InputError, InternalError
from resqu.system.faults import translated
from resqu.system.input import Input
from resqu.system.progress import progress
from resqu.validation.claims import Obligation
from resqu.validation.conversion import follows
from resqu.validation.seal import SEAL
from resqu.validation.structure import report_on, require_structure
from resqu.validation.verdict import Verdict

_PIECE = 1 << 20


class CanonicalMiter:
    """For an obligation whose circuit the AIGER file holds. Literals are numbered as in `Circuit`."""

    def __init__(self, obligation: Obligation, aiger: Input) -> None:
        formula, self.skolem = obligation.formula, require_structure(obligation)
        known = [variable for variable in obligation.certificate.outputs if variable in formula.prefix]
        self.circuit: Circuit = verbatim_circuit(aiger, formula.names)
        read = read_aiger(aiger, formula.names)
        has_further_functions = sum(variable in formula.prefix for variable in read.outputs) > len(known)
        if has_further_functions or not follows(read, obligation.certificate, known):
            raise InternalError("the file for the evidence holds another circuit")
        if obligation.premise and len(known) < len(formula.prefix.existentials):
            raise InputError(
                "evidence for functions that win where possible needs a function for every output"
            )
        self.matrix = verbatim_matrix(formula)
        self.variables = input_literals(formula.prefix.variables)
        self._gates = array("I")

        inputs = [self.variables.get(variable, FALSE) for variable in self.circuit.inputs]
        roots = self._copy(packed_gates(self.circuit), inputs, list(self.circuit.roots.values()))
        played = self.variables | dict(zip(self.circuit.outputs, roots, strict=True))
        self.lost = negated(self._copy_matrix([played[variable] for variable in self.variables]), self.skolem)
        self.premise = None
        if obligation.premise:
            assert obligation.premise == formula, "the canonical miter has no other premise"
            self.premise = self._copy_matrix(list(self.variables.values()))

    @property
    def parts(self) -> tuple[int, bytes, int, int | None]:
        """As the core takes it."""
        return len(self.variables), self._gates.tobytes(), self.lost, self.premise

    def _copy_matrix(self, inputs: Sequence[int]) -> int:
        return self._copy(self.matrix.gates, inputs, [self.matrix.root])[0]

    def _copy(self, gates: bytes, inputs: Sequence[int], roots: Sequence[int]) -> list[int]:
        operands, first = memoryview(gates).cast("I"), 2 * (len(self.variables) + 1) + len(self._gates)
        literals = [literal for x in (FALSE, *inputs) for literal in (x, negated(x))]
        literals += range(first, first + len(operands))
        self._gates.extend(map(literals.__getitem__, operands))
        return [literals[root] for root in roots]


def by_evidence(obligation: Obligation, aiger: Input, evidence: Input) -> Verdict:
    """Raises `ProofError`, with the line, unless the evidence refutes the miter."""
    miter = CanonicalMiter(obligation, aiger)
    checker = LratChecker(*miter.parts)
    with translated(evidence):
        for start in range(0, len(evidence.data), _PIECE):
            progress("checking the evidence", start, len(evidence.data))
            checker.read(evidence.data[start : start + _PIECE])
        checker.finish()
    return Verdict(SEAL, obligation, report_on(obligation, "evidence", miter.skolem))
