"""Writes ASCII QRP: a proof's core to a file, and a caller's steps for the core to read."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

from resqu._errors import InputError
from resqu.formula._prefix import Prefix
from resqu.proof._proof import Proof
from resqu.proof._read import read_proof
from resqu.system._input import Input
from resqu.system._output import Outputs, check_outputs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from resqu.system._input import Path


def write_proof(proof: Proof, output: Path) -> None:
    """Writes the empty step and its ancestors as ASCII QRP, with free variables in the first block."""
    formula = proof._formula
    check_outputs([output], [proof._outline.source.path, formula._path if formula else None])
    sizes = (formula._top, len(formula.clauses)) if formula else proof._outline.sizes
    with Outputs() as outputs:
        file = outputs.open(output)
        file.write(_opening(proof.prefix, *sizes).encode())
        proof._write_steps(file.write)
        file.write(_ending(proof.answer).encode())


def proof_of_steps(
    prefix: Prefix, answer: bool, steps: Iterable[tuple[int, Iterable[int], Iterable[int]]]
) -> Proof:
    listed = list(steps)
    ids = [step[0] for step in listed]
    rising = all(earlier < later for earlier, later in pairwise(ids))
    numbers = {id_: id_ if rising else number for number, id_ in enumerate(ids, 1)}
    if len(numbers) < len(ids):
        raise InputError("two steps have the same id")
    lines = [_opening(prefix, 0, 0)]
    for id_, literals, antecedents in listed:
        cited = list(antecedents)
        if missing := [antecedent for antecedent in cited if antecedent not in numbers]:
            raise InputError(f"step {id_} cites step {missing[0]}, which is not among the steps")
        own = [numbers[id_], *literals]
        if wrong := [word for word in own if type(word) is not int or word == 0]:
            raise InputError(f"step {id_!r}: ids and literals are non-zero integers, not {wrong[0]!r}")
        lines.append(" ".join(map(str, [*own, 0, *map(numbers.__getitem__, cited), 0])) + "\n")
    return read_proof(Input("<steps>", ("".join(lines) + _ending(answer)).encode()))


def _opening(prefix: Prefix, variables: int, clauses: int) -> str:
    return f"p qrp {max((variables, *prefix.variables))} {clauses}\n{prefix._lines()}"


def _ending(answer: bool) -> str:
    return "r SAT\n" if answer else "r UNSAT\n"
