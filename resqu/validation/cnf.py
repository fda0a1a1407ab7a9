"""The miter as clauses, in which every gate of the circuit stands as it is. This is what others can check."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import BinaryIO

from resqu._core import _native
from resqu._core._native import RupChecker
from resqu.bdd.certificate import as_circuit
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formula.formula import Formula, clauses_of, matrix_in, with_gates
from resqu.literals import FALSE, input_literals, negated
from resqu.system.errors import LimitError
from resqu.validation.claims import Obligation
from resqu.validation.route import Refutation, Route, keeping_routes
from resqu.validation.seal import SEAL
from resqu.validation.structure import report_on, require_structure
from resqu.validation.verdict import Verdict


class CnfMiter:
    """Its models are the plays that the circuit loses. A variable without a function is free in it.

    With `witnesses`, a formula of gates is taken as its encoding in clauses. They are functions for the
    helper variables, and need no trust: any values that satisfy the encoding show that the matrix holds.
    """

    def __init__(self, obligation: Obligation, witnesses: Circuit | None = None) -> None:
        self.obligation = obligation
        self.skolem = skolem = require_structure(obligation)
        formula, circuit = obligation.formula, as_circuit(obligation.certificate)
        if obligation.premise:
            formula = _under_premise(formula, obligation.premise, circuit)
        if formula.has_gates and witnesses is not None:
            formula, circuit = formula.encoding, _with_witnesses(formula, circuit, witnesses, skolem)
        elif formula.has_gates:
            formula, circuit = _with_matrix(formula, circuit)
        self._variables = formula.prefix.variables
        ports = {*circuit.inputs, *circuit.outputs}
        free = [variable for variable in self._variables if variable not in ports]
        roots, clauses = list(circuit.roots.values()), clauses_of(formula).packed
        try:
            self._cnf = _native.Miter(
                packed_gates(circuit), circuit.inputs, circuit.outputs, roots, free, skolem, clauses
            )
        except _native.Fault as fault:
            raise LimitError(fault.args[1]) from None

    def is_refuted_by(self, propose: Callable[[RupChecker], object], lrat: BinaryIO | None = None) -> bool:
        """The gates that `propose` defines stay in the CNF. With `lrat`, they must be there already."""
        checker = RupChecker(self._cnf, lrat.write if lrat else None, keeping_routes.get())
        propose(checker)
        self._steps = checker.steps()
        return checker.finish()

    def refutation(self) -> Refutation:
        """The last one that was checked, while routes are kept."""
        return Refutation(self._cnf.gates(), self._steps, is_along_proof=True)

    def clauses(self) -> Iterator[list[int]]:
        for start in range(0, len(self._cnf), 1 << 16):
            yield from self._cnf.clauses(start, start + (1 << 16))

    def write(self, file: BinaryIO) -> None:
        """As DIMACS, with a comment for each variable of the formula that gives its literal."""
        kind = "Skolem" if self.skolem else "Herbrand"
        lines = [f"c The miter of {kind} functions: unsatisfiable exactly if they win. Variable 1 is false."]
        lines += (f"c variable {v} is {self._cnf.literal_of(v)}" for v in self._variables)
        lines.append(f"p cnf {self._cnf.variables} {len(self._cnf)}\n")
        file.write("\n".join(lines).encode())
        self._cnf.write(file.write)


def by_refutation(miter: CnfMiter, propose: Callable[[RupChecker], object]) -> Verdict | None:
    """`propose` feeds lemmas to the checker of the miter. None unless they refute it."""
    obligation = miter.obligation
    if not miter.is_refuted_by(propose):
        return None
    has_route = keeping_routes.get() and not obligation.formula.has_gates
    route = Route(obligation, refutation=miter.refutation()) if has_route else None
    return Verdict(SEAL, obligation, report_on(obligation, "proof", miter.skolem), route)


def _under_premise(specification: Formula, premise: Formula, circuit: Circuit) -> Formula:
    """The opponent also picks outputs, and the functions need to win only if those satisfy the premise."""
    outputs, inputs = specification.prefix.sides(True)
    first = max((0, *specification.prefix.variables, *circuit.inputs, *circuit.outputs)) + 1
    others = range(first, first + len(outputs))
    aig = _native.Aig(len(inputs) + 2 * len(outputs))
    nodes = input_literals((*inputs, *others, *outputs))
    own = matrix_in(specification, aig, [nodes[v] for v in (*inputs, *outputs)])
    other = matrix_in(premise, aig, [nodes[v] for v in (*inputs, *others)])
    return with_gates([("a", (*inputs, *others)), ("e", outputs)], aig, aig.disjoin(own, negated(other)))


def _with_witnesses(formula: Formula, circuit: Circuit, witnesses: Circuit, skolem: bool) -> Circuit:
    """Against Herbrand functions the helper variables are the opponent's, and stay free."""
    own, other = formula.encoding.prefix.sides(skolem)
    builder, functions = CircuitBuilder(other), dict[int, int]()
    for source, is_helper in ((circuit, False), (witnesses, True)):
        outputs = [v for v in own if v in source.roots and (v not in formula.prefix) == is_helper]
        inputs = dict.fromkeys(source.inputs, FALSE) | builder.inputs  # the functions read no others
        roots = builder.graft(source, inputs, [source.roots[variable] for variable in outputs])
        functions.update(zip(outputs, roots, strict=True))
    return builder.finish(functions, skolem)


def _with_matrix(formula: Formula, circuit: Circuit) -> tuple[Formula, Circuit]:
    """The same game in one unit clause: the circuit gets the formula's gates as one more function."""
    variables = formula.prefix.variables
    builder = CircuitBuilder(
        dict.fromkeys(v for v in (*circuit.inputs, *variables) if v not in circuit.roots)
    )
    roots = builder.graft(circuit, builder.inputs, list(circuit.roots.values()))
    functions = dict(zip(circuit.outputs, roots, strict=True))
    literals = builder.inputs | functions
    matrix = next(variable for variable in count(1) if variable not in literals)
    functions[matrix] = matrix_in(formula, builder.aig, [literals[v] for v in variables])
    return Formula([*formula.prefix.blocks, ("e", [matrix])], [[matrix]]), builder.finish(functions, None)
