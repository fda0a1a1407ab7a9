"""A strategy as a forest of BDDs.

To make one, compute a pair of functions for each of the winner's variables and call `certificate_of`:

    manager = Manager(prefix.universals)
    x = manager.literal(1)
    certificate = certificate_of(manager, prefix, True, {2: (x, ~x), 3: (x, manager.false)})

The certificate is plain data: it keeps no manager alive, and it can be pickled.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from resqu.bdd.forest import Forest
from resqu.bdd.manager import Manager, Pair, growing
from resqu.circuit import moves
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit
from resqu.formula.names import NO_NAMES, Names
from resqu.formula.prefix import Prefix
from resqu.system.errors import CertificateError, InputError
from resqu.system.frozen import Frozen, FrozenDict, changed
from resqu.system.threads import cached

T = TypeVar("T")


class BddCertificate(Frozen):
    """For each variable in `outputs`, two BDDs over `inputs`: where it is true, and where it is false.

    Where neither holds, the variable is a don't-care: either value wins, and no other function changes
    with the choice. `skolem` is True for the existential player's strategy and False for the universal
    player's. `partial` marks a selection from a whole strategy. `prefix` is that of the formula, or None
    for a certificate from a QBM file, which does not record it.
    """

    def __init__(
        self,
        forest: Forest,
        outputs: Iterable[int],
        skolem: bool,
        *,
        prefix: Prefix | None = None,
        partial: bool = False,
        formula_path: str | None = None,
        names: Names = NO_NAMES,
    ) -> None:
        """Private. The forest has two roots for each output, and its order lists all inputs."""
        self.outputs = tuple(outputs)
        self.skolem = skolem
        self.prefix = prefix
        self.partial = partial
        self.names = names
        """Maps variables to their names, as the formula's does."""
        self._forest = forest
        self._roots = FrozenDict(pairs_of(self.outputs, forest.roots))
        self._formula_path = formula_path  # what a QBM file names, as seen from the working directory

    @property
    def inputs(self) -> tuple[int, ...]:
        """The opponent's variables, in the order of the BDDs."""
        return self._forest.order

    @property
    def named_inputs(self) -> list[str]:
        return self.names.listed(self.inputs)

    @property
    def named_outputs(self) -> list[str]:
        return self.names.listed(self.outputs)

    @property
    def nodes(self) -> int:
        """The number of nodes in the forest, the sink included."""
        return len(self._forest.nodes) + 1

    def evaluate(self, play: moves.Play) -> dict[Any, bool]:
        """The strategy's answer to the opponent's moves, given as a mapping or as literals.

        Don't-cares get the value that they have in `to_circuit`. If the play is unfinished, the answer
        holds the variables that it decides. A play in names gets its answer in names.
        """
        return moves.answered(play, self.names, self._roots, self._reply)

    def _reply(self, moves: dict[int, bool]) -> dict[int, bool]:
        values = (self._completed.value(root, moves) for root in self._completed.roots)
        return {v: value for v, value in zip(self.outputs, values, strict=True) if value is not None}

    def select(self, variables: Iterable[int | str]) -> BddCertificate:
        """The functions of these numbers, names and buses alone."""
        chosen = set(self.names.chosen(variables))
        if missing := chosen - self._roots.keys():
            raise InputError(
                f"the strategy has no function for variable {self.names.shown().spelled(min(missing))}"
            )
        kept = [variable for variable in self.outputs if variable in chosen]
        return with_forest(self, self._forest.pruned(root for v in kept for root in self._roots[v]), kept)

    def to_circuit(self) -> Circuit:
        """One multiplexer for each node, with the don't-cares chosen so that few nodes remain."""
        ranks = {v: rank for rank, v in enumerate(self.prefix.variables)} if self.prefix else {}
        builder = CircuitBuilder(sorted(self.inputs, key=lambda variable: ranks.get(variable, variable)))
        roots = self._completed.multiplexers(builder.aig, builder.inputs)
        functions = dict(zip(self.outputs, roots, strict=True))
        return changed(builder.finish(functions, self.skolem, partial=self.partial), names=self.names)

    @cached
    def _completed(self) -> Forest:
        """One total function for each output."""
        if self._is_total:
            return self._forest.pruned(self._forest.roots[::2])
        manager = Manager(reordering=False)
        with growing("choosing values for the don't-cares"):
            pairs = load_consistent(self, manager).values()
            return manager.dump(manager.restrict(true, true | false) for true, false in pairs)

    @property
    def _is_total(self) -> bool:
        return all(true == -false for true, false in self._roots.values())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BddCertificate) and self._value() == other._value()

    def __hash__(self) -> int:
        return hash(self._value())

    def _value(self) -> tuple[object, ...]:
        return self._forest, self.outputs, self.skolem, self.partial

    def __repr__(self) -> str:
        kind = "Skolem" if self.skolem else "Herbrand"
        return f"<BddCertificate: {len(self.outputs)} {kind} functions, {self.nodes} nodes>"


Certificate: TypeAlias = Circuit | BddCertificate


def form_of(certificate: Certificate) -> str:
    return "circuit" if isinstance(certificate, Circuit) else "bdd"


def as_circuit(certificate: Certificate) -> Circuit:
    """For one that is known to be a circuit."""
    assert isinstance(certificate, Circuit)
    return certificate


def as_bdds(certificate: Certificate) -> BddCertificate:
    assert isinstance(certificate, BddCertificate)
    return certificate


def certificate_of(
    manager: Manager, prefix: Prefix, skolem: bool, functions: Mapping[int, Pair], *, partial: bool = False
) -> BddCertificate:
    """The certificate of `functions`, which read only the opponent's variables, in the manager's order.

    Unless it is `partial`, a variable of the winner that has no pair is a don't-care everywhere. For a
    small forest, drop all other functions and call `manager.reorder()` first.
    """
    own, other = prefix.sides(skolem)
    outputs = [variable for variable in own if variable in functions or not partial]
    free = (manager.false, manager.false)
    forest = manager.dump(function for variable in outputs for function in functions.get(variable, free))
    if strangers := set(forest.support).difference(other):
        raise CertificateError(f"a function reads variable {min(strangers)}, which is not the opponent's")
    return BddCertificate(forest.among(other), outputs, skolem, prefix=prefix, partial=partial)


def forest_of(certificate: BddCertificate) -> Forest:
    return certificate._forest


def roots_of(certificate: BddCertificate) -> dict[int, tuple[int, int]]:
    """For each output, the arcs of where it is true and where false."""
    return certificate._roots


def named_formula(certificate: BddCertificate) -> str | None:
    """The path that its QBM file gives for the formula."""
    return certificate._formula_path


def with_forest(certificate: BddCertificate, forest: Forest, outputs: Sequence[int]) -> BddCertificate:
    """The same strategy, or part of it, in another forest."""
    partial = certificate.partial or len(outputs) < len(certificate.outputs)
    return BddCertificate(
        forest,
        outputs,
        certificate.skolem,
        prefix=certificate.prefix,
        partial=partial,
        formula_path=certificate._formula_path,
        names=certificate.names,
    )


def load_pairs(certificate: BddCertificate, manager: Manager) -> dict[int, Pair]:
    """The inverse of `certificate_of`."""
    return pairs_of(certificate.outputs, manager.load(certificate._forest))


def load_consistent(certificate: BddCertificate, manager: Manager) -> dict[int, Pair]:
    pairs = load_pairs(certificate, manager)
    for variable, (true, false) in pairs.items():
        if (both := true & false) != manager.false:
            moves = " ".join(str(v if value else -v) for v, value in sorted(manager.pick(both).items()))
            where = f"after the moves {moves}" if moves else "in every scenario"
            raise CertificateError(f"inconsistent: variable {variable} is both true and false {where}")
    return pairs


def check_consistency(certificate: BddCertificate) -> None:
    """Raises `CertificateError` if some scenario makes a variable both true and false."""
    if not certificate._is_total:
        with growing("checking the certificate's consistency"):
            load_consistent(certificate, Manager(reordering=False))


def pairs_of(variables: Iterable[int], roots: Sequence[T]) -> dict[int, tuple[T, T]]:
    """Deals out `roots` two to a variable."""
    return dict(zip(variables, zip(roots[::2], roots[1::2], strict=True), strict=True))
