"""The BDD library behind one interface, with QDIMACS numbers for variables.

    manager = Manager([1, 2])                    # the initial order; other variables join below
    with growing("eliminating variables"):       # a limit that strikes in here is explained
        either = manager.literal(1) | ~manager.literal(2)
        assert manager.exists([1], either) == manager.true

Functions combine with ``&``, ``|`` and ``~``, compare with ``==`` and ``<=``, and can be hashed. `len` counts
their nodes. They belong to their manager: `dump` turns them into a `Forest`, which can outlive it.
"""

from __future__ import annotations

import importlib
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from operator import or_
from typing import Any, Protocol

from resqu import tuning
from resqu.bdd.forest import FIRST_NODE, ONE, ZERO, Forest
from resqu.system.errors import LimitError
from resqu.system.ledger import during

MOST_LEVELS = 30_000  # CUDD recurses once per level, and overflows an 8 MiB stack at about twice this
_HINT = "BDDs can grow exponentially"
CIRCUIT_HINT = f"{_HINT}; a circuit (.aig) stays linear in the size of the proof"


class TooManyVariables(LimitError):
    """It has no advice, which only the caller of `growing` can give."""


class Function(Protocol):
    """A Boolean function in a `Manager`."""

    def __and__(self, other: Function, /) -> Function: ...
    def __or__(self, other: Function, /) -> Function: ...
    def __invert__(self) -> Function: ...
    def __le__(self, other: Function, /) -> bool: ...
    def __len__(self) -> int: ...


Pair = tuple[Function, Function]
"""The scenarios in which something is true, and those in which it is false. The rest are don't-cares."""


@contextmanager
def growing(activity: str, hint: str = _HINT) -> Iterator[None]:
    """Names work on BDDs for the message of a limit, and turns the library's failures into `LimitError`."""
    with during(f"{activity}. {hint}"):
        try:
            yield
        except TooManyVariables as error:
            advice = "" if hint == _HINT else f". {hint}"
            raise LimitError(f"{error}, and more were needed while {activity}{advice}") from None
        except RecursionError:
            raise LimitError(f"the BDDs became too deep while {activity}. {hint}") from None
        except (MemoryError, RuntimeError, ValueError) as error:
            # dd has no class for CUDD running out of memory.
            if isinstance(error, MemoryError) or any(s in str(error) for s in ("NULL", "memory", "failed")):
                raise LimitError(f"out of memory while {activity}. {hint}", "memory") from None
            raise


def _check_levels(levels: int) -> None:
    if levels > MOST_LEVELS:
        raise TooManyVariables(f"BDDs can have at most {MOST_LEVELS} variables")


def _library() -> Any:
    """dd takes half a second to import, so only a `Manager` asks for it."""
    try:
        return importlib.import_module("dd.cudd")
    except ImportError:
        warnings.warn("dd was installed without CUDD; using its much slower Python BDDs", stacklevel=1)
        return importlib.import_module("dd.autoref")


@cache
def _without_finalizer(table: type) -> type:
    """dd's Python node table reports a leak if Python finalizes it before its functions, as at exit."""
    return type(table.__name__, (table,), {"__del__": lambda _: None})


class Manager:
    """Holds BDDs over numbered variables. With `reordering`, it sifts whenever they have grown."""

    def __init__(self, order: Iterable[int] = (), *, reordering: bool = True, growth: float = 1.2) -> None:
        self._library = _library()
        self._is_cudd = self._library.__name__ == "dd.cudd"
        if self._is_cudd:
            self._bdd = self._library.BDD(tuning.CUDD_MEMORY, tuning.CUDD_CACHE)
            self._bdd.configure(max_swaps=tuning.SIFTING_SWAPS, max_growth=growth)
        else:
            self._bdd = self._library.BDD()
            self._bdd._bdd.__class__ = _without_finalizer(self._bdd._bdd.__class__)
        self._bdd.configure(reordering=reordering)
        self._variables: dict[int, Function] = {}
        self.reordering = reordering
        self.true: Function = self._bdd.true
        self.false: Function = self._bdd.false
        self._declare(list(order))

    def literal(self, literal: int) -> Function:
        """The function of a literal. A new variable takes the lowest level."""
        variable = abs(literal)
        if variable not in self._variables:
            _check_levels(len(self._variables) + 1)
            self._bdd.add_var(str(variable))
            self._variables[variable] = self._bdd.var(str(variable))
        return self._variables[variable] if literal > 0 else ~self._variables[variable]

    def cube(self, literals: Iterable[int]) -> Function:
        """The conjunction of `literals`."""
        functions: list[Any] = [self.literal(literal) for literal in literals]
        cube = self.true
        for function in sorted(functions, key=lambda function: -function.level):
            cube &= function
        return cube

    def any_of(self, functions: Iterable[Function]) -> Function:
        """The disjunction, taken pair by pair. One after the other, n literals could cost n squared."""
        layer = list(functions)
        while len(layer) > 1:
            layer = [*map(or_, layer[::2], layer[1::2]), *layer[len(layer) // 2 * 2 :]]
        return layer[0] if layer else self.false

    def choose(self, test: Function, then: Function, otherwise: Function) -> Function:
        chosen: Function = self._bdd.ite(test, then, otherwise)
        return chosen

    def exists(self, variables: Iterable[int], function: Function) -> Function:
        # dd's `exist` would visit every level.
        result: Function = self._bdd.apply(r"\E", self.cube(variables), function)
        return result

    def cofactors(self, variable: int, function: Function) -> tuple[Function, Function]:
        """`function` with `variable` true, and with it false. Quicker than `substitute` among many levels."""
        test = self.literal(variable)
        return self.exists([variable], function & test), self.exists([variable], function & ~test)

    def forall(self, variables: Iterable[int], function: Function) -> Function:
        return ~self.exists(variables, ~function)

    def substitute(self, values: Mapping[int, bool] | Mapping[int, Function], function: Function) -> Function:
        """`function` with constants, or else functions, in place of variables."""
        known = {str(variable): value for variable, value in values.items() if variable in self._variables}
        return self._bdd.let(known, function) if known else function

    def restrict(self, function: Function, care: Function) -> Function:
        """A function that equals `function` within `care`, has no more nodes and reads no other variable."""
        if function & care == self.false:
            return self.false
        if care <= function:
            return self.true
        return min(function, self._library.restrict(function, care), key=len) if self._is_cudd else function

    def size(self, functions: Iterable[Function]) -> int:
        """The number of nodes of `functions`, in which a shared one counts once, without the sink."""
        if (roots := list(functions)) and self._is_cudd:
            return int(self._library.count_nodes(roots)) - 1
        return len(self._nodes(roots)[0])

    def support(self, function: Function) -> set[int]:
        """The variables that `function` depends on."""
        if len(function) * tuning.LEVELS_PER_NODE < len(self._variables):  # dd would visit every level
            return {variable for variable, _, _ in self._nodes([function])[0]}
        return set(map(int, self._bdd.support(function)))

    def pick(self, function: Function) -> dict[int, bool]:
        """A partial assignment that makes `function` true, which must be possible."""
        assignment = {}
        while function != self.true:
            variable, [then], [otherwise] = self.split([function])
            assignment[variable] = value = otherwise == self.false
            function = then if value else otherwise
        return assignment

    def split(self, functions: Iterable[Function]) -> tuple[int, list[Function], list[Function]]:
        """The top variable of `functions`, not all constant, and their cofactors for true and for false."""
        nodes: list[Any] = list(functions)
        top = min((node for node in nodes if node.var is not None), key=lambda node: node.level).var
        thens, elses = list(nodes), list(nodes)
        for index, node in enumerate(nodes):
            if node.var == top:
                thens[index], elses[index] = (
                    (~node.high, ~node.low) if node.negated else (node.high, node.low)
                )
        return int(top), thens, elses

    @property
    def order(self) -> list[int]:
        """The variables from the top level down."""
        return sorted(self._variables, key=lambda variable: self._bdd.level_of_var(str(variable)))

    def reorder(self) -> None:
        """Sifts now, if reordering is on, to shrink the functions that are still referred to."""
        if self.reordering and len(self._variables) > 1:
            self._bdd.configure(reordering=False)  # dd's Python BDDs would start to sift within the sifting
            try:
                self._bdd.reorder()
            finally:
                self._bdd.configure(reordering=True)

    def keep_order(self) -> None:
        """Ends the sifting."""
        self.reordering = False
        self._bdd.configure(reordering=False)

    def dump(self, functions: Iterable[Function]) -> Forest:
        """A forest with `functions` as its roots."""
        return Forest(tuple(self.order), *self._nodes(functions))

    def _nodes(
        self, functions: Iterable[Function]
    ) -> tuple[tuple[tuple[int, int, int], ...], tuple[int, ...]]:
        """The nodes and the roots of a forest."""
        arcs: dict[Any, int] = {self.true: ONE, self.false: ZERO}
        nodes: list[tuple[int, int, int]] = []
        roots = list(functions)
        pending: list[Any] = roots[::-1]
        while pending:
            if (node := pending[-1]) in arcs:
                pending.pop()
            elif (then := node.high) not in arcs:
                pending.append(then)
            elif (otherwise := node.low) not in arcs:
                pending.append(otherwise)
            else:
                arc = (FIRST_NODE + len(nodes)) * (-1 if node.negated else 1)
                nodes.append((int(node.var), arcs[then], arcs[otherwise]))
                arcs[node], arcs[~node] = arc, -arc
        return tuple(nodes), tuple(arcs[root] for root in roots)

    def load(self, forest: Forest) -> list[Function]:
        """The functions of the forest's roots. This is quick if the two orders agree."""
        self._declare(forest.support)
        functions = [self.false, self.true]

        def function(arc: int) -> Function:
            return functions[arc] if arc > 0 else ~functions[-arc]

        for variable, then, otherwise in forest.nodes:
            functions.append(self._bdd.ite(self._variables[variable], functions[then], function(otherwise)))
        return [function(root) for root in forest.roots]

    def _declare(self, variables: list[int]) -> None:
        _check_levels(len(variables))
        for variable in variables:
            self.literal(variable)
