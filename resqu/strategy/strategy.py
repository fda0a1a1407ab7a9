"""The one type that passes between the stages."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cached_property
from typing import Literal, TypeAlias, TypeVar

from resqu.bdd.certificate import BddCertificate
from resqu.bdd.convert import from_circuit, reordered
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formula.formula import Formula
from resqu.formula.names import NO_NAMES, Names
from resqu.formula.prefix import Prefix
from resqu.proof.proof import Proof
from resqu.strategy.lemmas import Lemmas
from resqu.strategy.rfao import Rfao
from resqu.strategy.verdict import Validation
from resqu.system.deferred import copy
from resqu.system.errors import InputError, ResquError

Certificate: TypeAlias = Circuit | BddCertificate
Form: TypeAlias = Literal["circuit", "bdd"]
C = TypeVar("C", Circuit, BddCertificate)


class Strategy:
    """One player's functions, with the evidence that came with them.

    Its source says how to make a `circuit`, a `bdd` certificate or both. Each is made on first use, and a
    form that the source does not give is converted from the other.
    """

    def __init__(
        self,
        formula: Formula | None,
        *,
        circuit: Callable[[], Circuit] | None = None,
        bdd: Callable[[], BddCertificate] | None = None,
        prefix: Callable[[], Prefix | None] = lambda: None,
    ) -> None:
        self.formula = formula
        self.names = formula.names if formula else NO_NAMES
        self._make_circuit, self._make_bdd, self._find_prefix = circuit, bdd, prefix
        self.form: Form = "bdd" if circuit is None else "circuit"
        """The form that it has by nature."""
        self.has_own_bdd = bdd is not None
        """Whether `bdd` comes from the source, with don't-cares, and so says more than `circuit`."""
        self.proof: Callable[[], Proof] | None = None
        """Reads the proof that the circuit came from."""
        self.arrays: Callable[[], Rfao | None] = lambda: None
        """Gives the RFAO arrays that the circuit was built from."""
        self.lemmas = Lemmas()
        self.solver = ""
        """The engine that found it."""
        self.validation: Validation | None = None
        """The verdict on `circuit`, if the process that made it has had it validated."""
        self.steps = 0
        """The inferences of the proof or log that it came from."""
        self.blame: Callable[[str, int | None], ResquError] | None = None
        """Gives the error that places a loss in the source, from the reason and the falsified clause."""

    @staticmethod
    def of(
        certificate: Certificate, formula: Formula | None = None, prefix: Prefix | None = None
    ) -> Strategy:
        if isinstance(certificate, Circuit):
            circuit = _renumbered(certificate, formula.names) if formula else certificate
            strategy = Strategy(formula, circuit=lambda: circuit, prefix=lambda: prefix)
        else:
            strategy = Strategy(formula, bdd=lambda: certificate, prefix=lambda: prefix or certificate.prefix)
        strategy.names = strategy.names or certificate.names
        return strategy

    @property
    def prefix(self) -> Prefix | None:
        return self.formula.prefix if self.formula else self._find_prefix()

    @property
    def certificate(self) -> Certificate:
        return self.in_form(self.form)

    def in_form(self, form: Form) -> Certificate:
        return self.circuit if form == "circuit" else self.bdd

    @cached_property
    def circuit(self) -> Circuit:
        return named(self._make_circuit() if self._make_circuit else self.bdd.to_circuit(), self.names)

    @cached_property
    def bdd(self) -> BddCertificate:
        if self._make_bdd:
            return named(self._make_bdd(), self.names)
        assert self.prefix is not None, "a circuit becomes BDDs only under a prefix"
        return named(from_circuit(self.circuit, self.prefix), self.names)

    def with_circuit(self, circuit: Circuit) -> Strategy:
        """Other functions for the same game. No evidence fits them."""
        return Strategy.of(named(circuit, self.names), self.formula, self.prefix)

    def select(self, variables: Collection[int] | None) -> Strategy:
        """The functions of `variables` alone, or all, as they are written."""

        def circuit() -> Circuit:
            whole = self if variables is None else Strategy.of(self.certificate.select(variables))
            return fitted(whole.circuit, self.formula, self.prefix)

        def bdd() -> BddCertificate:
            return self.bdd if variables is None else reordered(self.bdd.select(variables))

        part = Strategy(
            self.formula, circuit=circuit, bdd=bdd if self.has_own_bdd else None, prefix=lambda: self.prefix
        )
        part.form, part.names = self.form, self.names
        return part


def named(certificate: C, names: Names) -> C:
    if names and certificate.names is not names:
        certificate = copy.copy(certificate)
        certificate.names = names
    return certificate


def _renumbered(circuit: Circuit, names: Names) -> Circuit:
    """A circuit whose ports go by name, under the numbers that a formula has for those names."""
    if not (names and circuit.names.by_default) or circuit.names == names:
        return circuit
    numbers = {
        port: names.variable(circuit.names.label(port)) for port in (*circuit.inputs, *circuit.outputs)
    }
    if len(set(numbers.values())) < len(numbers):
        raise InputError("two ports of the circuit stand for the same variable")
    inputs, roots = (
        map(numbers.__getitem__, circuit.inputs),
        {numbers[v]: x for v, x in circuit.roots.items()},
    )
    return Circuit(inputs, packed_gates(circuit), roots, circuit.skolem, partial=circuit.partial, names=names)


def fitted(circuit: Circuit, formula: Formula | None, prefix: Prefix | None = None) -> Circuit:
    """The circuit with what a formula adds: its player, and the numbers that gates must stay above."""
    if (prefix := formula.prefix if formula else prefix) is None:
        return circuit
    skolem = circuit.skolem
    if skolem is None:
        players = {prefix.is_existential(v) for v in circuit.outputs if v in prefix}
        players |= {not prefix.is_existential(v) for v in circuit.inputs if v in prefix}
        skolem = players.pop() if len(players) == 1 else None
    top = max(circuit.max_variable, formula.max_variable if formula else max(prefix.variables, default=0))
    return Circuit(
        circuit.inputs,
        packed_gates(circuit),
        circuit.roots,
        skolem,
        partial=circuit.partial,
        top=top,
        names=circuit.names,
    )
