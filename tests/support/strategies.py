"""Judges extracted strategies without the help of resqu's own validation.

A truth table is an integer with one bit for each play, so a gate is simulated on all plays at once.
"""

import random

from pysat.solvers import Minisat22

from resqu.extraction.reference.walk import walk

_MOST_EXHAUSTIVE_INPUTS = 12
PLAYS = 2**_MOST_EXHAUSTIVE_INPUTS
ALWAYS = 2**PLAYS - 1


def plays(variables):
    """A table for each variable: every play if they are few, or else a seeded sample."""
    if len(variables) > _MOST_EXHAUSTIVE_INPUTS:
        rng = random.Random(0)
        return {variable: rng.getrandbits(PLAYS) for variable in variables}
    return {variable: ALWAYS // (2**2**index + 1) for index, variable in enumerate(variables)}


def simulate(circuit, tables):
    """The table of each of the circuit's literals."""
    values = [0, ALWAYS]
    for variable in circuit.inputs:
        values += (tables[variable], ALWAYS ^ tables[variable])
    for _, left, right in circuit.and_gates():
        value = values[left] & values[right]
        values += (value, ALWAYS ^ value)
    return values


def game(circuit):
    """The tables of all variables, when the circuit answers."""
    tables = plays(circuit.inputs)
    values = simulate(circuit, tables)
    return tables | {variable: values[root] for variable, root in circuit.roots.items()}


def native_decisions(rfao, tables):
    """For each array: where one of its nodes fires, and where the first that does gives true."""
    values = simulate(rfao.circuit, tables)
    return {x: _decide((values[fires], values[value]) for fires, value in rfao.nodes(x)) for x in rfao.arrays}


def reference_decisions(proof, tables):
    """The same for the arrays of the reference walk, where a false clause or a true cube fires."""
    vertices, rfao = walk(proof)
    phase = {False: 0, True: ALWAYS}
    for merge in (merge for vertex in vertices for merge in vertex.merges):
        pivot = tables[merge.pivot]
        phase[merge] = pivot & phase[merge.if_true] | ~pivot & phase[merge.if_false]

    def decision(node):
        fires = ALWAYS
        for x, its_phase in node.vertex.shadow_clause.items():
            fires &= tables[x] ^ phase[its_phase]
        if node.phase is not None:
            fires &= phase[node.phase] if node.is_clause else ~phase[node.phase]
        return fires, 0 if node.is_clause else ALWAYS

    return {x: _decide(map(decision, array)) for x, array in rfao.items()}


def _decide(nodes):
    fired = true = 0
    for fires, value in nodes:
        true |= fires & ~fired & value
        fired |= fires
    return fired, true


def follows(decisions, tables):
    """Whether each variable has its array's value wherever the array fires."""
    return all(tables[x] & fired == true for x, (fired, true) in decisions.items())


def respects_prefix(circuit, prefix):
    """Whether the ports are the two players' variables in order, and no function reads a later one."""
    own, other = prefix.existentials, prefix.universals
    if (circuit.outputs, circuit.inputs) != ((own, other) if circuit.skolem else (other, own)):
        return False
    innermost = [0, *map(prefix.level, circuit.inputs)]
    for _, left, right in circuit.and_gates():
        innermost.append(max(innermost[left // 2], innermost[right // 2]))
    return all(innermost[root // 2] < prefix.level(x) for x, root in circuit.roots.items())


def beats_leaves(circuit, leaves):
    """Whether every play falsifies one of these clauses, or for a Skolem strategy satisfies one cube."""
    sign = -1 if circuit.skolem else 1
    with _Encoding(circuit) as encoding:
        for leaf in leaves:
            encoding.add_clause([encoding.literal(sign * x) for x in leaf])
        return not encoding.solve()


def wins_formula(circuit, formula):
    if not respects_prefix(circuit, formula.prefix):
        return False
    if not circuit.skolem:
        return beats_leaves(circuit, formula.clauses)
    with _Encoding(circuit) as encoding:
        return not any(encoding.solve([encoding.literal(-x) for x in clause]) for clause in formula.clauses)


class _Encoding(Minisat22):
    """A SAT solver that knows the circuit's gates."""

    def __init__(self, circuit):
        super().__init__(bootstrap_with=[[-1]])
        self.edges = {v: 2 * node for node, v in enumerate(circuit.inputs, 1)} | circuit.roots
        for gate, left, right in (map(_dimacs, edges) for edges in circuit.and_gates()):
            self.append_formula([[-gate, left], [-gate, right], [gate, -left, -right]])

    def literal(self, x):
        return _dimacs(self.edges[abs(x)] ^ (x < 0))


def _dimacs(edge):
    return -(edge // 2 + 1) if edge & 1 else edge // 2 + 1
