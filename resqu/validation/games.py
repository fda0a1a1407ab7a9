"""The two claims about a safety game. Each is a formula about one cycle, which Skolem functions must win.

The witness is a circuit over the latches. It needs no trust: with any witness, the claim proves the answer.
"""

from collections.abc import Sequence
from typing import NamedTuple

from resqu._core._native import Aig
from resqu.bdd.certificate import Certificate
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formats.players import read_player, read_witness
from resqu.formula.formula import with_gates
from resqu.formula.game import SafetyGame
from resqu.literals import FALSE, input_literals, negated
from resqu.system.errors import CertificateError, InputError, InternalError
from resqu.system.frozen import changed
from resqu.system.input import Input
from resqu.validation.claims import Obligation, Wins
from resqu.validation.conversion import follows
from resqu.validation.structure import require_structure
from resqu.validation.verdict import Verdict, require_answer


class Witness(NamedTuple):
    for_controller: bool
    circuit: Circuit
    """The controller's has one output, its region. The environment's has one for each rank, lowest first."""


class WinsGame(Wins):
    def obligation(self, certificate: Certificate) -> Obligation:
        if certificate.skolem is not True:  # to refute a witness is not to win the game
            raise InternalError("a game's claim needs the functions of its winner")
        return super().obligation(certificate)


def claim_of(game: SafetyGame, witness: Witness) -> WinsGame:
    if witness.for_controller:
        blocks = [("a", (*game.latches, *game.inputs)), ("e", game.controlled)]
    else:
        blocks = [("a", game.latches), ("e", game.inputs), ("a", game.controlled)]
    leaves = input_literals(variable for _, block in blocks for variable in block)
    aig, circuit = Aig(len(leaves)), witness.circuit
    error, *nexts = aig.graft(
        game.gates, [leaves[v] for v in game.variables], [game.error, *game.next_states]
    )

    def conditions(state: Sequence[int]) -> list[int]:
        values = dict(zip(game.latches, state, strict=True))
        return aig.graft(
            packed_gates(circuit), [values[v] for v in circuit.inputs], [*circuit.roots.values()]
        )

    states = (list(map(int, game.initial)), [leaves[v] for v in game.latches], nexts)
    matrix = (_stays_safe if witness.for_controller else _rank_falls)(aig, error, *map(conditions, states))
    return WinsGame(changed(with_gates(blocks, aig, matrix), names=game.names, name=game.name))


def require_same_player(game: SafetyGame, witness: Witness, verdict: Verdict, file: Input) -> None:
    """The gate for a file with registers. Raises `InternalError` unless it plays as was validated."""
    claim = claim_of(game, witness)
    functions = require_answer(claim, verdict).certificate
    try:
        back = read_player(game, file)
        require_structure(claim.obligation(back.functions))
    except (InputError, CertificateError) as error:
        raise InternalError(f"{file.name} would not read back: {error}") from None
    if back.game is not game or not follows(back.functions, functions, functions.outputs):
        raise InternalError(f"{file.name} would not read back as the strategy that was found")


def require_same_witness(game: SafetyGame, witness: Witness, file: Input) -> None:
    back, circuit = read_witness(game, file), witness.circuit
    if back.outputs != circuit.outputs or not follows(back, circuit, circuit.outputs):
        raise InternalError(f"{file.name} would not read back as the witness that was found")


def _stays_safe(gates: Aig, error: int, first: list[int], now: list[int], then: list[int]) -> int:
    """The region holds the first state. A step from it has no error, and ends in it."""
    (starts_inside,), (is_inside,), (ends_inside,) = first, now, then
    step = gates.all([negated(error), ends_inside])
    return gates.all([starts_inside, gates.any([negated(is_inside), step])])


def _rank_falls(gates: Aig, error: int, first: list[int], now: list[int], then: list[int]) -> int:
    """A state's rank is the first condition that it meets, and the first state has one.

    A step from a state with a rank has the error, or ends at a lower rank. So no play avoids the error.
    """
    demands, is_lower, progresses = [gates.any(first)], FALSE, error
    for meets_now, meets_then in zip(now, then, strict=True):
        demands.append(gates.any([negated(meets_now), is_lower, progresses]))
        is_lower = gates.any([is_lower, meets_now])
        progresses = gates.any([progresses, meets_then])
    return gates.all(demands)
