"""Games whose strategies are long decision lists, and seeded damage to circuits."""

from array import array

from support.games import tabulate
from support.strategies import ALWAYS, game, respects_prefix

from resqu import Formula
from resqu.circuit.circuit import packed_gates, with_functions


def listed_game(rng):
    """A formula with a winning circuit that has a case for each position."""
    inputs = list(range(1, 8))
    rows = [[v if row >> v - 1 & 1 else -v for v in inputs] for row in range(128)]
    if rng.random() < 0.4:  # in each row the matrix holds for one value of the universal
        formula = Formula(
            [("e", inputs), ("a", [8])], [[*row, 8 if rng.random() < 0.6 else -8] for row in rows]
        )
    else:
        outputs = rng.choice([[8], [8, 9]])
        clauses = [[*row, y if rng.random() < 0.7 else -y] for y in outputs for row in rng.sample(rows, 110)]
        formula = Formula([("a", inputs), ("e", outputs)], clauses)
    return formula, tabulate(formula, rng)[0]


def damaged(circuit, rng):
    """One operand is negated, or is another earlier node."""
    operands = array("I", packed_gates(circuit))
    place = rng.randrange(len(operands))
    nodes = len(circuit.inputs) + 1 + place // 2
    operands[place] = rng.choice([operands[place] ^ 1, rng.randrange(2 * nodes), 1])
    return with_functions(circuit, operands.tobytes(), circuit.roots.values())


def wins_every_play(formula, circuit):
    """By truth tables, for at most 12 variables of the opponent."""
    tables, matrix = game(circuit), ALWAYS
    for clause in formula.clauses:
        satisfied = 0
        for x in clause:
            satisfied |= tables[x] if x > 0 else ALWAYS ^ tables[-x]
        matrix &= satisfied
    return respects_prefix(circuit, formula.prefix) and matrix == ALWAYS * circuit.skolem
