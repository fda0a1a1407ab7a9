"""Inductive model reconstruction (Benedetti's function R): reads a log backwards into a certificate.

After each entry, the model so far wins the formula as it was before the solver took that step. A variable
gets a value only where some clause needs one; the rest are don't-cares.
"""

from collections.abc import Iterator

from resqu.bases.builder import CertificateBuilder
from resqu.bdd.certificate import BddCertificate
from resqu.bdd.manager import Function
from resqu.solvers.symbolic.log import Assign, Choose, Eliminate, Literals, Log, Substitute
from resqu.solvers.symbolic.matrix import project
from resqu.system.work import Work


def model_of(log: Log) -> Work[BddCertificate]:
    """The certificate that `log` describes. It trusts the log, so it is only as right as the log is."""
    model = _Model(log)
    for entry in reversed(log.entries):
        match entry:
            case Assign():
                yield from model.assign(entry)
            case Substitute():
                yield from model.substitute(entry)
            case Eliminate():
                yield from model.eliminate(entry)
            case Choose():
                yield from model.choose(entry)
    return model.certificate()


def _variables_in_conditions(log: Log) -> Iterator[int]:
    for entry in reversed(log.entries):
        if isinstance(entry, Choose):
            for literals in (*entry.satisfied, entry.falsified):
                yield from map(abs, literals)


class _Model(CertificateBuilder):
    """Each public method undoes one kind of entry."""

    def __init__(self, log: Log) -> None:
        super().__init__(log.formula.prefix, log.answer, log.sets, _variables_in_conditions(log))
        self._roots = log.sets.roots
        self._clauses: dict[Literals, Function] = {}

    def assign(self, entry: Assign) -> Work[None]:
        self.play(entry.literal, (yield from self._set(entry.indices)))
        yield self._size(entry.literal)

    def substitute(self, entry: Substitute) -> Work[None]:
        """The two clauses that made the equivalence need a value for the literal, and then its copy."""
        indices = yield from self._set(entry.indices)
        self._extend(entry.literal, indices)
        for sign in (1, -1):
            self.play(sign * entry.variable, indices & self.holds[sign * entry.literal])
        yield self._size(entry.variable)

    def eliminate(self, entry: Eliminate) -> Work[None]:
        """Where clauses of both signs need the variable, their resolvent was a tautology.

        Its clashing variable has no value there, and any value satisfies one of the two. It gets one only
        at the indices of its own clauses: at others, an earlier step may have a claim on it.
        """
        variable, clauses = entry.variable, []
        for clause, number in entry.clauses:
            clauses.append((clause, (yield from self._set(number))))
        positive, negative = self._needed(variable, clauses), self._needed(-variable, clauses)
        literals = {literal for clause, _ in clauses for literal in clause}
        for clashing in sorted(v for v in literals if v > 0 and -v in literals and v != variable):
            if (both := positive & negative) == self.manager.false:
                break
            self._extend(clashing, both & self._needed(clashing, clauses))
            positive, negative = self._needed(variable, clauses), self._needed(-variable, clauses)
        self.play(variable, positive)
        self.play(-variable, negative)
        yield len(clauses) * self._size(variable)

    def choose(self, entry: Choose) -> Work[None]:
        false = self.manager.false
        scenarios = (yield from self._set(entry.where)) & ~self._satisfying(entry.falsified)
        for clause in entry.satisfied:
            if scenarios == false:
                break
            scenarios &= self._satisfying(clause)
            yield 2 + len(scenarios)
        if scenarios != false:
            for move in entry.moves:
                self.play(move, scenarios)
                yield self._size(move)

    def _set(self, number: int) -> Work[Function]:
        return self.scenarios(self._roots[number])

    def _satisfying(self, clause: Literals) -> Function:
        if clause not in self._clauses:
            self._clauses[clause] = self.manager.any_of(map(self.value, reversed(clause)))
        return self._clauses[clause]

    def _needed(self, literal: int, clauses: list[tuple[Literals, Function]]) -> Function:
        """The indices at which a clause with `literal` has no true literal yet."""
        needed = self.manager.false
        for clause, indices in clauses:
            if literal in clause:
                for other in clause:
                    indices &= ~self.holds[other]
                needed |= indices
        return needed

    def _extend(self, literal: int, indices: Function) -> None:
        """The paper's ext: makes `literal` true wherever `indices` find its variable without a value."""
        level = self.prefix.level(abs(literal))
        self.play(literal, project(self.manager, self.prefix, indices & ~self.holds[-literal], level))

    def _size(self, literal: int) -> int:
        return 4 + len(self.holds[literal]) + len(self.holds[-literal])
