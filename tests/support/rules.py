"""The rules of LQ-resolution on the printed literals: a second opinion on the core's checks.

The words are those of clause proofs. In a cube proof the players swap, and no rule looks at a sign.
"""

from resqu.extraction.reference.circuit import extract_reference
from resqu.system.errors import ProofError


def checked_reference(proof):
    """The reference engine, with no help from the core's checks."""
    prefix, printed = proof.prefix, {}
    existentials = set(prefix.universals if proof.answer else prefix.existentials)
    for step in proof.steps():
        printed[step.id] = literals = set(step.literals)
        parents = [printed[antecedent] for antecedent in step.antecedents]
        if fault := _fault(literals, parents, existentials, prefix.level):
            raise ProofError(f"step {step.id} {fault}", step.id)
    return extract_reference(proof)


def _fault(literals, parents, existentials, level):
    if not parents:
        both = [literal for literal in literals if -literal in literals]
        return both and f"has no antecedents, but holds variable {max(both)} in both signs"
    resolvent = set.union(*parents)
    if len(parents) == 2:
        clashing = sorted({abs(literal) for literal in parents[0] if -literal in parents[1]})
        pivots = [variable for variable in clashing if variable in existentials]
        if not pivots:
            return "has no pivot"
        if len(pivots) > 1:
            return f"has two pivots, {pivots[0]} and {pivots[1]}, where one is expected"
        if left := [variable for variable in clashing if level(variable) < level(pivots[0])]:
            return f"merges variable {left[0]}, which is left of pivot {pivots[0]}"
        resolvent -= {pivots[0], -pivots[0]}
    if added := literals - resolvent:
        return f"holds literal {min(added, key=abs)}, which its antecedents do not give"
    innermost = max(map(level, existentials.intersection(map(abs, resolvent))), default=0)
    for variable in sorted(map(abs, resolvent - literals)):
        if level(variable) <= innermost:
            why = "existential" if variable in existentials else "left of a remaining existential"
            return f"drops variable {variable}, which is {why}"
    return None
