"""Undoes the steps of a simplification, last to first, as edits of a strategy's circuit."""

from collections.abc import Mapping, Sequence
from itertools import chain, product
from typing import NamedTuple, TypeAlias

from resqu import tuning
from resqu._core._native import Aig, compose, literals_below
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.circuit.recovery import recover_gates
from resqu.formula.clauses import and_clauses
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.literals import FALSE, TRUE, input_literals, is_negated, negated, node_of, positive
from resqu.sat.interpolation import interpolate
from resqu.system.errors import CertificateError
from resqu.system.progress import progress

Witness: TypeAlias = tuple[int, ...]
"""The owner of the first literal makes it true wherever all the others are false.

Every technique but expansion is undone by such steps: an existential's mend the clauses that were
dropped, and a universal's falsify the literals that were.
"""


class Expansion(NamedTuple):
    universal: int
    copies: Mapping[int, int]
    """Each key goes on as the variable where `universal` is false, and its value where that is true."""
    clauses: Sequence[tuple[int, ...]]
    """The matrix before the step."""


Step: TypeAlias = Witness | Expansion


class Functions:
    """Maps the formula's literals to those of `aig`. The winner's variables start as false."""

    def __init__(self, prefix: Prefix, skolem: bool) -> None:
        self.skolem = skolem
        self._prefix = prefix
        self.outputs, self.inputs = prefix.sides(skolem)
        self.aig = Aig(len(self.inputs))
        self._literals = input_literals(self.inputs)

    def is_own(self, variable: int) -> bool:
        """A variable outside the prefix is a copy, and so existential."""
        return (variable not in self._prefix or self._prefix.is_existential(variable)) == self.skolem

    def __getitem__(self, literal: int) -> int:
        return negated(self._literals.get(abs(literal), FALSE), literal < 0)

    def __setitem__(self, literal: int, function: int) -> None:
        self._literals[abs(literal)] = negated(function, literal < 0)

    def to_circuit(self) -> Circuit:
        gates, roots = self.aig.cones([self[variable] for variable in self.outputs])
        return Circuit(self.inputs, gates, dict(zip(self.outputs, roots, strict=True)), self.skolem)


def lift(circuit: Circuit, skolem: bool, small: Prefix, steps: Sequence[Step], original: Formula) -> Circuit:
    """`circuit` must fit the prefix `small`."""
    functions = Functions(original.prefix, skolem)
    outputs = [variable for variable in circuit.outputs if variable in small]
    inputs = [functions[variable] for variable in circuit.inputs]
    roots = functions.aig.graft(packed_gates(circuit), inputs, [circuit.roots[v] for v in outputs])
    for variable, root in zip(outputs, roots, strict=True):
        functions[variable] = root
    undo_expansion = _join_copies if skolem else _choose_failing_copy
    is_expanded = any(isinstance(step, Expansion) for step in steps)
    last_move = _best_last_move(original, functions) if is_expanded and not skolem else {}
    for done, step in enumerate(reversed(steps)):
        if isinstance(step, Expansion):
            if step.universal not in last_move:
                undo_expansion(functions, step)
        elif functions.is_own(abs(step[0])):
            _apply(functions, step)
        if done % 4096 == 0:
            progress("lifting", done, len(steps))
    for variable, function in last_move.items():
        functions[variable] = function
    return functions.to_circuit()


def _apply(functions: Functions, witness: Witness) -> None:
    literal, aig = witness[0], functions.aig
    needed = aig.all(sorted([functions[-other] for other in witness[1:]]))
    functions[literal] = aig.disjoin(functions[literal], needed)


def _join_copies(functions: Functions, step: Expansion) -> None:
    """An existential follows the copy that the universal selects."""
    test = functions[step.universal]
    for variable, copy in step.copies.items():
        functions[variable] = functions.aig.choose(test, functions[copy], functions[variable])


def _choose_failing_copy(functions: Functions, step: Expansion) -> None:
    """The copies cannot both be satisfied against the other universals. An interpolant tells which fails."""
    universal, copies = step.universal, step.copies
    renamed = {**copies, **{-variable: -copy for variable, copy in copies.items()}}
    when_false, when_true = [], []
    for clause in step.clauses:
        rest = [literal for literal in clause if abs(literal) != universal]
        if universal not in clause:
            when_true.append([renamed.get(literal, literal) for literal in rest])
        if universal in clause or (-universal not in clause and not renamed.keys().isdisjoint(clause)):
            when_false.append(rest)
    variables = set(map(abs, chain.from_iterable(chain(when_false, when_true))))
    shared = {variable: functions[variable] for variable in variables}
    own = sorted(filter(functions.is_own, variables))
    when_true += _definitions(functions, own, max(chain(variables, functions.inputs), default=0))
    interpolant = interpolate(when_false, when_true, shared, functions.aig)
    if interpolant is None:
        raise CertificateError(
            f"the strategy does not win: neither value of variable {universal} completes it"
        )
    functions[universal] = interpolant


def _definitions(functions: Functions, own: list[int], top: int) -> list[list[int]]:
    """Clauses that tie the variables `own` to their functions. Gates are numbered above `top`."""
    aig, inputs = functions.aig, functions.inputs

    def number(literal: int) -> int:
        node = node_of(literal)
        variable = inputs[node - 1] if 0 < node <= len(inputs) else top + 1 + node
        return -variable if is_negated(literal) else variable

    clauses = [[number(1)]]
    for gate in aig.cone([functions[variable] for variable in own]):
        clauses += and_clauses(number(gate), [number(operand) for operand in aig.operands(gate)])
    for variable in own:
        clauses += and_clauses(variable, [number(functions[variable])])
    return clauses


def _best_last_move(formula: Formula, functions: Functions) -> dict[int, int]:
    """Functions for the innermost universal block, or none if a choice of the opponent follows it.

    Where only gates come after it, try each move, and take one under which they falsify the matrix. That is
    far smaller, and easier to validate, than the interpolants by which an expansion is undone otherwise.
    """
    prefix = formula.prefix
    if [kind for kind, _ in prefix.blocks[-2:]] != ["a", "e"] or len(prefix.blocks[-2][1]) > tuning.LAST_MOVE:
        return {}
    (_, block), (_, later) = prefix.blocks[-2:]
    inner = {*block, *later}
    clauses = [clause for clause in formula.clauses if not inner.isdisjoint(map(abs, clause))]
    aig, matrix, _ = recover_gates(Formula(prefix, clauses), len(prefix.blocks) - 1)
    inputs = input_literals(prefix.variables)
    read = set(map(positive, literals_below(aig, matrix)))
    if any(inputs[variable] in read for variable in (*later, *prefix.universals[: -len(block)])):
        return {}
    moves = list(product((FALSE, TRUE), repeat=len(block)))
    best = list(moves.pop())
    for move in moves:
        [holds] = compose(aig, [matrix], [inputs[variable] for variable in block], move)
        best = [aig.choose(holds, otherwise, value) for value, otherwise in zip(move, best, strict=True)]
    roots = functions.aig.graft(aig.gate_bytes(), [functions[variable] for variable in inputs], best)
    return dict(zip(block, roots, strict=True))
