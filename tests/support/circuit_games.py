"""Random games on gates, as QCIR or as the clauses that encode them, and their truth tables."""

from functools import reduce
from itertools import product
from operator import and_, or_

from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.system.input import Input

OPERATORS = {
    "and": lambda *values: reduce(and_, values),
    "or": lambda *values: reduce(or_, values),
    "xor": lambda a, b: a ^ b,
    "ite": lambda test, then, otherwise: test & then | ~test & otherwise,
}


class GateGame:
    """A table has one bit for each play, and variable v is bit v - 1 of a play."""

    def __init__(self, rng, variables=8, gates=12, quantifiers=None):
        self.variables = list(range(1, variables + 1))
        self.quantifiers = quantifiers or [rng.choice("ea") for _ in self.variables]
        self.gates = {}
        for gate in range(variables + 1, variables + gates + 1):
            kind = rng.choice(list(OPERATORS))
            count = {"xor": 2, "ite": 3}.get(kind, rng.randint(2, 3))
            nodes = [gate - 1, *rng.sample(range(1, gate - 1), count - 1)]
            self.gates[gate] = kind, [rng.choice((node, -node)) for node in rng.sample(nodes, count)]
        self.output = variables + gates
        self.all = (1 << (1 << variables)) - 1
        self.columns = {v: self.all ^ self.all // ((1 << (1 << (v - 1))) + 1) for v in self.variables}

    def as_gates(self):
        words = {"e": "exists", "a": "forall"}
        lines = [f"{words[q]}({v})" for q, v in zip(self.quantifiers, self.variables, strict=True)]
        lines.append(f"output({self.output})")
        lines += (f"{g} = {kind}({', '.join(map(str, xs))})" for g, (kind, xs) in self.gates.items())
        return read_formula(Input("game", "\n".join(["#QCIR-G14", *lines, ""]).encode()))

    def as_clauses(self, rng):
        """Each gate's truth table as clauses, in any order."""
        clauses = [[self.output]]
        for gate, (kind, operands) in self.gates.items():
            for values in product((0, 1), repeat=len(operands)):
                row = [-x if value else x for x, value in zip(operands, values, strict=True)]
                clauses.append([*row, gate if OPERATORS[kind](*values) & 1 else -gate])
        rng.shuffle(clauses)
        prefix = [(q, [v]) for q, v in zip(self.quantifiers, self.variables, strict=True)]
        return Formula([*prefix, ("e", rng.sample(list(self.gates), len(self.gates)))], clauses)

    def table(self, tables=None):
        """Of the matrix, with `tables` in place of some variables."""
        known = self.columns | (tables or {})
        for gate, (kind, operands) in self.gates.items():
            known[gate] = OPERATORS[kind](*(known[x] if x > 0 else ~known[-x] for x in operands)) & self.all
        return known[self.output]

    def quantified(self, variables):
        """The table of who wins once the variables before `variables` are played."""
        table = self.table()
        for v in reversed(variables):
            shift = 1 << (v - 1)
            high, low = (table & self.columns[v]) >> shift, table & ~self.columns[v]
            table = high | low if self.quantifiers[v - 1] == "e" else high & low
            table |= table << shift
        return table

    def truth(self):
        return bool(self.quantified(self.variables))

    def outcomes(self, circuit):
        """The table of the matrix under the circuit's functions."""
        values = [0, *(self.columns.get(v, 0) for v in circuit.inputs)]

        def value(literal):
            return values[literal >> 1] ^ self.all * (literal & 1)

        values += (value(left) & value(right) for _, left, right in circuit.and_gates())
        return self.table({v: value(root) for v, root in circuit.roots.items() if v in self.columns})

    def is_won_by(self, circuit):
        return self.outcomes(circuit) == (self.all if circuit.skolem else 0)
