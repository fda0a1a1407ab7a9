"""The obligation that the auditor makes of a game's files, for which evidence is then written."""

from resqu import audit
from resqu.circuit.circuit import Circuit
from resqu.formats.aiger_design import Listing
from resqu.formats.readers import read_formula
from resqu.formats.syntcomp import aiger_text, symbols_of
from resqu.literals import first_literals, negated
from resqu.system.input import Input
from resqu.validation.claims import Obligation


def is_auditable(game: Input) -> bool:
    try:
        audit.read_aiger(game.name, game.data[:], is_game=True)
    except audit.BadFile:
        return False
    return True


def obligation_of(game: bytes, solution: Input, witness: Input, *, for_controller: bool) -> Obligation:
    """It passes through QAIGER, which keeps each gate as it stands."""
    files = (
        audit.read_aiger("the game", data, is_game=True) for data in (game, solution.data[:], witness.data[:])
    )
    _, matrix, root, _ = audit.formula_of_solution(next(files), next(files), next(files), for_controller)

    def literal(own: int) -> int:
        return negated(2 * abs(own) - 2, own < 0)

    inputs = list(first_literals(matrix.first_gate - 2))
    gates = [tuple(map(literal, (gate, *pair))) for gate, pair in enumerate(matrix.gates, matrix.first_gate)]
    symbols = symbols_of([f"1 v{x}" for x in inputs], [], [])
    file = Listing(len(inputs) + len(gates), inputs, [], [literal(root)], [], [], gates, symbols)
    formula = read_formula(Input(solution.name, aiger_text(file, "an obligation")))
    return Obligation(formula, Circuit((), b"", {}, True))
