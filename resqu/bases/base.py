"""The literal base of Stéphan and Da Mota's paper, with its guards as BDDs."""

from __future__ import annotations

from collections.abc import Iterator

from resqu.bases.builder import CertificateBuilder
from resqu.bases.elimination import Elimination
from resqu.bases.guards import Guards, compose, disjoin, guard_of, obeyed
from resqu.bases.orders import manager_for
from resqu.bdd.certificate import (
    BddCertificate,
    Certificate,
    check_consistency,
    forest_of,
    pairs_of,
    roots_of,
)
from resqu.bdd.convert import from_circuit
from resqu.bdd.forest import FIRST_NODE, ONE, ZERO, Forest
from resqu.bdd.manager import Manager
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.formula.names import NO_NAMES, Play
from resqu.formula.prefix import Prefix
from resqu.system.errors import CertificateError, InputError
from resqu.system.frozen import changed
from resqu.system.work import finish
from resqu.validation.structure import require_fit


class LiteralBase:
    """A prefix, and two guards for each variable: after which moves it may be true, and after which false.

    A play gives the first variables of the prefix their values, as literals. In an optimal base, such as
    `compile_base` makes, the guards allow just the moves after which the existential player still wins.
    """

    def __init__(self, prefix: Prefix, forest: Forest, *, optimal: bool = False) -> None:
        """Private. The forest has the roots P and N for each variable; `optimal` says that this is known."""
        self.prefix = prefix
        self.names = NO_NAMES
        """Maps variables to their names, as the formula's does."""
        self._forest = forest
        self._roots = pairs_of(prefix.variables, forest.roots)
        self._known_optimal = optimal

    @classmethod
    def from_certificate(cls, certificate: Certificate, prefix: Prefix | None = None) -> LiteralBase:
        """The base that allows the moves of a Skolem strategy, and both values for its don't-cares.

        A circuit, or a certificate from a QBM file, needs the formula's `prefix`.
        """
        prefix = prefix or (None if isinstance(certificate, Circuit) else certificate.prefix)
        if prefix is None:
            raise InputError("the certificate does not record its prefix; give the formula's")
        require_fit(certificate, prefix)
        certificate = from_circuit(certificate, prefix) if isinstance(certificate, Circuit) else certificate
        if not certificate.skolem or certificate.partial:
            raise InputError("a literal base needs a whole strategy of the existential player")
        check_consistency(certificate)
        pairs = (roots_of(certificate).get(variable, (ZERO, ZERO)) for variable in prefix.variables)
        roots = (root for true, false in pairs for root in (-false, -true))
        return cls(prefix, forest_of(certificate).pruned(roots))

    @property
    def nodes(self) -> int:
        """The number of BDD nodes in all guards, the sink included."""
        return len(self._forest.nodes) + 1

    def winning_moves(self, play: Play = ()) -> tuple[int | None, tuple[int, ...]]:
        """The next variable, or None after the last, and its literals after which the existential wins.

        There are none if `play` has lost already. This follows one path through each guard.
        """
        values = self._values(play)
        variable = next((v for v in self.prefix.variables if v not in values), None)
        if variable is None or self._first_loss(values) is not None:
            return variable, ()
        return variable, tuple(literal for literal in (variable, -variable) if self._allows(literal, values))

    def losing_move(self, play: Play) -> int | None:
        """The move of `play` with which the existential player lost, if there is one."""
        return self._first_loss(self._values(play))

    def to_certificate(self) -> BddCertificate:
        """A strategy that obeys the guards. Raises `CertificateError` if there is none."""
        manager, guards = load_guards(self)
        variables = self.prefix.variables
        elimination = Elimination(manager, self.prefix, variables[::-1])
        for variable in variables:
            elimination.add(obeyed(manager, guards, variable))
        if not finish(elimination.run(), "eliminating"):
            raise CertificateError("no strategy obeys the guards: the base's interpretation is false")
        certificate = strategy_of(base_of(manager, self.prefix, elimination.guards), True)
        return changed(certificate, names=self.names)

    def interpretation(self) -> Formula:
        """The QBF that says that every move obeys its guard.

        To keep its CNF linear in size, each BDD node defines a new innermost existential.
        """
        top = max(self.prefix.variables, default=0)

        def clause(arc: int, *literals: int) -> Iterator[tuple[int, ...]]:
            """`literals` or the function of `arc`, unless that is always true."""
            if arc != ONE:
                number = top + abs(arc) - ONE
                yield literals if arc == ZERO else (*literals, number if arc > 0 else -number)

        clauses: list[tuple[int, ...]] = []
        for variable, (positive, negative) in self._roots.items():
            clauses += (*clause(positive, -variable), *clause(negative, variable))
        nodes = range(top + FIRST_NODE - ONE, top + self.nodes)
        for node, (variable, then, otherwise) in zip(nodes, self._forest.nodes, strict=True):
            for sign in (1, -1):
                clauses += clause(sign * then, -sign * node, -variable)
                clauses += clause(sign * otherwise, -sign * node, variable)
        return Formula([*self.prefix.blocks, ("e", nodes)], clauses)

    def is_optimal(self) -> bool:
        """Whether every move that the guards allow leaves a winning position of the interpretation.

        That is so if no play that obeys them is stuck: it always leaves the existential player a move,
        and the universal player both.
        """
        manager, guards = load_guards(self)
        reachable = manager.true
        for rank, variable in enumerate(self.prefix.variables):
            positive, negative = guards[variable]
            goes_on = positive | negative if self.prefix.is_existential(variable) else positive & negative
            if rank > 0 and not reachable <= goes_on:
                return False
            reachable &= obeyed(manager, guards, variable)
        return True

    def compose(self, variable: int, otherwise: LiteralBase) -> LiteralBase:
        """This base where a new outermost universal `variable` is true, and `otherwise` where it is false.

        This is the operator ∘ of Stéphan and Da Mota.
        """
        prefix = Prefix([("a", [variable]), *self.prefix.blocks])
        manager = Manager([variable], reordering=False)
        guards = compose(manager, variable, *self._load_both(otherwise, manager))
        return base_of(manager, prefix, guards)

    def disjoin(self, other: LiteralBase) -> LiteralBase:
        """The base whose interpretation's matrix is the disjunction of those of the two: the operator ⊕."""
        manager = manager_for(self.prefix.variables)
        guards = disjoin(manager, self.prefix.variables, *self._load_both(other, manager))
        return base_of(manager, self.prefix, guards)

    def _load_both(self, other: LiteralBase, manager: Manager) -> tuple[Guards, Guards]:
        if other.prefix != self.prefix:
            raise InputError("the two bases have different prefixes")
        return self._guards_in(manager), other._guards_in(manager)

    def _guards_in(self, manager: Manager) -> Guards:
        return pairs_of(self.prefix.variables, manager.load(self._forest))

    def _values(self, play: Play) -> dict[int, bool]:
        """`play` in the order of the prefix, once it is clear that the guards can judge it."""
        self._known_optimal = self._known_optimal or self.is_optimal()
        if not self._known_optimal:
            raise InputError("this base is not optimal, so its guards do not tell which moves win")
        values: dict[int, bool] = {}
        spelled = self.names.shown().spelled
        for literal in self.names.numbers(play):
            if abs(literal) not in self.prefix:
                raise InputError(f"the play has variable {abs(literal)}, which is not in the prefix")
            if abs(literal) in values:
                raise InputError(f"the play has variable {spelled(abs(literal))} twice")
            values[abs(literal)] = literal > 0
        first = self.prefix.variables[: len(values)]
        if skipped := next((variable for variable in first if variable not in values), None):
            raise InputError(
                f"the play skips variable {spelled(skipped)}; moves follow the order of the prefix"
            )
        return {variable: values[variable] for variable in first}

    def _first_loss(self, values: dict[int, bool]) -> int | None:
        literals = (variable if value else -variable for variable, value in values.items())
        return next((literal for literal in literals if not self._allows(literal, values)), None)

    def _allows(self, literal: int, values: dict[int, bool]) -> bool:
        return bool(self._forest.value(self._roots[abs(literal)][literal < 0], values))

    def __repr__(self) -> str:
        return f"<LiteralBase: {len(self._roots)} variables, {self.nodes} nodes>"


def guard_forest(base: LiteralBase) -> tuple[Forest, bool]:
    """The BDDs of the guards, and whether the base is known to be optimal."""
    return base._forest, base._known_optimal


def load_guards(base: LiteralBase) -> tuple[Manager, Guards]:
    manager = manager_for(list(dict.fromkeys([*base._forest.order, *base.prefix.variables])))
    return manager, base._guards_in(manager)


def base_of(manager: Manager, prefix: Prefix, guards: Guards, *, optimal: bool = False) -> LiteralBase:
    roots = (root for variable in prefix.variables for root in guard_of(manager, guards, variable))
    return LiteralBase(prefix, manager.dump(roots), optimal=optimal)


def outer_part(base: LiteralBase, prefix: Prefix) -> LiteralBase:
    """The base without its innermost existentials beyond `prefix`, which no other guard reads."""
    forest = base._forest.pruned(root for variable in prefix.variables for root in base._roots[variable])
    order = tuple(variable for variable in forest.order if variable in prefix)
    return LiteralBase(prefix, forest._replace(order=order), optimal=base._known_optimal)


def strategy_of(base: LiteralBase, skolem: bool) -> BddCertificate:
    """The strategy that avoids what the winner's guards forbid. They must never forbid both values."""
    strategy = CertificateBuilder(base.prefix, skolem, base._forest)
    for variable, (positive, negative) in base._roots.items():
        if base.prefix.is_existential(variable) == skolem:
            for literal, forbidden in ((variable, -negative), (-variable, -positive)):
                strategy.play(literal, finish(strategy.scenarios(forbidden), "building the strategy"))
    return strategy.certificate()
