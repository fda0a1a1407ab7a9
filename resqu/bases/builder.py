"""A strategy under construction, from conditions that may read the winner's own earlier moves.

A certificate's functions read the opponent's moves alone. So where a condition reads a variable of the
winner, that variable's function takes its place, and the function loses its don't-cares.
"""

from collections import defaultdict
from collections.abc import Iterable

from resqu import tuning
from resqu.bases.orders import manager_for
from resqu.bdd.certificate import BddCertificate, certificate_of, forest_of
from resqu.bdd.forest import ONE, Forest
from resqu.bdd.manager import Function
from resqu.formula.prefix import Prefix
from resqu.system.work import Work


class CertificateBuilder:
    """The conditions are BDDs in `forest`; `also_read` lists further variables that `value` is asked for."""

    def __init__(self, prefix: Prefix, skolem: bool, forest: Forest, also_read: Iterable[int] = ()) -> None:
        read = dict.fromkeys([*forest.support, *also_read])
        self.manager = manager = manager_for([v for v in read if prefix.is_existential(v) != skolem])
        self.holds: dict[int, Function] = defaultdict(lambda: manager.false)
        """For each literal of the winner, the scenarios in which it is played."""
        self.prefix = prefix
        self._skolem = skolem
        self._forest = forest
        self._nodes = {ONE: manager.true}

    def play(self, literal: int, scenarios: Function) -> None:
        """Plays `literal` in those of `scenarios` in which its variable has no value yet."""
        self.holds[literal] |= scenarios & ~self.holds[-literal]

    def value(self, literal: int) -> Function:
        """Where a literal of either player is true. This settles a variable of the winner for good."""
        if self.prefix.is_existential(abs(literal)) != self._skolem:
            return self.manager.literal(literal)
        true, false = self.holds[literal], self.holds[-literal]
        if true != ~false:
            true = self.holds[literal] = self.manager.restrict(true, true | false)
            self.holds[-literal] = ~true
        return true

    def scenarios(self, arc: int) -> Work[Function]:
        """Where a BDD of the forest is true, given the winner's moves so far."""
        manager, nodes = self.manager, self._nodes

        def known(arc: int) -> Function:
            function = nodes.get(abs(arc), manager.false)  # the default is for a branch that is never taken
            return function if arc > 0 else ~function

        pending, size = [abs(arc)], 0
        while pending:
            if (node := pending[-1]) in nodes:
                pending.pop()
                continue
            variable, then, otherwise = self._forest.branches(node)
            test = self.value(variable)
            if then not in nodes and test != manager.false:
                pending.append(then)
            elif abs(otherwise) not in nodes and test != manager.true:
                pending.append(abs(otherwise))
            else:
                nodes[node] = manager.choose(test, known(then), known(otherwise))
                if len(nodes) % tuning.NODES_PER_PAUSE == 0:
                    before, size = size, len(nodes[node])
                    # Along a chain only the new nodes take time, but sifting goes over each kept function.
                    cost = size * tuning.NODES_PER_PAUSE if manager.reordering else abs(size - before)
                    yield 4 * (tuning.NODES_PER_PAUSE + cost)
        return known(arc)

    def certificate(self) -> BddCertificate:
        self._nodes = {ONE: self.manager.true}  # so that sifting serves the certificate alone
        pairs = {v: (self.holds[v], self.holds[-v]) for v in set(map(abs, self.holds))}
        certificate = certificate_of(self.manager, self.prefix, self._skolem, pairs)
        if len(forest_of(certificate).support) + 1 < certificate.nodes <= tuning.SIFTED_NODES:
            self.manager.reorder()
            certificate = certificate_of(self.manager, self.prefix, self._skolem, pairs)
        return certificate
