"""The order in which the passes run, and their shares of the time."""

import random
import time
from collections.abc import Callable
from functools import partial
from itertools import cycle

from resqu import tuning
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.optimization.abc import Script
from resqu.optimization.effort import Effort
from resqu.optimization.equivalent import changes
from resqu.optimization.incumbent import Incumbent
from resqu.optimization.network import Network
from resqu.optimization.plays import Plays
from resqu.optimization.replay import replayed
from resqu.optimization.resubstitution import relearn, resubstitute
from resqu.optimization.wires import guess_wires


class Schedule:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        self._rng = random.Random(0)
        self._plays = Plays(incumbent.goal, self._rng)
        self._effort = tuning.GUESS_WORK
        self._fruitless: set[int] = set()  # what ABC need not be asked again

    def run(self) -> bool:
        """Returns True once no way out of the local minimum helps, and False if time is up before that."""
        incumbent, formula = self._incumbent, self._incumbent.task.formula
        # First come the passes whose cost grows no faster than the circuit.
        if formula and incumbent.goal.is_winning and not incumbent.task.keep_depth:
            incumbent.offer_to_validate(
                replayed(incumbent.best, formula, Effort(seconds=incumbent.seconds(0.35)))
            )
        self._rewrite(incumbent.best, 0.8 if self._is_large else 0.2)
        self._try_wires(0.3 if self._is_large else 0.1)
        if self._is_large:
            self._restructure(incumbent.best, Script.QUICK, 0.5)
        if self._is_large:
            incumbent.note(f"a circuit of over {tuning.LARGE_CIRCUIT:,} gates is too large for most passes")
            return True
        self._descend(self._start())
        escapes, in_vain = cycle([self._step_sideways, self._remap]), 0
        while in_vain < tuning.VAIN_ESCAPES and not self._finished:
            before, escape = incumbent.best, next(escapes)
            if (moved := escape(before)) is not before:
                self._descend(moved)
            in_vain = in_vain + 1 if incumbent.best is before else 0
        return incumbent.seconds(1) > tuning.LAST_SECONDS or not incumbent.best.gates

    @property
    def _is_large(self) -> bool:
        return self._incumbent.best.gates > tuning.LARGE_CIRCUIT

    @property
    def _finished(self) -> bool:
        return not self._incumbent.best.gates or self._incumbent.seconds(1) <= tuning.LAST_SECONDS

    def _rewrite(self, circuit: Circuit, share: float) -> Circuit:
        """While the changes start from the best circuit, their links validate them without a search."""
        incumbent = self._incumbent
        prefix = incumbent.goal.prefix if incumbent.goal.is_winning else None
        effort, is_best = Effort(seconds=incumbent.seconds(share)), circuit is incumbent.best
        for change in changes(circuit, prefix, effort, keep_depth=incumbent.task.keep_depth):
            circuit = change.circuit
            is_best = is_best and incumbent.extend(change)
        if not is_best and incumbent.offer(circuit):
            return circuit
        return incumbent.best

    def _start(self) -> Circuit:
        """Makes a few circuits in very different ways. The smallest gets the rest of the time."""
        incumbent = self._incumbent
        if not incumbent.goal.is_winning:  # with no freedom to use, ABC does the most
            self._restructure(incumbent.best, Script.QUICK, 0.7)
        given = incumbent.best
        starts = [self._restructure(self._edit(given, relearn, 0.25), Script.QUICK)]
        if incumbent.best is given:  # the miter may be too hard, and equivalence all that can be proved
            starts.append(self._restructure(given, Script.QUICK))
        return min([*starts, incumbent.best], key=_size)

    def _try_wires(self, share: float) -> None:
        incumbent = self._incumbent
        effort = Effort(seconds=incumbent.seconds(share))
        if not self._finished and (wires := guess_wires(incumbent.best, incumbent.goal, effort)):
            incumbent.offer(wires)

    def _descend(self, circuit: Circuit) -> None:
        """Small steps, for as long as they gain a few per cent."""
        while not self._finished:
            before = circuit
            change = resubstitute if circuit.gates <= tuning.RESUBSTITUTED_GATES else relearn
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

    def _edit(self, circuit: Circuit, change: Callable[[Network], None], share: float) -> Circuit:
        if self._finished or circuit.gates > tuning.LARGE_CIRCUIT:
            return circuit
        incumbent = self._incumbent
        deadline = time.monotonic() + incumbent.seconds(share)
        network = Network(circuit, incumbent.goal, self._plays, self._rng, deadline, self._effort)
        change(network)
        result = network.circuit()
        if incumbent.offer(result):
            return result
        self._effort *= 10  # a guess that was taken on trust was wrong
        return incumbent.best

    def _restructure(self, circuit: Circuit, script: Script, share: float = 0.4) -> Circuit:
        incumbent = self._incumbent
        task = hash((script, packed_gates(circuit), *circuit.roots.values()))
        if self._finished or task in self._fruitless:
            return circuit
        if not incumbent.abc.path:
            self._fruitless.add(task)
            return self._rewrite(circuit, share)
        result = incumbent.abc.restructure(circuit, script, incumbent.seconds(share))
        if not result or result.gates >= circuit.gates:
            self._fruitless.add(task)
        if not result:
            return circuit
        result = incumbent.goal.confine(result)
        return result if incumbent.offer(result, equivalent=circuit is incumbent.best) else incumbent.best


def _size(circuit: Circuit) -> int:
    return circuit.gates
