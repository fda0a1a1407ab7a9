"""BDD certificates from truth tables and back, where a table maps each scenario to True, False or None."""

from itertools import product

from support.brute import truth
from support.tools import CASES

from resqu.bdd.certificate import certificate_of, forest_of, roots_of
from resqu.bdd.manager import Manager
from resqu.formats.qbm import read_qbm
from resqu.system.input import Input, open_input

MANUAL = CASES / "manual.qdimacs"
MANUAL_QBM = CASES / "manual.qdimacs.qbm"


def manual_certificate():
    return read_qbm(open_input(MANUAL_QBM))


def from_text(text):
    return read_qbm(Input("x.qbm", text.encode()))


def scenarios(variables):
    """All assignments, each a tuple of literals."""
    return list(product(*((-v, v) for v in variables)))


def values_of(literals):
    return {abs(literal): literal > 0 for literal in literals}


def earlier_moves(prefix, skolem, variable):
    return [v for v in prefix.sides(skolem)[1] if prefix.level(v) < prefix.level(variable)]


def random_tables(rng, prefix, skolem):
    return {
        variable: {s: rng.choice(values) for s in scenarios(earlier_moves(prefix, skolem, variable))}
        for variable in prefix.sides(skolem)[0]
        for values in [rng.choice([(True, False), (True, False, None), (True, None), (False, None)])]
    }


def winning_tables(formula):
    """Whether the formula is true, and tables without don't-cares that win it."""
    skolem, prefix = truth(formula), formula.prefix
    own, other = prefix.sides(skolem)
    tables = {variable: {} for variable in own}
    for moves in map(values_of, scenarios(other)):
        play = {}
        for v in prefix.variables:
            play[v] = moves[v] if v in moves else truth(formula, {**play, v: True}) == skolem
            if v in tables:
                tables[v][tuple(u if play[u] else -u for u in earlier_moves(prefix, skolem, v))] = play[v]
    return skolem, tables


def look_up(table, scenario):
    known = {abs(literal) for literal in next(iter(table))}
    return table[tuple(literal for literal in scenario if abs(literal) in known)]


def from_tables(prefix, skolem, tables, rng=None):
    """The certificate, in a random variable order if `rng` is given."""
    other = prefix.sides(skolem)[1]
    manager = Manager(rng.sample(other, len(other)) if rng else other)
    functions = {}
    for variable, table in tables.items():
        sets = dict.fromkeys((True, False, None), manager.false)
        for scenario, value in table.items():
            sets[value] |= manager.cube(scenario)
        functions[variable] = (sets[True], sets[False])
    return certificate_of(manager, prefix, skolem, functions)


def three_valued(certificate, scenario):
    """The value of each output in a total scenario; None for a don't-care."""
    moves = values_of(scenario)
    pairs = {
        v: tuple(forest_of(certificate).value(r, moves) for r in pair)
        for v, pair in roots_of(certificate).items()
    }
    return {v: {(True, False): True, (False, True): False, (False, False): None}[p] for v, p in pairs.items()}


def beats(formula, certificate, scenario):
    """Whether some values for the don't-cares make the certificate lose in `scenario`."""
    fixed = {v: value for v, value in three_valued(certificate, scenario).items() if value is not None}
    free = [v for v in formula.prefix.sides(certificate.skolem)[0] if v not in fixed]
    plays = (values_of(scenario + rest) | fixed for rest in scenarios(free))
    return any((formula.falsified_clause(play) is None) != certificate.skolem for play in plays)


def always_wins(formula, certificate):
    other = formula.prefix.sides(certificate.skolem)[1]
    return not any(beats(formula, certificate, scenario) for scenario in scenarios(other))
