"""What must stay true of a circuit while it changes: that it wins, or else that it computes the same."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula, is_tautology, matrix_in, negation, with_gates
from resqu.formula.prefix import MAX_VARIABLE, Prefix
from resqu.literals import FALSE, negated, node_of
from resqu.optimization.graph import Graph
from resqu.system.threads import cached
from resqu.validation.realizable import meets

Clause = tuple[int, ...]


@dataclass(frozen=True)
class Goal:
    """On every play the outputs must satisfy all `clauses`, or, unless `satisfy`, falsify one."""

    clauses: list[Clause]
    satisfy: bool
    inputs: tuple[int, ...]
    """The variables of a play: the circuit's inputs, then all others that it has no function for."""
    readable: dict[int, int]
    """For each output, the inputs that it may read, as bits in the order of `inputs`."""
    prefix: Prefix
    """The formula's; empty if there is a `reference`."""
    reference: Circuit | None = None
    """A circuit to agree with. In `clauses`, its output v is the variable `MAX_VARIABLE + v`."""

    @property
    def is_winning(self) -> bool:
        return self.reference is None

    def given(self, graph: Graph) -> dict[int, int]:
        """The literal in `graph` of each variable of `clauses` that is not an output."""
        twins = graph.load(self.reference) if self.reference else {}
        return graph.inputs | {MAX_VARIABLE + variable: root for variable, root in twins.items()}

    def at_stake(self, outputs: Iterable[int]) -> list[Clause]:
        """The clauses that decide a play once `outputs` change.

        A clause without any output is not among them: the plays that are looked at satisfy it.
        """
        variables = outputs if self.satisfy else self.readable
        return [self.clauses[i] for i in {i for v in variables for i in self.occurrences[v]}]

    @cached
    def occurrences(self) -> Mapping[int, list[int]]:
        """For each variable, the indices of its clauses."""
        occurrences = defaultdict(list)
        for index, clause in enumerate(self.clauses):
            for literal in clause:
                occurrences[abs(literal)].append(index)
        return occurrences

    def allows(self, circuit: Circuit) -> bool:
        """Whether each function of `circuit` reads only what it may, even structurally."""
        supports = _supports(circuit)
        return not any(supports[variable] & ~readable for variable, readable in self.readable.items())

    def confine(self, circuit: Circuit) -> Circuit:
        """`circuit` with false in place of each input wherever a function may not read it."""
        supports = _supports(circuit)
        groups = defaultdict(list)
        for variable, readable in self.readable.items():
            groups[readable if supports[variable] & ~readable else -1].append(variable)
        builder = CircuitBuilder(circuit.inputs)
        functions: dict[int, int] = {}
        for readable, variables in groups.items():
            inputs = {v: x if readable >> i & 1 else FALSE for i, (v, x) in enumerate(builder.inputs.items())}
            roots = builder.graft(circuit, inputs, [circuit.roots[v] for v in variables])
            functions.update(zip(variables, roots, strict=True))
        functions = {variable: functions[variable] for variable in circuit.outputs}
        return builder.finish(functions, circuit.skolem, partial=circuit.partial, top=circuit.max_variable)


def winning(circuit: Circuit, formula: Formula) -> Goal | None:
    """The goal of winning `formula`, whatever omitted outputs do. None if the ports are no player's."""
    prefix = formula.prefix
    if not all(variable in prefix for variable in (*circuit.inputs, *circuit.outputs)):
        return None
    sides = {prefix.is_existential(variable) for variable in circuit.outputs}
    sides |= {not prefix.is_existential(variable) for variable in circuit.inputs}
    sides |= set() if circuit.skolem is None else {circuit.skolem}
    if len(sides) != 1:
        return None
    satisfy = sides.pop()
    if satisfy and formula.encoding.prefix != prefix:
        # Helper variables would need functions too. In the negation they are the opponent's.
        formula, satisfy = negation(formula), False
    formula = formula.encoding
    prefix = formula.prefix
    before = [0] * (len(prefix.blocks) + 2)
    for position, variable in enumerate(circuit.inputs):
        before[prefix.level(variable) + 1] |= 1 << position
    for level in range(1, len(before)):
        before[level] |= before[level - 1]
    ports = {*circuit.inputs, *circuit.outputs}
    return Goal(
        [tuple(dict.fromkeys(clause)) for clause in formula.clauses if not is_tautology(clause)],
        satisfy,
        (*circuit.inputs, *(variable for variable in prefix.variables if variable not in ports)),
        {variable: before[prefix.level(variable)] for variable in circuit.outputs},
        prefix,
    )


def where_realizable(specification: Formula, functions: Circuit) -> Formula:
    """The true formula that asks for the specification only where these functions meet it."""
    builder = CircuitBuilder(specification.prefix.variables)
    aig, inputs = builder.aig, builder.inputs
    asked = matrix_in(specification, aig, list(inputs.values()))
    excused = negated(meets(specification, functions, aig, inputs))
    return with_gates(specification.prefix.blocks, aig, aig.disjoin(asked, excused))


def agreeing(circuit: Circuit) -> Goal:
    """The goal of computing what `circuit` does, with no output reading more than it does there."""
    clauses: list[Clause] = [(s * v, -s * (MAX_VARIABLE + v)) for v in circuit.outputs for s in (1, -1)]
    return Goal(clauses, True, circuit.inputs, _supports(circuit), Prefix(), circuit)


def _supports(circuit: Circuit) -> dict[int, int]:
    supports = [0, *(1 << position for position in range(len(circuit.inputs)))]
    shared: dict[int, int] = {}  # most gates have one of a few supports, which may be long numbers
    for _, left, right in circuit.and_gates():
        support = supports[node_of(left)] | supports[node_of(right)]
        supports.append(shared.setdefault(support, support))
    return {variable: supports[node_of(root)] for variable, root in circuit.roots.items()}
