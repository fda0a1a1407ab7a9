"""Turns a design with registers into a safety game, with its clock, reset and assumptions folded in."""

import warnings
from collections.abc import Callable, Mapping, Sequence

from resqu._core._native import Aig
from resqu.formats.design import Design, Signal, conjunction, negation
from resqu.formats.goal import Inputs, buses_of, goal_of, listed, support
from resqu.formats.netlist import Netlist
from resqu.formula.game import Clock, Reset, SafetyGame
from resqu.formula.names import Names, distinct
from resqu.literals import FALSE, TRUE, first_literals, is_negated, negated, node_of
from resqu.sat.circuit import CircuitSat
from resqu.system.errors import InputError, InputWarning, printable

CYCLES_SEARCHED, _CONFLICTS = 32, 2000  # for a play that leads to an x


def game_of(design: Design, netlist: Netlist) -> SafetyGame:
    name = design.source.name
    if netlist.prefix:
        raise InputError(f"{name}: a game has no prefix; name the controller's inputs with --controlled")
    if constant := [label for label, kind in design.holes.items() if kind.endswith("const")]:
        raise InputError(
            f"{name}: {listed(constant, design.buses or {})} keeps a value that is unknown at the start, "
            "which a game cannot have. Make it a parameter, or a register that the first cycle loads."
        )
    return _Folding(design, netlist).game()


class _Folding:
    """Its graph's inputs, the leaves, are the design's inputs, its registers, two latches, and the causes.

    Leaves go by their positions. The first of the two latches is 1 from the second cycle on, and the other is
    1 once an assumption has been broken. A leaf that turns out to be constant is `fixed`.
    """

    def __init__(self, design: Design, netlist: Netlist) -> None:
        self._design, self._inputs = design, Inputs(design)
        self._goal = goal_of(design, netlist, is_error_by_default=self._design.is_aiger)
        self._position = {label: leaf for leaf, label in enumerate(self._inputs.labels)}
        self._controlled = {self._position[label] for label in self._inputs.controlled(netlist)}
        self._registers = dict(enumerate(design.registers, len(design.inputs)))
        self._started = len(design.inputs) + len(design.registers)
        self._broken = self._started + 1
        self._aig = aig = Aig(self._broken + 1 + len(design.causes))
        self._leaves = list(first_literals(aig.inputs))
        self._causes = range(self._broken + 1, aig.inputs)
        self._fixed: dict[int, int] = {}
        self._initial = {leaf: register.initial for leaf, register in self._registers.items()}
        self._initial |= {self._started: False, self._broken: False}
        self._clock: tuple[int, bool] | None = None
        self._reset = None if netlist.reset is None else self._reset_literal(netlist.reset)

        self._build({})
        self._build(self._asynchronous_resets())
        self._is_reset_played = self._start()
        self._drop_needless_doubts()

    def _error(self, problem: str) -> InputError:
        return InputError(f"{self._design.source.name}: {problem}")

    def _named(self, leaves: Sequence[int]) -> str:
        labels = [
            self._registers[x].label if x in self._registers else self._inputs.labels[x] for x in leaves
        ]
        return listed(labels, buses_of(labels, self._design))

    def _reset_literal(self, text: str) -> int:
        found = [self._position[label] for label in self._inputs.chosen([text.removeprefix("!")])]
        if len(found) != 1 or found[0] in self._controlled:
            raise self._error(f"the reset must be one bit that is not controlled, unlike '{printable(text)}'")
        return negated(self._leaves[found[0]], text.startswith("!"))

    def _copy(self, replaced: Mapping[int, int]) -> Callable[[int], int]:
        """Of the design, with other literals for some leaves."""
        first = {leaf: negated(self._leaves[self._started]) for leaf in self._with_role("first")}
        leaves = [(first.get(leaf) or replaced.get(leaf, own)) for leaf, own in enumerate(self._leaves)]
        return self._design.copy_into(self._aig, [*leaves[: self._started], *leaves[self._broken + 1 :]])

    def _with_role(self, *roles: str) -> list[int]:
        return [leaf for leaf, register in self._registers.items() if register.role in roles]

    def _build(self, replaced: Mapping[int, int]) -> None:
        aig, image = self._aig, self._copy(replaced)
        started, broken = self._leaves[self._started], self._leaves[self._broken]
        self._assumed, met = self._goal.in_graph(aig, image)
        breaks = negated(aig.disjoin(*self._assumed))
        counts = Signal(TRUE if breaks == FALSE and self._reset is None else negated(broken))
        if self._reset is not None:
            breaks, counts = (
                aig.choose(started, breaks, negated(self._reset)),
                Signal(aig.conjoin(started, counts.value)),
            )
        self._failure = conjunction(aig, [counts, self._assumed, negation(met)])
        self._next = {leaf: image(register.next) for leaf, register in self._registers.items()}
        self._next |= {self._started: TRUE, self._broken: aig.disjoin(broken, breaks)}

    def _substituted(self, literals: Sequence[int], values: Mapping[int, int]) -> list[int]:
        gates, roots = self._aig.cones(literals)
        return self._aig.graft(gates, [values.get(leaf, own) for leaf, own in enumerate(self._leaves)], roots)

    def _influence(self, literals: Sequence[int]) -> list[int]:
        """The leaves on which these depend, in the same cycle or a later one."""
        found: set[int] = set()
        while new := support(self._aig, literals) - found:
            found |= new
            literals = [self._next[leaf] for leaf in new if leaf in self._next]
        return sorted(found)

    def _live(self) -> list[int]:
        """The registers that matter. A solution must have all of an AIGER file's."""
        found = self._registers if self._design.is_aiger else self._influence(self._failure)
        return [leaf for leaf in found if leaf in self._registers]

    def _asynchronous_resets(self) -> dict[int, int]:
        """Finds the clock. Gives what is seen of each register that a reset changes within the cycle."""
        clocked = [leaf for leaf in self._live() if self._registers[leaf].edges]
        if not clocked:
            return {}
        read = set(self._influence(self._failure))
        clocks: dict[tuple[int, bool], int] = {}
        seen, under_reset = {}, dict[int, Callable[[int], int]]()
        waiting = [(leaf, self._registers[leaf].edges) for leaf in clocked]
        for leaf, edges in (*waiting, *((clocked[0], edges) for edges in self._design.triggers)):
            if any(not 0 < node_of(literal) <= len(self._design.inputs) for literal, _ in edges):
                raise self._error(
                    f"{self._named([leaf])} has a clock or a reset that is no input. Use the one clock, with "
                    "an enable or a synchronous reset."
                )
            active = {node_of(literal) - 1: negated(literal, not rising) for literal, rising in edges}
            unread = [source for source in active if source not in read]
            has_several_resets = len(unread) == 1 and len(active) > 2
            if not unread or has_several_resets or self._controlled & active.keys():
                raise self._error(
                    f"{self._named([leaf])} waits for {self._named(list(active))}. A register needs a "
                    "clock that nothing else reads, and at most one asynchronous reset. Neither can be "
                    "controlled."
                )
            clocks |= {(source, not is_negated(active.pop(source))): leaf for source in unread}
            if edges is self._registers[leaf].edges:
                for source, reset in active.items():
                    if reset not in under_reset:
                        under_reset[reset] = self._copy({source: negated(TRUE, is_negated(reset))})
                    value = under_reset[reset](self._registers[leaf].next)
                    if (
                        value not in (FALSE, TRUE, self._leaves[leaf])
                        and self._registers[leaf].role == "state"
                    ):
                        raise self._error(
                            f"the asynchronous reset of {self._named([leaf])} loads no constant"
                        )
                    if value in (FALSE, TRUE):
                        seen[leaf] = self._aig.choose(reset, value, self._leaves[leaf])
        if len(clocks) > 1:
            each = (
                f"{'posedge' if rising else 'negedge'} {self._named([source])} for {self._named([leaf])}"
                for (source, rising), leaf in clocks.items()
            )
            raise self._error(
                f"there are several clocks: {', '.join(each)}. A game has one edge of one clock."
            )
        (self._clock,) = clocks
        if self._reset is not None and node_of(self._reset) - 1 == self._clock[0]:
            raise self._error(f"{self._named(self._clock[:1])} is the clock, so it cannot be the reset")
        return seen

    def _start(self) -> bool:
        """Settles each register's first value. Tells whether the game begins with the cycle of the reset."""
        aig, live, doubts = self._aig, self._live(), set(self._with_role("doubt"))
        states = [leaf for leaf in live if self._registers[leaf].role == "state"]
        if self._reset is None:
            self._refuse_unknown(
                [leaf for leaf in states if self._initial[leaf] is None], "or name a reset with --reset"
            )
            return False
        known = {leaf: int(value) for leaf, value in self._initial.items() if value is not None}
        known |= dict.fromkeys(self._causes, TRUE) | {
            node_of(self._reset) - 1: negated(TRUE, is_negated(self._reset))
        }
        nexts = list(self._next.values())
        after = dict(
            zip(
                self._next, self._substituted(nexts, dict.fromkeys(self._initial, FALSE) | known), strict=True
            )
        )
        freely = dict(zip(self._next, self._substituted(nexts, known), strict=True))
        sat = CircuitSat(aig)

        def stays_unknown(leaf: int) -> bool:
            doubt = after[leaf + 1] if leaf + 1 in doubts else aig.parity(after[leaf], freely[leaf])
            return doubt != FALSE and bool(sat.solve([doubt]))

        self._refuse_unknown(list(filter(stays_unknown, states)), "or let the reset set it")
        # A controller's copy of a register starts where the game does, and must stay there during the reset.
        again = dict(
            zip(self._next, self._substituted(nexts, known | {x: after[x] for x in live}), strict=True)
        )
        if (
            self._assumed.value == TRUE
            and all(again[leaf] == after[leaf] for leaf in live)
            and all(after[leaf] in (FALSE, TRUE) for leaf in live)
            and not self._design.is_aiger
        ):
            self._initial |= {leaf: after[leaf] == TRUE for leaf in live}
            self._fixed = {self._started: TRUE, self._broken: FALSE}
            return False
        for leaf in doubts:  # the values that are x in the first cycle do not count
            self._initial[leaf] = False
            if stays_unknown(leaf - 1):
                self._next[leaf] = aig.disjoin(self._next[leaf], negated(self._leaves[self._started]))
        return True

    def _refuse_unknown(self, leaves: list[int], remedy: str) -> None:
        if leaves:
            raise self._error(
                f"the start of {self._named(leaves)} is unknown. Give it an initial value, {remedy}."
            )

    def _drop_needless_doubts(self) -> None:
        """Most registers are never x, and then the latch that would say so is fixed at 0."""
        sat = CircuitSat(self._aig)
        live = set(self._live())
        calm = [leaf for leaf in self._with_role("doubt") if leaf not in live or not self._initial[leaf]]
        while True:
            fixed = self._fixed | dict.fromkeys(calm, FALSE)
            nexts = self._substituted([self._next[leaf] if leaf in live else FALSE for leaf in calm], fixed)
            if not (
                stirred := {
                    leaf for leaf, x in zip(calm, nexts, strict=True) if x != FALSE and sat.solve([x])
                }
            ):
                break
            calm = [leaf for leaf in calm if leaf not in stirred]
        error, doubt, *nexts = self._substituted([*self._failure, *self._next.values()], fixed)
        self._failure = Signal(error, doubt if doubt != FALSE and sat.solve([doubt]) else FALSE)
        self._next = dict(zip(self._next, nexts, strict=True))

    def _refuse_slips(self) -> None:
        """An undriven net or an inferred latch must not matter in any state."""
        doubts = [leaf for leaf in self._live() if self._registers[leaf].role == "doubt"]
        slips = [int(cause.is_slip) for cause in self._design.causes]
        anywhere = self._aig.any([self._failure.doubt, *map(self._next.__getitem__, doubts)])

        def is_seen(causes: list[int]) -> bool | None:
            values = dict(zip(self._causes, map(min, causes, slips), strict=True))
            (doubt,) = self._substituted([anywhere], values | dict.fromkeys(doubts, FALSE))
            return CircuitSat(self._aig).solve([doubt])

        if any(slips) and is_seen(slips):
            raise self._design.blame(self._goal.subject, is_seen)

    def _refuse_early_x(self) -> None:
        """One that a short play reaches before any error."""
        count, width = len(self._causes), len(self._design.inputs)
        aig = Aig(count + CYCLES_SEARCHED * width)
        free, sat = first_literals(aig.inputs), CircuitSat(aig, wide=False)
        causes, state = free[:count], [int(bool(self._initial[leaf])) for leaf in self._next]
        gates, roots = self._aig.cones([*self._failure, *self._next.values()])
        is_safe, reached = TRUE, FALSE

        def is_reached(effective: list[int]) -> bool | None:
            return sat.solve(
                [reached, *(negated(x) for x, on in zip(causes, effective, strict=True) if not on)]
            )

        for cycle in range(CYCLES_SEARCHED):
            inputs = free[count + cycle * width :][:width]
            error, doubt, *state = aig.graft(gates, [*inputs, *state, *causes], roots)
            reached, is_safe = aig.conjoin(is_safe, doubt), aig.conjoin(is_safe, negated(error))
            if reached != FALSE and sat.solve([reached], conflicts=_CONFLICTS):
                is_late = self._reset is not None and not self._is_reset_played
                what = f"in cycle {cycle + is_late}, {self._goal.subject}"
                if is_reached([FALSE] * count):
                    raise self._error(f"{what} depends on a $past from before the start, which is x")
                raise self._design.blame(what, is_reached)

    def game(self) -> SafetyGame:
        design, labels = self._design, self._inputs.labels
        if self._failure.doubt != FALSE:
            self._refuse_slips()
            self._refuse_early_x()
            warnings.warn(
                f"{design.source.name}: {self._goal.subject} is x in some states, though in none that a "
                f"search of {CYCLES_SEARCHED} cycles reached. An x counts as an error.",
                InputWarning,
                stacklevel=2,
            )
        if self._assumed.value != TRUE:
            read = self._influence([self._assumed.value])
            self._goal.warn_of_assumptions(labels[leaf] for leaf in read if leaf in self._controlled)
        registers = sorted(self._live(), key=lambda leaf: self._registers[leaf].role == "doubt")
        needed = self._influence([*self._failure, *map(self._next.__getitem__, registers)])
        own = {self._started: "has_started", self._broken: "assumption_broken"}
        latches = registers + [leaf for leaf in own if leaf in needed]
        clock = self._clock and self._clock[0]
        inputs = [leaf for leaf in design.inputs if leaf not in self._controlled and leaf != clock]
        order = [*inputs, *sorted(self._controlled), *latches]
        variables = {leaf: variable for variable, leaf in enumerate(order, 1)}

        aig = Aig(len(order))
        gates, roots = self._aig.cones(
            [self._aig.disjoin(*self._failure), *map(self._next.__getitem__, latches)]
        )
        leaves = [
            2 * variables[leaf] if leaf in variables else int(leaf in self._causes)
            for leaf in range(self._aig.inputs)
        ]
        gates, (error, *next_states) = aig.cones(aig.graft(gates, leaves, roots))
        spelled = dict(enumerate(labels)) | {leaf: each.label for leaf, each in self._registers.items()} | own
        names = distinct([spelled[leaf] for leaf in order])
        reset = self._reset
        return SafetyGame(
            inputs=tuple(map(variables.__getitem__, inputs)),
            controlled=tuple(map(variables.__getitem__, sorted(self._controlled))),
            latches=tuple(map(variables.__getitem__, latches)),
            gates=gates,
            next_states=tuple(next_states),
            initial=tuple(bool(self._initial[leaf]) for leaf in latches),
            error=error,
            names=Names(
                dict(enumerate(names, 1)),
                by_default=True,
                buses=buses_of(names, design),
                declared=design.declared is not None,
            ),
            clock=self._clock and Clock(labels[self._clock[0]], self._clock[1]),
            reset=None
            if reset is None
            else Reset(variables[node_of(reset) - 1], not is_negated(reset), self._is_reset_played),
            added_latches=sum(leaf in own or self._registers[leaf].role == "doubt" for leaf in latches),
            name=design.source.name,
            path=design.source.path,
            file=design.source if self._design.is_aiger else None,
            file_literals=tuple(design.literals[leaf] for leaf in order if leaf not in own)
            if self._design.is_aiger
            else (),
        )
