"""Looks by SAT search for a play that beats a certificate.

The last call of the solver gives the verdict. A tactic can make that call easy, by steps that come before
it. Each step either keeps every lost play a model of the solver's clauses, or does nothing.
"""

from resqu._core._native import Aig, follow_link
from resqu.literals import FALSE, TRUE, first_literals, is_negated, negated, node_of, signed_like
from resqu.sat.circuit import CircuitSat
from resqu.system.ledger import during
from resqu.validation.claims import Obligation
from resqu.validation.miter import Loss, Miter
from resqu.validation.proposals import Bind, Link, MiterView, Refute, Steps, Tactic, UndecidedError


def find_loss(obligation: Obligation, skolem: bool, sat: str, tactic: Tactic) -> Loss | None:
    """None if there is none. Raises `UndecidedError` if the tactic's budget runs out."""
    with during(f"{sat} was searching the miter"):
        return _MiterSearch(Miter(obligation, skolem, tactic.cut_points), sat).run(tactic)


class _MiterSearch:
    def __init__(self, miter: Miter, sat: str) -> None:
        self._miter, self._aig = miter, miter.aig
        self._solver = CircuitSat(miter.aig, sat)
        self._open: dict[int, None] = {}  # the disjuncts of the loss that may still hold
        self._unbound = dict(miter.definitions)
        self._true: set[int] = set()  # in every lost play
        self._loss_is_assumed = False

    def run(self, tactic: Tactic) -> Loss | None:
        aig, solver = self._aig, self._solver
        lemmas = self._miter.literals_of(tactic.lemmas)
        solver.expect([self._miter.lost, self._miter.premise, *lemmas])
        self._open = dict.fromkeys(solver.disjuncts(self._miter.lost))
        view = MiterView(
            aig.inputs, aig.gates, [*self._open], lemmas, solver.disjuncts, aig.operands, aig.cones
        )
        if tactic.steps and self._finds_loss(tactic.steps(view)):
            return self._loss()
        if not self._open:
            return None
        self._assume_loss()
        for cut_point in list(self._unbound):
            self._bind(cut_point)
        if (possible := solver.solve(conflicts=tactic.conflicts)) is None:
            raise UndecidedError
        return self._loss() if possible else None

    def _finds_loss(self, steps: Steps) -> bool:
        step = next(steps, None)
        while step is not None:
            possible = None
            if isinstance(step, Refute):
                possible = self._refute(step)
                is_disjunct = step.condition in self._open and self._miter.premise == TRUE
                if possible and not self._unbound and (self._loss_is_assumed or is_disjunct):
                    return True
            elif isinstance(step, Bind):
                self._bind(step.cut_point)
            elif isinstance(step, Link):
                self._close_false_disjuncts(step)
            else:
                self._assume_loss()
            try:
                step = steps.send(possible is False)
            except StopIteration:
                break
        return False

    def _refute(self, step: Refute) -> bool | None:
        """Whether the condition is possible, as `Sat.solve` says it. If not, the solver keeps that."""
        condition, solver = step.condition, self._solver
        is_whole = self._loss_is_assumed and not step.cut_points  # the solver has its gate already
        cube = [condition] if is_whole else solver.conjuncts(condition)
        decided = [move for cut_point in step.cut_points if (move := self._move(cut_point, condition))]
        if (possible := solver.solve(cube + decided, conflicts=step.conflicts)) is False:
            self._true.add(negated(condition))
            if self._loss_is_assumed:
                solver.require_any(list(map(negated, cube)))
            else:
                self._open.pop(condition, None)
        return possible

    def _move(self, cut_point: int, condition: int) -> int | None:
        """The literal of the cut point that holds under the condition, if that falsifies its top gate."""
        rest = self._rest(cut_point)
        if node_of(rest) > self._aig.inputs and negated(condition) in self._aig.operands(rest):
            return negated(cut_point, not is_negated(rest))
        return None

    def _rest(self, cut_point: int) -> int:
        """What it equals in lost plays. A gate with a true operand is equal to its other operand."""
        rest = self._unbound.get(cut_point, cut_point)
        while node_of(rest) > self._aig.inputs:
            left, right = self._aig.operands(rest)
            if left not in self._true and right not in self._true:
                break
            rest = self._unbound[cut_point] = signed_like(right if left in self._true else left, rest)
        return rest

    def _bind(self, cut_point: int) -> None:
        rest = self._rest(cut_point)
        self._solver.require_any([negated(cut_point), rest])
        self._solver.require_any([cut_point, negated(rest)])
        self._unbound.pop(cut_point, None)

    def _assume_loss(self) -> None:
        if not self._loss_is_assumed:
            self._loss_is_assumed = True
            self._solver.require_any([self._miter.premise])
            self._solver.require_any(list(self._open) or [FALSE])

    def _close_false_disjuncts(self, link: Link) -> None:
        images, unproved = follow_link(Aig(self._aig.inputs), *link, *self._aig.cones(list(self._open)))
        if not unproved:
            self._open = {x: None for x, image in zip(self._open, images, strict=True) if image != FALSE}

    def _loss(self) -> Loss:
        return self._miter.loss(self._solver.values(first_literals(self._aig.inputs)))
