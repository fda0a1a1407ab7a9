"""Games as SYNTCOMP has them. A solution is the game, with gates in place of one player's inputs."""

from collections.abc import Sequence

from resqu._core._native import Aig
from resqu.circuit.circuit import Circuit
from resqu.formats.aiger_design import AigerDesign, Listing, listing_of
from resqu.formats.goal import CONTROLLABLE
from resqu.formula.game import SafetyGame
from resqu.formula.names import distinct
from resqu.literals import TRUE, first_literals, image_of, positive
from resqu.system.errors import CertificateError
from resqu.system.input import Input


def aiger_text(listing: Listing, comment: str) -> bytes:
    sections: tuple[Sequence[int | tuple[int, ...]], ...] = (
        listing.inputs,
        listing.latches,
        listing.outputs,
        listing.gates,
    )
    lines = [" ".join(map(str, ("aag", listing.largest, *map(len, sections))))]
    for section in sections:
        lines += (str(row) if isinstance(row, int) else " ".join(map(str, row)) for row in section)
    lines += (f"{slot} {symbol}" for slot, symbol in listing.symbols.items())
    return "\n".join([*lines, "c", f"resqu: {comment}\n"]).encode(errors="surrogateescape")


def symbols_of(inputs: Sequence[str], latches: Sequence[str], outputs: Sequence[str]) -> dict[str, str]:
    kinds = zip("ilo", (inputs, latches, outputs), strict=True)
    return {f"{kind}{index}": label for kind, labels in kinds for index, label in enumerate(labels) if label}


def plain_game(game: SafetyGame) -> tuple[Listing, dict[int, int]]:
    """The game with one output, the error, and the literal of each variable.

    It is the user's file if it can be. Just the controlled inputs are named ``controllable_...``.
    """
    if game.file and _is_as_written(game, game.file):
        listing, literals = listing_of(game.file), dict(zip(game.variables, game.file_literals, strict=True))
    else:
        literals = {variable: 2 * variable for variable in game.variables}
        circuit = Circuit(game.variables, game.gates, {}, None)
        rows = zip(game.latches, game.next_states, game.initial, strict=True)
        listing = Listing(
            len(literals) + circuit.gates,
            [2 * variable for variable in (*game.inputs, *game.controlled)],
            [(2 * variable, then, 1) if value else (2 * variable, then) for variable, then, value in rows],
            [game.error],
            [],
            [],
            list(circuit.and_gates()),
            symbols_of(
                [game.names[v] for v in (*game.inputs, *game.controlled)],
                [game.names[v] for v in game.latches],
                ["error"],
            ),
        )
    variables = {literal: variable for variable, literal in literals.items()}
    for index, variable in enumerate(map(variables.__getitem__, listing.inputs)):
        name, is_controlled = game.names[variable], variable in game.controlled
        if name.startswith(CONTROLLABLE) != is_controlled:
            listing.symbols[f"i{index}"] = (CONTROLLABLE if is_controlled else "un") + name
    return listing, literals


def _is_as_written(game: SafetyGame, file: Input) -> bool:
    """Whether the file's one output is the error, and nothing has been folded in."""
    design = AigerDesign(file)
    if (
        game.added_latches
        or game.reset
        or design.assertions
        or design.assumptions
        or len(design.outputs) != 1
    ):
        return False
    aig, own = (
        Aig(len(game.variables)),
        dict(zip(game.file_literals, first_literals(len(game.variables)), strict=True)),
    )
    leaves = [own[literal] for literal in design.literals[: aig.inputs]]
    return aig.graft(design.gates, leaves, design.roots) == aig.graft(
        game.gates, [*own.values()], [game.error]
    )


def solution_of(game: SafetyGame, functions: Circuit) -> Listing:
    listing, literals = plain_game(game)
    first = 2 * listing.largest + 2
    images = [0, *(literals[v] for v in functions.inputs), *range(first, first + 2 * functions.gates, 2)]
    gates = [tuple(image_of(images, literal) for literal in gate) for gate in functions.and_gates()]
    buffers = {literals[variable]: image_of(images, root) for variable, root in functions.roots.items()}
    inputs = {
        x: listing.symbols.get(f"i{index}", "") for index, x in enumerate(listing.inputs) if x not in buffers
    }
    others = {slot: symbol for slot, symbol in listing.symbols.items() if not slot.startswith("i")}
    return listing._replace(
        largest=listing.largest + functions.gates,
        inputs=list(inputs),
        gates=[*gates, *((own, root, TRUE) for own, root in buffers.items()), *listing.gates],
        symbols=symbols_of([*inputs.values()], [], []) | others,
    )


def added_part(game: SafetyGame, source: Input) -> Input:
    """What a solution adds to its game, as a circuit whose ports have the names of the game's variables."""
    (listing, literals), solution = plain_game(game), listing_of(source)
    kept = set(solution.inputs)
    own = game.controlled if kept == {literals[v] for v in game.inputs} else game.inputs
    read = [variable for variable in game.variables if variable not in own]
    if kept != {literals[v] for v in read}.intersection(listing.inputs):
        raise CertificateError(
            "its outputs are not named as the controlled inputs, and its inputs are not those of a solution"
        )
    count = len(listing.latches)
    latches, old_latches = ([(*row, 0)[:3] for row in each.latches[:count]] for each in (solution, listing))
    if latches != old_latches or solution.outputs != listing.outputs or solution.constraints:
        raise CertificateError("the solution does not keep the game's latches and output")
    old, new = ({gate: sorted(operands) for gate, *operands in each.gates} for each in (listing, solution))
    if changed := [gate for gate, operands in old.items() if new.pop(gate, None) != operands]:
        raise CertificateError(f"the solution does not keep the game's gate {changed[0]}")
    if missing := [variable for variable in own if literals[variable] not in new]:
        raise CertificateError(f"the solution has no gate for {game.names.spelled(missing[0])}")
    operands = (x for row in (*new.values(), *solution.latches[count:]) for x in row)
    if borrowed := [literal for literal in operands if positive(literal) in old]:
        raise CertificateError(f"the solution's own gates read the game's gate {positive(borrowed[0])}")
    registers = distinct(["register"] * len(solution.latches[count:]), game.names.values())
    part = solution._replace(
        inputs=[literals[variable] for variable in read],
        latches=solution.latches[count:],
        outputs=[literals[variable] for variable in own],
        gates=[(gate, *operands) for gate, operands in new.items()],
        symbols=symbols_of([game.names[v] for v in read], registers, [game.names[v] for v in own]),
    )
    return Input(source.name, aiger_text(part, "a solution's own gates"))
