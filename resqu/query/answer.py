"""What expressions evaluate to, and how that is written."""

from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from enum import Enum
from fractions import Fraction

from resqu.bdd.forest import Forest
from resqu.formula.names import Names
from resqu.system.threads import cached


class Value(Enum):
    """The value of a direct expression over all scenarios that extend the given one.

    The members are in the order of the exit codes that ozziKs gives them.
    """

    FALSE = "F"
    TRUE = "T"
    WEAK_FALSE = "wF"
    """False in some scenarios and a don't-care in the others."""
    WEAK_TRUE = "wT"
    DONT_CARE = "DC"
    DEPENDS = "?"
    """True in some scenarios and false in some."""

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True)
class Scenarios:
    """The value of an inverse expression: the scenarios in which it is true, and in which it is false."""

    expression: str
    _forest: Forest = field(repr=False)
    """Has these two sets as its roots, and all the opponent's variables in its order."""
    names: Names = field(default_factory=Names, repr=False, compare=False)
    """Those that a picture of it shows."""

    @property
    def true(self) -> Fraction:
        """The share of all scenarios in which the expression is true."""
        return self._shares[0]

    @property
    def false(self) -> Fraction:
        return self._shares[1]

    @property
    def dont_care(self) -> Fraction:
        return 1 - self.true - self.false

    @cached
    def _shares(self) -> list[Fraction]:
        total = 1 << len(self._forest.support)
        counts = [0, total]

        def count(arc: int) -> int:
            return counts[arc] if arc > 0 else total - counts[-arc]

        for _, then, otherwise in self._forest.nodes:
            counts.append((count(then) + count(otherwise)) // 2)
        return [Fraction(count(root), total) for root in self._forest.roots]

    def __str__(self) -> str:
        if self.dont_care:
            return f"[{_percentage(self.true)}:{_percentage(self.false)}]"
        if self.true in (0, 1):
            return "always" if self.true else "never"
        return _percentage(self.true)


def sets_of(scenarios: Scenarios) -> Forest:
    return scenarios._forest


def _percentage(share: Fraction) -> str:
    """With all its digits: the denominator is a power of two, so they end."""
    with localcontext(prec=share.denominator.bit_length() + 3):
        return f"{Decimal(100 * share.numerator) / share.denominator:f}%"


@dataclass(frozen=True)
class Answer:
    """An expression as it was written, with a value for each member of its tuple. It prints as the value."""

    expression: str
    values: tuple[Value | int, ...] | tuple[Scenarios, ...]
    """A bus has a number."""

    @property
    def scenarios(self) -> list[Scenarios]:
        """The values of an inverse expression; none for a direct one."""
        return [value for value in self.values if isinstance(value, Scenarios)]

    def __str__(self) -> str:
        return str(self.values[0]) if len(self.values) == 1 else f"<{','.join(map(str, self.values))}>"
