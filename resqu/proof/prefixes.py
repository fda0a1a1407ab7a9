"""Compares a trace's prefix with its formula's."""

from resqu.formula.formula import Formula, clauses_of
from resqu.formula.prefix import Prefix


def prefix_difference(traced: Prefix, formula: Formula) -> str | None:
    """How the two differ on the variables of the matrix. Those that `traced` lacks count as free."""
    if traced == formula.prefix:
        return None
    used = clauses_of(formula).variables()
    ours, theirs = (
        Prefix((quantifier, filter(used.__contains__, block)) for quantifier, block in prefix.blocks)
        for prefix in (traced.with_free(used), formula.prefix)
    )
    for variable in theirs.variables:
        if ours.is_existential(variable) != theirs.is_existential(variable):
            kind = "existential" if ours.is_existential(variable) else "universal"
            here = kind if variable in traced else "not quantified"
            there = "existential" if theirs.is_existential(variable) else "universal"
            return f"variable {variable} is {here} in the trace, and {there} in {formula.name}"
    for variable in theirs.variables:
        if ours.level(variable) != theirs.level(variable):
            return f"variable {variable} is in another block in the trace than in {formula.name}"
    return None
