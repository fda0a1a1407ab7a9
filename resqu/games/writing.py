"""The bytes of a player that runs by itself, and of a witness."""

import io

from resqu.circuit.circuit import Circuit
from resqu.formats.aiger import write_sequential
from resqu.formats.blif import blif_text
from resqu.formats.heading import NO_MEMORY, Memory
from resqu.formats.verilog import verilog_text
from resqu.formula.game import SafetyGame
from resqu.formula.names import Names, distinct
from resqu.games.arena import Arena
from resqu.literals import TRUE
from resqu.system.frozen import FrozenDict, changed
from resqu.validation.games import Witness

FORMATS = ("aig", "aag", "verilog", "blif")


def player_bytes(game: SafetyGame, functions: Circuit, kind: str, module: str) -> bytes:
    """With its own copy of each latch that it reads, now or through another."""
    started, ticking = len(game.variables) + 1, len(game.variables) + 2  # two further variables
    own_names = distinct(["reset_is_over", "clk"], [*game.names.values(), *game.names.buses])
    labels = {**game.names, started: own_names[0], ticking: game.clock.name if game.clock else own_names[1]}
    arena = Arena.of(game, spare_leaves=1)
    move = arena.load(functions)
    if (reset := game.reset) and not reset.is_played and reset.variable in functions.roots:
        # The game starts after a cycle of reset, which an environment must play first.
        move[2 * reset.variable] = arena.aig.choose(2 * started, move[2 * reset.variable], int(reset.active))
    nexts = dict(zip(arena.next, arena.under(move, [*arena.next.values()]), strict=True)) | {
        2 * started: TRUE
    }
    read = arena.influence(move.values(), nexts)
    latches = [variable for variable in (*game.latches, started) if 2 * variable in read]
    ports = [variable for variable in (*game.inputs, *game.controlled) if variable not in functions.roots]
    needs_clock = kind == "verilog" and bool(game.latches or latches)
    if has_clock := needs_clock or (game.clock is not None and kind in ("verilog", "blif")):
        ports.insert(0, ticking)
    roots = {variable: move[2 * variable] for variable in functions.outputs}
    roots |= {variable: nexts[2 * variable] for variable in latches}
    whole = arena.circuit((*ports, *latches), roots)
    memory = Memory(
        {variable: whole.roots[variable] for variable in latches},
        {variable: 2 * variable in arena.initial for variable in latches},
        ticking if has_clock else None,
        game.clock is None or game.clock.rising,
    )
    circuit = changed(whole, roots=FrozenDict({v: whole.roots[v] for v in functions.outputs}))
    return _bytes(circuit, Names(labels, buses=game.names.buses), memory, kind, module)


def witness_bytes(game: SafetyGame, witness: Witness, kind: str, module: str) -> bytes:
    """Its ports are single bits, so that they keep their order."""
    circuit = witness.circuit
    wanted = ["region"] if witness.for_controller else [f"rank{n}" for n in range(len(circuit.outputs))]
    outputs = dict(zip(circuit.outputs, distinct(wanted, game.names.values()), strict=True))
    return _bytes(circuit, Names({**game.names, **outputs}, buses={}), NO_MEMORY, kind, module)


def _bytes(circuit: Circuit, names: Names, memory: Memory, kind: str, module: str) -> bytes:
    if kind in ("aig", "aag"):
        write_sequential(file := io.BytesIO(), circuit, memory, names, binary=kind == "aig")
        return file.getvalue()
    text = (verilog_text if kind == "verilog" else blif_text)(circuit, names, module, memory)
    return text.encode(errors="surrogateescape")
