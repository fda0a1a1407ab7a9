"""The order in which the passes run, and their shares of the time."""

import random
import time
from collections.abc import Callable, Iterator
from functools import partial

from resqu.circuit.circuit import Circuit, packed_gates
from resqu.optimization.abc import Script
from resqu.optimization.arrays import array_size, drop_nodes
from resqu.optimization.definitions import matrix_gates, take_definitions, without_deep_functions
from resqu.optimization.effort import Effort
from resqu.optimization.equivalent import changes
from resqu.optimization.expansion import choose_together
from resqu.optimization.incumbent import MOST_GATES, Incumbent
from resqu.optimization.network import Network
from resqu.optimization.plays import Plays
from resqu.optimization.replay import replayed
from resqu.optimization.resubstitution import relearn, resubstitute
from resqu.optimization.wires import guess_wires
from resqu.strategy.chain import Chain
from resqu.strategy.rfao import Rfao

_MOST_SWEPT_GATES = 5000
_LEAST_RIVALLED_GATES = 1000
_OUTRUN = 20  # once the best is this many times smaller than the given circuit, that one is of no more use
_FIRST_EFFORT = 100_000  # propagations for each guess
_LAST_SECONDS = 0.05


class Search:
    def __init__(self, incumbent: Incumbent, rfao: Rfao | None) -> None:
        self._incumbent, self._rfao = incumbent, rfao
        self._rng = random.Random(0)
        self._plays = Plays(incumbent.goal, self._rng)
        self._wires = guess_wires(incumbent.best, incumbent.goal)
        self._effort = _FIRST_EFFORT
        self._fruitless: set[int] = set()  # what ABC need not be asked again

    def run(self) -> bool:
        """Goes on until no way out of the local minimum helps, and is then true; or until time is up."""
        incumbent = self._incumbent
        self._prepare()
        if incumbent.best.gates > MOST_GATES:
            self._cut_down()
        if incumbent.best.gates > MOST_GATES:
            incumbent.note(f"a circuit of over {MOST_GATES:,} gates is too large for most passes")
            return True
        self._try_wires(0.1 if incumbent.best.gates > _MOST_SWEPT_GATES else 0.02)
        self._descend(min([*self._starts(), incumbent.best], key=_size))
        escapes = [self._step_sideways, self._remap, self._start_over, self._choose_together, self._collapse]
        idle = 0
        while idle < len(escapes) and not self._finished:
            before = incumbent.best
            if (moved := escapes[0](before)) is not before:
                self._descend(moved)
            escapes.append(escapes.pop(0))
            idle = idle + 1 if incumbent.best is before else 0
        return incumbent.seconds(1) > _LAST_SECONDS or not incumbent.best.gates

    @property
    def _finished(self) -> bool:
        return not self._incumbent.best.gates or self._incumbent.seconds(1) <= _LAST_SECONDS

    def _prepare(self) -> None:
        """The passes whose cost grows no faster than the circuit."""
        incumbent, rival = self._incumbent, self._incumbent.terms.rival
        if incumbent.goal.is_winning:
            self._replay(Chain(incumbent.best, incumbent.best), 0.35)
            if rival and _LEAST_RIVALLED_GATES <= incumbent.best.gates <= MOST_GATES:
                self._replay(rival(incumbent.seconds(0.25)), 0.2)
        self._rewrite(incumbent.best, 0.8 if incumbent.best.gates > MOST_GATES else 0.2)

    def _replay(self, chain: Chain | None, share: float) -> None:
        incumbent, formula = self._incumbent, self._incumbent.terms.formula
        if chain and formula:
            if not incumbent.terms.keep_depth:
                shorter = replayed(chain.end, formula, Effort(seconds=incumbent.seconds(share)))
                chain = chain if shorter is chain.end else Chain(shorter, shorter)
            incumbent.offer_to_validate(chain.end, chain.lemmas)

    def _rewrite(self, circuit: Circuit, share: float) -> Circuit:
        incumbent = self._incumbent
        prefix, effort = (
            incumbent.goal.prefix if incumbent.goal.is_winning else None,
            Effort(seconds=incumbent.seconds(share)),
        )
        is_best = circuit is incumbent.best
        for change in changes(circuit, prefix, effort, keep_depth=incumbent.terms.keep_depth):
            is_best, circuit = is_best and incumbent.extend(change), change.circuit
        return circuit if is_best or incumbent.offer(circuit) else incumbent.best

    def _cut_down(self) -> None:
        """The passes that need not take a huge circuit apart."""
        incumbent = self._incumbent
        if incumbent.goal.is_skolem:
            self._edit(without_deep_functions(incumbent.best), take_definitions, 0.3)
        self._try_wires(0.3)
        self._restructure(incumbent.best, Script.QUICK, 0.5)

    def _starts(self) -> Iterator[Circuit]:
        """Circuits of very different make, of which the smallest is worth the rest of the time."""
        incumbent, goal = self._incumbent, self._incumbent.goal
        if not goal.is_winning:  # with no freedom to use, ABC does the most
            self._restructure(incumbent.best, Script.QUICK, 0.7)
        given = incumbent.best
        if goal.is_skolem:
            for simplest_first in (False, True):
                defined = self._edit(given, partial(take_definitions, simplest_first=simplest_first), 0.2)
                yield self._restructure(self._edit(defined, self._relearn, 0.25), Script.QUICK)
        passes: list[Callable[[Network], None]] = [self._relearn]
        if goal.is_winning and self._rfao and array_size(self._rfao) <= MOST_GATES:
            passes.insert(0, partial(drop_nodes, rfao=self._rfao))
        for change in passes:
            if incumbent.best.gates * _OUTRUN > given.gates:
                yield self._restructure(self._edit(given, change, 0.15), Script.QUICK)
        if incumbent.best is given:  # the miter may be too hard, and equivalence all that can be proved
            yield self._restructure(given, Script.QUICK)

    def _try_wires(self, share: float) -> None:
        """Goes on where the last call stopped."""
        deadline = time.monotonic() + self._incumbent.seconds(share)
        for wires in () if self._finished else self._wires:
            if wires:
                self._incumbent.offer(wires)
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
        if self._incumbent.goal.is_skolem:
            circuit = self._edit(circuit, take_definitions, 0.2)
        return self._edit(circuit, self._relearn, 0.2)

    def _choose_together(self, circuit: Circuit) -> Circuit:
        return self._edit(circuit, choose_together, 0.4) if self._incumbent.goal.is_skolem else circuit

    def _collapse(self, circuit: Circuit) -> Circuit:
        collapsed = self._restructure(circuit, Script.COLLAPSED, 0.1)
        return collapsed if collapsed.gates <= 3 * circuit.gates else circuit

    def _relearn(self, network: Network) -> None:
        relearn(network, () if network.goal.satisfy else matrix_gates(network))

    def _edit(self, circuit: Circuit, change: Callable[[Network], None], share: float) -> Circuit:
        if self._finished or circuit.gates > MOST_GATES:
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
