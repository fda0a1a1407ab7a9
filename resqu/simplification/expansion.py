"""The way back from the expansion of a universal, for each player."""

from __future__ import annotations

from itertools import chain

from resqu.literals import is_negated, node_of
from resqu.sat.encoder import and_clauses
from resqu.sat.interpolation import interpolate
from resqu.simplification.functions import Functions
from resqu.simplification.steps import Expansion
from resqu.system.errors import CertificateError


def join_copies(functions: Functions, step: Expansion) -> None:
    """An existential follows the copy that the universal selects."""
    test = functions[step.universal]
    for variable, copy in step.copies.items():
        functions[variable] = functions.aig.choose(test, functions[copy], functions[variable])


def choose_failing_copy(functions: Functions, step: Expansion) -> None:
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
    functions[universal] = interpolant.literal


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
