"""The miter as a graph: a certificate and the matrix in one AIG, in which equal gates fall together."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from resqu._core._native import Aig, graft_with_cut_points
from resqu.bdd.certificate import forest_of, pairs_of
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formula.formula import matrix_in
from resqu.literals import FALSE, TRUE, first_literals, input_literals, negated
from resqu.validation.claims import Obligation
from resqu.validation.proposals import Lemmas


class Loss(NamedTuple):
    play: dict[int, bool]
    """The values of all the formula's variables."""
    better: dict[int, bool]
    """The values of the outputs that satisfy the premise, if there is one."""


class Miter:
    """The certificate loses just in the plays in which `lost`, `premise` and all `definitions` hold.

    The graph has an input for each variable of the formula, in order, and with a premise one more for
    each output, which the premise reads.
    A variable of the winner keeps its input if it has no function, so any value of it must win.
    """

    def __init__(self, obligation: Obligation, skolem: bool, cut_points: Collection[int] = ()) -> None:
        formula, certificate, premise = obligation
        variables = formula.prefix.variables
        outputs = formula.prefix.existentials if premise else ()
        self.aig = aig = Aig(len(variables) + len(outputs))
        inputs = input_literals(variables)
        self.definitions: dict[int, int] = {}
        """For the input of each cut point, the literal that it stands for."""
        if isinstance(certificate, Circuit):
            functions = self._graft(certificate, inputs, cut_points)
        else:
            pairs = pairs_of(certificate.outputs, forest_of(certificate).multiplexers(aig, inputs))
            functions = {  # a don't-care takes the value of its variable's input
                v: aig.choose(inputs[v], negated(false), true)
                for v, (true, false) in pairs.items()
                if v in inputs
            }
        self.played = {variable: functions.get(variable, own) for variable, own in inputs.items()}
        self.lost = negated(matrix_in(formula, aig, list(self.played.values())), skolem)
        self._others = dict(zip(outputs, first_literals(aig.inputs)[len(variables) :], strict=True))
        self.unbound = list((inputs | self._others).values())
        """For each variable, the input that stands for it where no function does."""
        self._read_by_lemmas = self.played | self._others
        self.premise = matrix_in(premise, aig, list(self._read_by_lemmas.values())) if premise else TRUE

    @property
    def parts(self) -> tuple[int, bytes, int, int]:
        """As the core takes a miter that has no cut points."""
        return self.aig.inputs, self.aig.gate_bytes(), self.lost, self.premise

    def literals_of(self, lemmas: Lemmas) -> list[int]:
        read = [self._read_by_lemmas.get(variable, FALSE) for variable in lemmas.variables]
        return self.aig.graft(lemmas.gates, read, lemmas.literals)

    def loss(self, values: Sequence[bool]) -> Loss:
        """The play in which the graph's inputs have these values."""
        constants = [TRUE if value else FALSE for value in values]

        def evaluated(literals: dict[int, int]) -> dict[int, bool]:
            results = Aig(0).graft(self.aig.gate_bytes(), constants, list(literals.values()))
            return {variable: result == TRUE for variable, result in zip(literals, results, strict=True)}

        return Loss(evaluated(self.played), evaluated(self._others))

    def _graft(self, circuit: Circuit, inputs: dict[int, int], cut_points: Collection[int]) -> dict[int, int]:
        gates, roots = packed_gates(circuit), list(circuit.roots.values())
        read = [inputs.get(variable, FALSE) for variable in circuit.inputs]  # no function reads the others
        if cut_points:
            free = [inputs.get(v, FALSE) if v in cut_points else FALSE for v in circuit.outputs]
            roots, definitions = graft_with_cut_points(self.aig, gates, read, roots, free)
            self.definitions.update(definitions)
        else:
            roots = self.aig.graft(gates, read, roots)
        return dict(zip(circuit.outputs, roots, strict=True))
