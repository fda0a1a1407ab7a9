"""The test of minimality (definition 5 of Stéphan and Da Mota's paper)."""

from resqu.bases.base import LiteralBase, load_guards
from resqu.bases.elimination import clause_function
from resqu.bases.guards import obeyed
from resqu.bases.orders import level_order, manager_for
from resqu.formula.formula import Formula
from resqu.system.work import finish


def is_minimal(subject: Formula | LiteralBase) -> bool:
    """Whether every assignment that satisfies the matrix is a play of some winning strategy.

    A base stands for its interpretation. This builds the BDD of the whole matrix.
    """
    if isinstance(subject, LiteralBase):
        manager, guards = load_guards(subject)
        conjuncts = [obeyed(manager, guards, variable) for variable in guards]
    else:
        manager = manager_for(finish(level_order(subject), "ordering"))
        conjuncts = [clause_function(manager, clause) for clause in subject.clauses]
    matrix = manager.true
    for conjunct in conjuncts:
        matrix &= conjunct
    winning = matrix
    for quantifier, block in reversed(subject.prefix.blocks):
        winning = manager.exists(block, winning) if quantifier == "e" else manager.forall(block, winning)
        if not matrix <= winning:
            return False
    return True
