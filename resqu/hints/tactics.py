"""Orders of work that make the search of a miter quick.

One call on the whole miter is the slowest way. So the disjuncts of the loss are refuted one at a time in one
solver, which keeps what it has learned. A solver's own lemmas come before them.
"""

import math
import time
from collections import defaultdict
from collections.abc import Generator, Sequence

from resqu import tuning
from resqu._core._native import Aig, rewrite, suggest_cuts
from resqu.literals import FALSE, image_of, is_negated, node_of
from resqu.system.progress import progress
from resqu.validation.proposals import (
    AssumeLoss,
    Lemmas,
    Link,
    MiterView,
    Refute,
    Step,
    Steps,
    Tactic,
    UndecidedError,
)


def in_turn(lemmas: Lemmas = Lemmas(), conflicts: int = 0, deadline: float = math.inf) -> Tactic:
    """It gives up if a call takes more than `conflicts`, or once the `deadline` has passed."""

    def steps(miter: MiterView) -> Steps:
        hard = yield from _easy_disjuncts(miter)
        parts = [part for lemma in miter.lemmas for part in miter.disjuncts_of(lemma)] if hard else []
        yield from one_by_one([*parts, *hard], conflicts, deadline)

    return Tactic(steps, lemmas, conflicts=conflicts)


def one_by_one(conditions: Sequence[int], conflicts: int = 0, deadline: float = math.inf) -> Steps:
    for done, condition in enumerate(conditions):
        progress("searching the miter", done, len(conditions))
        if not (yield Refute(condition, conflicts)) or time.monotonic() > deadline:
            raise UndecidedError


def _easy_disjuncts(miter: MiterView) -> Generator[Step, bool, list[int]]:
    """Closes those that take no real search. If any are left, it assumes the loss and returns them."""
    disjuncts = yield from _after_rewriting(miter)
    left_to_the_end, hard = _very_many_alike(miter, disjuncts), list[int]()
    for disjunct in disjuncts:
        if disjunct not in left_to_the_end and not (yield Refute(disjunct, tuning.QUICK_CONFLICTS)):
            hard.append(disjunct)
    if hard:
        yield AssumeLoss()
    return hard


def _after_rewriting(miter: MiterView) -> Generator[Step, bool, Sequence[int]]:
    """Each call of the solver may cost as much as the miter is large, where rewriting costs that once."""
    count = len(miter.disjuncts)
    if count < tuning.REWRITTEN_DISJUNCTS or miter.gates > tuning.GATES_PER_DISJUNCT * count:
        return miter.disjuncts
    (gates, roots), graph = miter.cones(miter.disjuncts), Aig(miter.inputs)
    link = link_of(graph, gates, rewrite(graph, gates, roots, False, False))
    yield link
    images = memoryview(link.images).cast("I")
    return [x for x, root in zip(miter.disjuncts, roots, strict=True) if image_of(images, root) != FALSE]


def _very_many_alike(miter: MiterView, disjuncts: Sequence[int]) -> set[int]:
    """Those with one operand in common. A call for each would propagate that operand again and again."""
    groups = defaultdict[int, list[int]](list)
    for disjunct in disjuncts:
        if not is_negated(disjunct) and node_of(disjunct) > miter.inputs:
            groups[miter.operands(disjunct)[0]].append(disjunct)
    return {x for group in groups.values() if len(group) >= tuning.DISJUNCTS_ALIKE for x in group}


def link_of(graph: Aig, gates: bytes, images: bytes) -> Link:
    """For a circuit with these `gates`, whose nodes have `images` in the graph."""
    cuts = suggest_cuts(graph, gates, images)
    return Link(graph.gate_bytes(), images, cuts)
