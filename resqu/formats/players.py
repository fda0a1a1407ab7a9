"""Reads a player of a game from a circuit, which may have registers, and a witness for it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from resqu._core._native import Aig
from resqu.circuit.circuit import Circuit
from resqu.formats.design import Design
from resqu.formats.goal import listed, support
from resqu.formats.netlist import Netlist
from resqu.formats.sniff import kind_of, unexpected
from resqu.formats.specification import read_design
from resqu.formats.syntcomp import added_part
from resqu.formula.game import Reset, SafetyGame
from resqu.formula.names import Names, distinct
from resqu.literals import FALSE, TRUE, first_literals, input_literals, node_of
from resqu.system.errors import CertificateError, InputError
from resqu.system.input import Input


class Player(NamedTuple):
    game: SafetyGame
    """The player's registers are further latches of it, unless they are copies of its own."""
    is_controller: bool
    functions: Circuit


def _design(source: Input) -> Design:
    if kind_of(source) not in ("aag", "aig", "verilog", "blif"):
        raise unexpected(source, "a circuit in AIGER, Verilog or BLIF")
    design = read_design(source, Netlist(source.name))
    if design.holes or any(design.dont_cares):
        raise InputError(f"{source.name}: the circuit has holes or '.exdc', expected a definite one")
    return design


def read_witness(game: SafetyGame, source: Input) -> Circuit:
    """Its inputs are the latches, in their order. Its outputs count on from the game's variables."""
    design = _design(source)
    count, least = len(design.inputs), len(game.latches) - game.added_latches
    if design.registers or not least <= count <= len(game.latches):
        expected = f"no registers, and an input for each of the game's {len(game.latches)} latches"
        raise InputError(f"{source.name}: expected {expected}")
    aig = Aig(count)
    gates, roots = aig.cones(list(map(design.copy_into(aig, first_literals(count)), design.roots)))
    return Circuit(game.latches[:count], gates, dict(enumerate(roots, len(game.variables) + 1)), True)


def read_player(game: SafetyGame, source: Input, *, sees_reset: bool = True) -> Player:
    """Ports go by their names. Any other AIGER file is taken for a solution in SYNTCOMP's layout.

    Such a solution starts where the game does. A circuit that `sees_reset` may start one cycle before that.
    """
    design, variables = _design(source), game.names.variables
    driven = [variables.get(design.symbols.get(port, ""), 0) for port in design.outputs]
    if sorted(driven) not in (list(game.controlled), list(game.inputs)):
        if design.is_aiger:
            return read_player(game, added_part(game, source), sees_reset=False)
        wanted = listed(map(game.names.label, game.controlled), game.names.buses)
        raise CertificateError(f"the outputs must be the controlled inputs: {wanted}")
    is_earlier = sees_reset and game.reset is not None and not game.reset.is_played
    machine = _Machine(game, design, driven, game.reset if is_earlier else None)
    return machine.as_copy() or machine.beside_the_game()


class _Machine:
    """Its graph's inputs are the game's variables, its own registers, and one for all other inputs."""

    def __init__(self, game: SafetyGame, design: Design, driven: list[int], reset: Reset | None) -> None:
        self._game, self._design, self._driven = game, design, driven
        self._is_controller = sorted(driven) == list(game.controlled)
        self._aig = aig = Aig(len(game.variables) + len(design.registers) + 1)
        *self._leaves, other = first_literals(aig.inputs)
        self._registers = self._leaves[len(game.variables) :]
        self._read = [game.names.variables.get(label, 0) for label in design.labels]
        image = design.copy_into(aig, [*(2 * variable or other for variable in self._read), *self._registers])
        self._outputs = list(map(image, design.roots))
        self._nexts = [image(register.next) for register in design.registers]
        self._doubt = aig.any(list(map(image, design.doubts)))
        if aig.inputs - 1 in support(aig, [*self._outputs, *self._nexts, self._doubt]):
            strangers = [
                label for label, variable in zip(design.labels, self._read, strict=True) if not variable
            ]
            raise CertificateError(
                f"the circuit reads {listed(strangers, {})}, which the game does not show it"
            )
        self._require_clock()
        self._starts = self._first_state(reset)

    def _require_clock(self) -> None:
        edges, clock = {register.edges for register in self._design.registers} - {()}, self._game.clock
        inputs = zip(first_literals(len(self._read)), self._design.labels, self._read, strict=True)
        allowed = {
            ((literal, rising),)
            for literal, label, variable in inputs
            for rising in (True, False)
            if not variable and clock in (None, (label, rising))
        }
        if len(edges) > 1 or not edges <= allowed:
            raise CertificateError(
                "the circuit's registers must wait for the game's clock, and for nothing else"
            )

    def _with(self, values: Mapping[int, int], literals: Sequence[int]) -> list[int]:
        gates, roots = self._aig.cones(literals)
        return self._aig.graft(gates, [*(values.get(x, x) for x in self._leaves), FALSE], roots)

    def _first_state(self, reset: Reset | None) -> list[bool]:
        """If the game starts after a cycle of this reset, so do the registers."""
        registers = dict(zip(self._registers, self._design.registers, strict=True))
        starts = {x: x if each.initial is None else int(each.initial) for x, each in registers.items()}
        if reset:
            played = dict(zip(self._driven, self._with(starts, self._outputs), strict=True))
            if played.get(reset.variable, reset.active) != reset.active:
                raise CertificateError("the environment must begin with the reset")
            following = self._with(starts | {2 * reset.variable: int(reset.active)}, self._nexts)
            starts = dict(zip(registers, following, strict=True))
        if unknown := [registers[x].label for x, start in starts.items() if start not in (FALSE, TRUE)]:
            raise InputError(f"{self._design.source.name}: the start of {listed(unknown, {})} is unknown")
        return [start == TRUE for start in starts.values()]

    def as_copy(self) -> Player | None:
        """If each register never changes, or has the name, the start and the gates of a latch."""
        game, same = self._game, dict[int, int]()
        starts = dict(zip(game.latches, game.initial, strict=True))
        for register, each, start in zip(self._registers, self._design.registers, self._starts, strict=True):
            latch = game.names.variables.get(each.label, 0)
            same[register] = 2 * latch if starts.get(latch) == start else int(start)
        outputs = self._with(same, self._outputs)
        played = {v: 2 * v for v in game.variables} | dict(zip(self._driven, outputs, strict=True))
        nexts = self._aig.graft(game.gates, [*played.values()], game.next_states)
        following = {2 * latch: then for latch, then in zip(game.latches, nexts, strict=True)}
        is_in_step = self._with(same, self._nexts) == [following.get(x, x) for x in same.values()]
        return self._player(game, outputs) if is_in_step and self._doubt == FALSE else None

    def beside_the_game(self) -> Player:
        """An x at an output counts as an error."""
        game, aig = self._game, self._aig
        if self._doubt != FALSE and not self._is_controller:
            raise CertificateError("an output of the circuit may be x")
        labels = distinct([register.label for register in self._design.registers], game.names.values())
        added = dict(enumerate(labels, len(game.variables) + 1))
        error, *nexts = aig.graft(
            game.gates, self._leaves[: len(game.variables)], [game.error, *game.next_states]
        )
        gates, (error, *nexts) = self._over(
            map(node_of, self._leaves), [aig.disjoin(error, self._doubt), *nexts, *self._nexts]
        )
        larger = replace(
            game,
            latches=(*game.latches, *added),
            gates=gates,
            next_states=tuple(nexts),
            initial=(*game.initial, *self._starts),
            error=error,
            names=Names(
                {**game.names, **added}, by_default=True, buses=game.names.buses, declared=game.names.declared
            ),
            added_latches=game.added_latches + len(added),
        )
        return self._player(larger, self._outputs)

    def _over(self, variables: Iterable[int], literals: Sequence[int]) -> tuple[bytes, list[int]]:
        """The gates of the literals, with just these inputs."""
        inputs = input_literals(variables)
        aig, (gates, roots) = Aig(len(inputs)), self._aig.cones(literals)
        return aig.cones(
            aig.graft(gates, [inputs.get(v, FALSE) for v in range(1, self._aig.inputs + 1)], roots)
        )

    def _player(self, game: SafetyGame, outputs: list[int]) -> Player:
        inputs = dict.fromkeys((*filter(None, self._read), *game.latches))
        gates, roots = self._over(inputs, outputs)
        functions = dict(zip(self._driven, roots, strict=True))
        circuit = Circuit(inputs, gates, functions, True, names=game.names, declared=self._design.declared)
        return Player(game, self._is_controller, circuit)
