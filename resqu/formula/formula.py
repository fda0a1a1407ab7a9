"""A quantified Boolean formula in prenex conjunctive normal form."""

from collections.abc import Iterable, Mapping
from itertools import chain

from resqu.formula.prefix import Prefix
from resqu.system.errors import InputError


class Formula:
    """A prefix and a matrix of clauses, whose literals are QDIMACS numbers.

    Free variables join the prefix as outermost existentials. Clauses stay as written, tautologies and
    repeated literals included, so that clause numbers in messages are those of the file.
    """

    __slots__ = ("clauses", "max_variable", "name", "path", "prefix")

    prefix: Prefix
    clauses: tuple[tuple[int, ...], ...]

    def __init__(
        self, prefix: Prefix | Iterable[tuple[str, Iterable[int]]], clauses: Iterable[Iterable[int]]
    ) -> None:
        self.clauses = tuple(map(tuple, clauses))
        literals = set(chain.from_iterable(self.clauses))
        if 0 in literals:
            raise InputError("0 is not a literal; give clauses without their closing 0")
        quantified = prefix if isinstance(prefix, Prefix) else Prefix(prefix)
        self.prefix = quantified.with_free(map(abs, literals))
        self.max_variable = max(self.prefix.variables, default=0)  # a header may claim more
        self.name = "the formula"  # for messages
        self.path: str | None = None  # the file that it came from

    def to_qdimacs(self) -> str:
        header = f"p cnf {self.max_variable} {len(self.clauses)}\n"
        matrix = "".join(" ".join(map(str, (*clause, 0))) + "\n" for clause in self.clauses)
        return header + self.prefix.to_qdimacs() + matrix

    def falsified_clause(self, assignment: Mapping[int, bool]) -> int | None:
        """The index in `clauses` of the first clause whose literals `assignment` all makes false."""
        for index, clause in enumerate(self.clauses):
            if all(assignment.get(abs(literal), literal > 0) != (literal > 0) for literal in clause):
                return index
        return None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and (self.prefix, self.clauses) == (other.prefix, other.clauses)

    def __hash__(self) -> int:
        return hash((self.prefix, self.clauses))

    def __repr__(self) -> str:
        return f"<Formula: {len(self.prefix.variables)} variables, {len(self.clauses)} clauses>"


def is_tautology(clause: Iterable[int]) -> bool:
    literals = set(clause)
    return any(-literal in literals for literal in literals)
