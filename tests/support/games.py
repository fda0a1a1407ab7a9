"""Winning strategies as bloated as extraction leaves them, found by trying every play."""

import random
import time
from array import array
from itertools import product

from support.brute import truth

from resqu.circuit.builder import CircuitBuilder
from resqu.extraction.bdds import Rfao
from resqu.literals import TRUE
from resqu.optimization.goal import agreeing, winning
from resqu.optimization.network import Network
from resqu.optimization.plays import Plays


def tabulate(formula, rng):
    """A circuit and its arrays, with one node for each position that the winner can get into."""
    prefix, skolem = formula.prefix, truth(formula)
    own = prefix.existentials if skolem else prefix.universals
    opened = CircuitBuilder(prefix.variables)
    closed = CircuitBuilder(v for v in prefix.variables if v not in own)
    arrays, functions = {v: [] for v in own}, dict.fromkeys(own, 0)

    def minterm(builder, play):
        literal = TRUE
        for variable in closed.inputs.keys() & play.keys():
            literal = builder.conjoin(literal, builder.inputs[variable] ^ (not play[variable]))
        return literal

    plays = [{}]
    for variable in prefix.variables:
        if variable not in own:
            plays = [play | {variable: value} for play, value in product(plays, (False, True))]
            continue
        for play in plays:
            value = rng.choice([x for x in (False, True) if truth(formula, play | {variable: x}) == skolem])
            arrays[variable] += minterm(opened, play), int(value)
            if value:
                functions[variable] = closed.disjoin(functions[variable], minterm(closed, play))
            play[variable] = value
    nodes = opened.finish(dict(enumerate((x for v in own for x in arrays[v]), 1)), skolem)
    literals = iter(nodes.roots.values())
    packed = {v: array("I", [next(literals) for _ in arrays[v]]).tobytes() for v in own}
    return closed.finish(functions, skolem), Rfao(prefix, skolem, nodes, packed)


def network_for(circuit, formula=None):
    goal, rng = winning(circuit, formula) if formula else agreeing(circuit), random.Random(0)
    return Network(circuit, goal, Plays(goal, rng), rng, time.monotonic() + 600, 10**6)
