"""Takes a tactic's steps as `validation/search.py` does, and derives a fact for each."""

from collections.abc import Sequence

from resqu._core._native import Derivation, Embedding, Fault
from resqu.evidence.links import across
from resqu.evidence.solver import ProvingSat
from resqu.literals import FALSE, TRUE, first_literals, is_negated, negated, node_of, signed_like
from resqu.system.errors import InternalError
from resqu.system.ledger import during
from resqu.validation.circuit import by_logged_search, by_search
from resqu.validation.claims import Obligation
from resqu.validation.miter import Miter
from resqu.validation.proposals import Bind, Link, MiterView, Refute, Steps, Tactic, UndecidedError
from resqu.validation.route import Refutation, Route
from resqu.validation.structure import require_structure
from resqu.validation.verdict import Verdict


def logged_search(obligation: Obligation, tactic: Tactic) -> Verdict:
    """As `by_search`, but the verdict comes from the LRAT checker, and its route keeps the refutation."""
    skolem = require_structure(obligation)
    whole = Miter(obligation, skolem)
    derivation = Derivation(*whole.parts)
    # A cut point is only another name for its function, so the derivation needs no variable for it.
    inputs = [*whole.played.values(), *first_literals(whole.aig.inputs)[len(whole.played) :]]
    miter = Miter(obligation, skolem, tactic.cut_points) if tactic.cut_points else whole
    try:
        with during("glucose was searching the miter"):
            _Search(derivation, miter, inputs).run(tactic)
    except _Lost:
        return by_search(obligation, "glucose", tactic)  # which tells the play
    route = Route(obligation, tactic.lemmas, Refutation(*derivation.steps()))
    try:
        return by_logged_search(obligation, lambda checker: derivation.write(checker.read, 0, 0), route)
    except Fault as fault:
        raise InternalError(f"the log of the search is wrong: {fault.args[1]}") from None


class _Lost(Exception):
    """The solver has found a model."""


class _Search:
    """`inputs` are the images of the miter's inputs in the derivation."""

    def __init__(self, derivation: Derivation, miter: Miter, inputs: Sequence[int]) -> None:
        self._derivation, self._miter, self._inputs = derivation, miter, inputs
        self._graph = Embedding(derivation, miter.aig, inputs)
        self._solver = ProvingSat(self._graph, miter.aig)
        self._disjuncts: list[int] = []
        self._open: dict[int, None] = {}
        self._true: dict[int, int] = {}  # literals, each with its fact
        self._ties: dict[int, tuple[int, int, int]] = {
            x: (rest, 0, 0) for x, rest in miter.definitions.items()
        }
        """For each cut point that is not bound: what it equals, and a fact for each direction."""
        self._loss_is_assumed = False

    def run(self, tactic: Tactic) -> None:
        """Refutes the derivation, or raises `UndecidedError`."""
        aig, solver, lemmas = self._miter.aig, self._solver, self._miter.literals_of(tactic.lemmas)
        solver.expect([self._miter.lost, self._miter.premise, *lemmas])
        self._disjuncts = self._disjuncts_of(self._miter.lost)
        self._open = dict.fromkeys(self._disjuncts)
        if tactic.steps:
            view = MiterView(
                aig.inputs, aig.gates, [*self._open], lemmas, self._disjuncts_of, aig.operands, aig.cones
            )
            self._take(tactic.steps(view))
        self._assume_loss()
        for cut_point in list(self._ties):
            self._bind(cut_point)
        if not self._derivation.refuted and solver.refute([], tactic.conflicts) is None:
            raise _Lost if solver.has_model else UndecidedError

    def _disjuncts_of(self, literal: int) -> list[int]:
        return sorted(map(negated, self._solver.conjuncts(negated(literal))))

    def _derive(self, clause: Sequence[int], facts: Sequence[int], gates: Sequence[int] = ()) -> int:
        return self._derivation.derive(self._graph.images(clause), facts, self._graph.images(gates))

    def _take(self, steps: Steps) -> None:
        step = next(steps, None)
        while step is not None and not self._derivation.refuted:
            is_refuted = isinstance(step, Refute) and self._refute(step)
            if isinstance(step, Bind):
                self._bind(step.cut_point)
            elif isinstance(step, Link):
                self._close_false_disjuncts(step)
            elif not isinstance(step, Refute):
                self._assume_loss()
            try:
                step = steps.send(is_refuted)
            except StopIteration:
                return

    def _refute(self, step: Refute) -> bool:
        condition, solver, graph = step.condition, self._solver, self._graph
        cube = [condition] if self._loss_is_assumed and not step.cut_points else solver.conjuncts(condition)
        moves, facts, gates = [], [], []
        for cut_point in step.cut_points:
            rest, *ties = self._rest(cut_point)
            is_gate = node_of(rest) > self._miter.aig.inputs
            if is_gate and negated(condition) in self._miter.aig.operands(rest):
                moves.append(negated(cut_point, not is_negated(rest)))
                facts += ties
                gates.append(rest)
        if (core := solver.refute(cube + moves, step.conflicts)) is None:
            is_disjunct = condition in self._open and self._miter.premise == TRUE
            if solver.has_model and not self._ties and (self._loss_is_assumed or is_disjunct):
                raise _Lost
            return False
        fact = self._derive([negated(condition)], [*graph.implied(condition, cube), *facts, core], gates)
        self._true[negated(condition)] = fact
        if self._loss_is_assumed:
            clause = list(map(negated, cube))
            solver.require_any(clause, self._derive(clause, [fact, graph.collected(condition, cube)]))
        else:
            self._open.pop(condition, None)
        return True

    def _rest(self, cut_point: int) -> tuple[int, int, int]:
        """A gate with a true operand is equal to its other operand."""
        rest, forth, back = self._ties.get(cut_point, (cut_point, 0, 0))
        while node_of(rest) > self._miter.aig.inputs:
            left, right = self._miter.aig.operands(rest)
            if left not in self._true and right not in self._true:
                break
            gate, facts = [rest], [self._true[left if left in self._true else right], forth, back]
            rest = signed_like(right if left in self._true else left, rest)
            forth = self._derive([negated(cut_point), rest], facts, gate)
            back = self._derive([cut_point, negated(rest)], facts, gate)
            self._ties[cut_point] = rest, forth, back
        return rest, forth, back

    def _bind(self, cut_point: int) -> None:
        rest, forth, back = self._rest(cut_point)
        self._solver.require_any([negated(cut_point), rest], forth)
        self._solver.require_any([cut_point, negated(rest)], back)
        self._ties.pop(cut_point, None)

    def _assume_loss(self) -> None:
        if self._loss_is_assumed:
            return
        self._loss_is_assumed = True
        some = self._graph.collected(negated(self._miter.lost), list(map(negated, self._disjuncts)))
        closed = [self._true[negated(x)] for x in self._disjuncts if x not in self._open]
        self._solver.require_any([self._miter.premise], self._derivation.premise)
        clause = list(self._open) or [FALSE]
        self._solver.require_any(clause, self._derive(clause, [self._derivation.lost, *closed, some]))

    def _close_false_disjuncts(self, link: Link) -> None:
        disjuncts = list(self._open)
        equalities = across(self._derivation, link, self._inputs, *self._miter.aig.cones(disjuncts))
        for disjunct, (_, image, forth, _) in zip(disjuncts, equalities, strict=True):
            if image == FALSE:
                self._true[negated(disjunct)] = forth
                del self._open[disjunct]
