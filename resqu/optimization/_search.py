"""The order in which the passes run, and their shares of the time."""

from __future__ import annotations

import random
import time
from collections.abc import Callable, Iterator
from functools import partial

from resqu.circuit._circuit import Circuit
from resqu.circuit._rfao import Rfao
from resqu.optimization._abc import Script
from resqu.optimization._arrays import array_size, drop_nodes
from resqu.optimization._definitions import matrix_gates, take_definitions, without_deep_functions
from resqu.optimization._expansion import choose_together
from resqu.optimization._plays import Plays
from resqu.optimization._referee import MOST_GATES, Referee
from resqu.optimization._resubstitution import relearn, resubstitute
from resqu.optimization._wires import guess_wires
from resqu.optimization._workbench import Workbench

_MOST_SWEPT_GATES = 5000
_OUTRUN = 20  # once the best is this many times smaller than the given circuit, that one is of no more use
_FIRST_EFFORT = 100_000  # propagations for each guess
_LAST_SECONDS = 0.05


class Search:
    def __init__(self, referee: Referee, rfao: Rfao | None) -> None:
        self._referee, self._rfao = referee, rfao
        self._rng = random.Random(0)
        self._plays = Plays(referee.goal, self._rng)
        self._wires = guess_wires(referee.best, referee.goal)
        self._effort = _FIRST_EFFORT
        self._fruitless: set[int] = set()  # what ABC need not be asked again

    def run(self) -> bool:
        """Goes on until no way out of the local minimum helps, and is then true; or until time is up."""
        referee = self._referee
        if referee.best.gates > MOST_GATES:
            self._cut_down()
        if referee.best.gates > MOST_GATES:
            referee.note(f"a circuit of over {MOST_GATES:,} gates is too large for most passes")
            return True
        self._try_wires(0.1 if referee.best.gates > _MOST_SWEPT_GATES else 0.02)
        self._descend(min([*self._starts(), referee.best], key=_size))
        escapes = [self._step_sideways, self._remap, self._start_over, self._choose_together, self._collapse]
        idle = 0
        while idle < len(escapes) and not self._finished:
            before = referee.best
            if (moved := escapes[0](before)) is not before:
                self._descend(moved)
            escapes.append(escapes.pop(0))
            idle = idle + 1 if referee.best is before else 0
        return referee.seconds(1) > _LAST_SECONDS or not referee.best.gates

    @property
    def _finished(self) -> bool:
        return not self._referee.best.gates or self._referee.seconds(1) <= _LAST_SECONDS

    def _cut_down(self) -> None:
        """The passes that need not take a huge circuit apart."""
        referee = self._referee
        if referee.goal.is_skolem:
            self._edit(without_deep_functions(referee.best), take_definitions, 0.3)
        self._try_wires(0.3)
        self._restructure(referee.best, Script.QUICK, 0.5)

    def _starts(self) -> Iterator[Circuit]:
        """Circuits of very different make, of which the smallest is worth the rest of the time."""
        referee, goal = self._referee, self._referee.goal
        if not goal.is_winning:  # with no freedom to use, ABC does the most
            self._restructure(referee.best, Script.QUICK, 0.7)
        given = referee.best
        if goal.is_skolem:
            for simplest_first in (False, True):
                defined = self._edit(given, partial(take_definitions, simplest_first=simplest_first), 0.2)
                yield self._restructure(self._edit(defined, self._relearn, 0.25), Script.QUICK)
        passes: list[Callable[[Workbench], None]] = [self._relearn]
        if goal.is_winning and self._rfao and array_size(self._rfao) <= MOST_GATES:
            passes.insert(0, partial(drop_nodes, rfao=self._rfao))
        for change in passes:
            if referee.best.gates * _OUTRUN > given.gates:
                yield self._restructure(self._edit(given, change, 0.15), Script.QUICK)
        if referee.best is given:  # the miter may be too hard, and equivalence all that can be proved
            yield self._restructure(given, Script.QUICK)

    def _try_wires(self, share: float) -> None:
        """Goes on where the last call stopped."""
        deadline = time.monotonic() + self._referee.seconds(share)
        for wires in () if self._finished else self._wires:
            if wires:
                self._referee.offer(wires)
            if time.monotonic() > deadline:
                return

    def _descend(self, circuit: Circuit) -> None:
        """Small steps, for as long as they gain a few per cent."""
        while not self._finished:
            before = circuit
            change = resubstitute if circuit.gates <= _MOST_SWEPT_GATES else self._relearn
            circuit = self._edit(circuit, change, 0.4)
            circuit = min(self._restructure(circuit, Script.THOROUGH), circuit, key=_size)
            if circuit.gates >= before.gates * 0.97:
                return

    def _step_sideways(self, circuit: Circuit) -> Circuit:
        for _ in range(3):
            circuit = self._edit(circuit, partial(resubstitute, sideways=True), 0.15)
        return circuit

    def _remap(self, circuit: Circuit) -> Circuit:
        return self._step_sideways(self._restructure(circuit, Script.REMAPPED))

    def _start_over(self, circuit: Circuit) -> Circuit:
        self._try_wires(0.03)
        if self._referee.goal.is_skolem:
            circuit = self._edit(circuit, take_definitions, 0.2)
        return self._edit(circuit, self._relearn, 0.2)

    def _choose_together(self, circuit: Circuit) -> Circuit:
        return self._edit(circuit, choose_together, 0.4) if self._referee.goal.is_skolem else circuit

    def _collapse(self, circuit: Circuit) -> Circuit:
        collapsed = self._restructure(circuit, Script.COLLAPSED, 0.1)
        return collapsed if collapsed.gates <= 3 * circuit.gates else circuit

    def _relearn(self, bench: Workbench) -> None:
        relearn(bench, () if bench.goal.satisfy else matrix_gates(bench))

    def _edit(self, circuit: Circuit, change: Callable[[Workbench], None], share: float) -> Circuit:
        if self._finished or circuit.gates > MOST_GATES:
            return circuit
        referee = self._referee
        deadline = time.monotonic() + referee.seconds(share)
        bench = Workbench(circuit, referee.goal, self._plays, self._rng, deadline, self._effort)
        change(bench)
        result = bench.circuit()
        if referee.offer(result):
            return result
        self._effort *= 10  # a guess that was taken on trust was wrong
        return referee.best

    def _restructure(self, circuit: Circuit, script: Script, share: float = 0.4) -> Circuit:
        referee = self._referee
        task = hash((script, circuit._gates, *circuit._roots.values()))
        if self._finished or task in self._fruitless:
            return circuit
        result = referee.abc.restructure(circuit, script, referee.seconds(share))
        if not result or result.gates >= circuit.gates:
            self._fruitless.add(task)
        if not result:
            return circuit
        result = referee.goal.confine(result)
        return result if referee.offer(result, equivalent=circuit is referee.best) else referee.best


def _size(circuit: Circuit) -> int:
    return circuit.gates
