"""The canonical miter, as the auditor makes it from the files. Evidence for it is what the auditor wants."""

import io
from array import array
from contextlib import suppress
from itertools import chain

from resqu import audit
from resqu._core._native import Aig
from resqu.circuit.circuit import Circuit
from resqu.formats.ports import read_aiger
from resqu.formats.writers import FORMULA_WRITERS
from resqu.formula.formula import Formula, matrix_in
from resqu.literals import first_literals, input_literals, negated
from resqu.system.errors import InputError, printable
from resqu.system.input import Input
from resqu.validation.canonical import Parts, copied
from resqu.validation.claims import Obligation
from resqu.validation.structure import require_structure

_REMEDY = "Evidence is for a circuit as 'resqu convert' writes it in AIGER, without --names"


class Unauditable(InputError):
    """The auditor refuses the circuit, or takes its ports for other variables than resqu does."""

    def __str__(self) -> str:
        return f"resqu-audit would not take this circuit ({printable(str(self.args[0]))}). {_REMEDY}."


class CanonicalMiter:
    """For an obligation whose circuit the AIGER file holds. Literals are numbered as in `Circuit`."""

    def __init__(self, obligation: Obligation, aiger: Input) -> None:
        formula, self.skolem = obligation.formula, require_structure(obligation)
        if obligation.premise:
            assert obligation.premise == formula, "the canonical miter has no other premise"
            if not set(obligation.certificate.outputs).issuperset(formula.prefix.existentials):
                raise InputError(
                    "evidence for functions that win where possible needs a function for every output"
                )
        of_file = _as_in_file(formula)
        self.is_of_file = of_file is not None
        """Otherwise it is for the formula as `encode` writes it."""
        try:
            matrix = of_file or _as_encoded(formula)
            strategy = audit.strategy_in(aiger.name, audit.read_aiger(aiger.name, aiger.data[:]), matrix)
            miter = audit.miter_of(matrix, strategy, obligation.premise is not None)
        except (audit.BadFile, audit.NotShown) as error:
            raise Unauditable(error) from None

        self.variables = input_literals(formula.prefix.variables)
        self.matrix_gates, self.matrix_root = _packed(matrix.matrix), _literal(matrix.root)
        self.circuit = _circuit_of(strategy, formula)
        """Its gates are those of the file, and so may read later ones."""
        ours = read_aiger(aiger, formula.names)
        if (self.circuit.inputs, self.circuit.outputs) != (ours.inputs, ours.outputs):
            raise Unauditable(f"{aiger.name}: a port's symbol can be read in two ways")
        if strategy.skolem != self.skolem:
            raise Unauditable(f"{aiger.name}: it does not say whose strategy it is")
        premise = None if miter.premise is None else _literal(miter.premise)
        self.parts: Parts = len(self.variables), _packed(miter.graph), _literal(miter.lost), premise


def _as_in_file(formula: Formula) -> audit.Formula | None:
    """None if the auditor does not read the file, or finds another formula in it."""
    with suppress(audit.BadFile):
        if formula.path is not None:
            found = audit.read_formula(formula.name, b"".join(audit.lines_of(formula.path)))
        elif formula.file is not None:
            found = audit.read_formula(formula.name, formula.file.data[:])
        else:
            return None
        prefix = formula.prefix
        if list(found.prefix.values()) == list(map(prefix.is_existential, prefix.variables)):
            aig, inputs = Aig(len(found.prefix)), first_literals(len(found.prefix))
            roots = copied(aig, _packed(found.matrix), inputs, [_literal(found.root)])
            return found if roots == [matrix_in(formula, aig, inputs)] else None
    return None


def _as_encoded(formula: Formula) -> audit.Formula:
    FORMULA_WRITERS["qaiger" if formula.has_gates else "qdimacs"](file := io.BytesIO(), formula)
    return audit.read_formula(formula.name, file.getvalue())


def _circuit_of(strategy: audit.Strategy, formula: Formula) -> Circuit:
    variables = dict(enumerate(formula.prefix.variables, 2))
    roots = {variables[own]: _literal(root) for own, root in strategy.functions.items()}
    return Circuit(
        map(variables.__getitem__, strategy.inputs), _packed(strategy.graph), roots, strategy.skolem
    )


def _literal(of_auditor: int) -> int:
    return negated(2 * abs(of_auditor) - 2, of_auditor < 0)


def _packed(graph: audit.Graph) -> bytes:
    literals = [0, *range(0, 2 * (graph.first_gate + len(graph.gates) - 1), 2)]
    literals += map(negated, literals[:0:-1])  # so that a negative index finds the negation
    return array("I", map(literals.__getitem__, chain.from_iterable(graph.gates))).tobytes()
