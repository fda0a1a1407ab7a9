"""A BDD as an irredundant set of clauses, by Minato and Morreale's algorithm."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass

from resqu.bdd.manager import Function, Manager
from resqu.system.errors import LimitError

MOST_CLAUSES = 1_000_000


@dataclass(frozen=True, eq=False)
class _Cover:
    """`size` cubes whose union is `function`. A part adds a literal (0 for none) to another cover."""

    function: Function
    size: int
    parts: tuple[tuple[int, _Cover], ...] = ()


_Bounds = tuple[Function, Function]


def clauses_of(manager: Manager, function: Function) -> list[list[int]]:
    """Clauses over the function's own variables that hold exactly where it does."""
    clauses = []
    pending: list[tuple[list[int], _Cover]] = [([], _cover(manager, ~function))]
    while pending:
        clause, cover = pending.pop()
        if cover.size and not cover.parts:
            clauses.append(sorted(clause, key=abs))
        pending += (([*clause, -literal] if literal else clause, part) for literal, part in cover.parts)
    return sorted(clauses, key=lambda clause: (len(clause), [abs(literal) for literal in clause], clause))


def _cover(manager: Manager, function: Function) -> _Cover:
    """Runs `_between` on a stack of its own, since a BDD can be deeper than Python's."""
    known: dict[_Bounds, _Cover] = {}
    stack = [((function, function), _between(manager, function, function))]
    result: _Cover | None = None
    while True:
        bounds, call = stack[-1]
        try:
            wanted = next(call) if result is None else call.send(result)
        except StopIteration as returned:
            result = known[bounds] = returned.value
            stack.pop()
            if not stack:
                return known[bounds]
        else:
            if (result := known.get(wanted)) is None:
                stack.append((wanted, _between(manager, *wanted)))


def _between(manager: Manager, lower: Function, upper: Function) -> Generator[_Bounds, _Cover, _Cover]:
    """A cover of at least `lower` and at most `upper`. It yields the bounds of its recursive calls."""
    if lower == manager.false:
        return _Cover(lower, 0)
    if upper == manager.true:
        return _Cover(upper, 1)
    variable, (lower1, upper1), (lower0, upper0) = manager.split((lower, upper))
    negative = yield lower0 & ~upper1, upper0
    positive = yield lower1 & ~upper0, upper1
    rest = yield (lower0 & ~negative.function) | (lower1 & ~positive.function), upper0 & upper1
    if (size := negative.size + positive.size + rest.size) > MOST_CLAUSES:
        raise LimitError(f"these scenarios need over {MOST_CLAUSES} clauses; dump them as a BDD instead")
    function = manager.choose(manager.literal(variable), positive.function, negative.function) | rest.function
    return _Cover(function, size, ((-variable, negative), (variable, positive), (0, rest)))
