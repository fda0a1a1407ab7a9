"""Carries over the refutation of a `CnfMiter` of clauses, which was made along a proof."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

from resqu._core._native import Derivation
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.literals import FALSE, TRUE, negated
from resqu.validation.route import Refutation


def carry_over(
    derivation: Derivation,
    formula: Formula,
    circuit: Circuit,
    played: Mapping[int, int],
    lost: int,
    refutation: Refutation,
    *,
    skolem: bool,
) -> None:
    """`played` gives each variable's image, and the fact `lost` says that the circuit loses with those."""
    literals = {**played, **{-variable: negated(image) for variable, image in played.items()}}
    clauses = [[literals[literal] for literal in clause] for clause in formula.clauses]
    # A clause is false where the last gate of its chain is true.
    chains = [_chain(derivation, list(map(negated, clause))) for clause in clauses]
    whole = _chain(derivation, [negated(chain[-1]) for chain in chains])
    ports = {*circuit.inputs, *circuit.outputs}
    free = [image for variable, image in played.items() if variable not in ports]
    images, facts = [FALSE, *(played.get(variable, FALSE) for variable in circuit.inputs), *free], [0]
    if skolem:
        images += (selectors := [chain[-1] for chain in chains])
        for clause, chain in zip(clauses, chains, strict=True):
            facts += _operands(derivation, chain, list(map(negated, clause)), [negated(chain[-1])], 0)
        facts.append(derivation.derive(selectors, [lost], whole))
    else:
        holds = _operands(derivation, whole, [negated(chain[-1]) for chain in chains], [], lost)
        facts += map(derivation.derive, clauses, ([fact] for fact in holds), chains)
    derivation.carry_over(images, facts, refutation.gates, refutation.steps)


def _chain(derivation: Derivation, literals: Sequence[int]) -> list[int]:
    """The conjunctions of none of them, the first, the first two, and so on."""
    return list(accumulate(literals, derivation.conjoin, initial=TRUE))


def _operands(
    derivation: Derivation, chain: Sequence[int], operands: Sequence[int], unless: list[int], fact: int
) -> list[int]:
    """`fact` says that the chain's end holds, or a literal of `unless`. Gives the same for each operand."""
    facts = []
    for index in reversed(range(len(operands))):
        facts.append(derivation.derive([*unless, operands[index]], [fact], [chain[index + 1]]))
        fact = derivation.derive([*unless, chain[index]], [fact], [chain[index + 1]])
    return facts[::-1]
