"""Guards as BDDs in a manager, and the two operators of Stéphan and Da Mota's paper on them."""

from collections.abc import Iterable

from resqu.bdd.manager import Function, Manager

Guard = tuple[Function, Function]
"""P and N: the earlier moves after which a variable may be true, and those after which it may be false."""

Guards = dict[int, Guard]
"""A variable that is left out may always take either value."""


def guard_of(manager: Manager, guards: Guards, variable: int) -> Guard:
    return guards.get(variable) or (manager.true, manager.true)


def only(manager: Manager, literal: int) -> Guard:
    """The guard that allows `literal` and forbids its negation."""
    return (manager.true, manager.false) if literal > 0 else (manager.false, manager.true)


def obeyed(manager: Manager, guards: Guards, variable: int) -> Function:
    """The variable's conjunct in the interpretation: (not x or P) and (x or N)."""
    return manager.choose(manager.literal(variable), *guard_of(manager, guards, variable))


def choose(manager: Manager, test: Function, then: Guard, otherwise: Guard) -> Guard:
    return manager.choose(test, then[0], otherwise[0]), manager.choose(test, then[1], otherwise[1])


def compose(manager: Manager, variable: int, then: Guards, otherwise: Guards) -> Guards:
    """Definition 6: the guards `then` where `variable` is true, and `otherwise` where it is false."""
    guards = then | otherwise
    test = manager.literal(variable)
    for inner in [v for v in guards if then.get(v) is not otherwise.get(v)]:
        branches = guard_of(manager, then, inner), guard_of(manager, otherwise, inner)
        guards[inner] = choose(manager, test, *branches)
    return guards


def disjoin(manager: Manager, variables: Iterable[int], left: Guards, right: Guards) -> Guards:
    """Definition 7: guards whose matrix is the disjunction of the two matrices.

    The paper's recursion is unrolled. A move that only one side allows needs all earlier moves to have
    obeyed that side.
    """
    guards = {}
    left_obeyed = right_obeyed = manager.true
    for variable in variables:
        positive, negative = (
            (one | other) & (other | left_obeyed) & (one | right_obeyed)
            for one, other in zip(
                guard_of(manager, left, variable), guard_of(manager, right, variable), strict=True
            )
        )
        guards[variable] = positive, negative
        left_obeyed &= obeyed(manager, left, variable)
        right_obeyed &= obeyed(manager, right, variable)
    return guards
