"""The names of variables, and how they are written where a user types them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from resqu.formula.buses import WIDEST_NUMBER, Bus, buses_among, grouped
from resqu.system.errors import InputError, printable
from resqu.system.frozen import Frozen, FrozenDict
from resqu.system.threads import cached

_LARGEST_NUMERAL = 10**9  # leaves room for the helper variables of the encoding

# Patterns. A name needs no quotes if it is a word, perhaps with indices, as in x_{1,2} or data[3].low.
BARE = r"\w(?:[\w.$@']|\[[\w,:.+-]*\]|\{[\w,:.+-]*\})*"
QUOTED = r'"(?:[^"\\]|\\.)*"'
VALUE = rf"({BARE}|{QUOTED})\s*=\s*(-?(?:0x[0-9a-fA-F]{{1,1024}}|0b[01]{{1,4096}}|[0-9]{{1,1300}}))"
_WORD = rf"(?:{QUOTED}|\[[^][\s]*\]|\{{[^{{}}\s]*\}}|\([^()\s]*\)|\s*=\s*|[^\s,#])+|#.*"

Play: TypeAlias = Mapping[int, bool] | Mapping[str, int] | Iterable[int | str]
"""Values by variable, by name or by bus, or literals such as ``-3`` and ``"-lock"``."""


class Names(Frozen, Mapping[int, str]):
    """Maps variables to distinct names. A variable without one goes by its number.

    `by_default` says that output uses them unasked, as it does where a formula has no numbers of its own.
    `aliases` are what other tools call the variables' ports, and `matrix` names the formula's output.
    A netlist gives its `buses`, and values are then told `in_words`, as in ``k = 6``.
    Those of a Verilog module are `declared`, and another module that connects to it must have the same.
    """

    def __init__(
        self,
        names: Mapping[int, str] = {},
        *,
        by_default: bool = False,
        aliases: Mapping[str, int] = {},
        matrix: str = "",
        buses: Mapping[str, Bus] | None = None,
        declared: bool = False,
    ) -> None:
        self.declared = declared
        self._buses, self.in_words = None if buses is None else FrozenDict(buses), buses is not None
        self._names = dict(names)
        self.by_default, self.aliases, self.matrix = by_default, FrozenDict(aliases), matrix

    def __getitem__(self, variable: int) -> str:
        return self._names[variable]

    def __iter__(self) -> Iterator[int]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __hash__(self) -> int:
        return hash(frozenset(self._names.items()))

    def __repr__(self) -> str:
        return repr(self._names)

    @cached
    def variables(self) -> Mapping[str, int]:
        return FrozenDict({name: variable for variable, name in self._names.items()})

    @cached
    def buses(self) -> Mapping[str, Bus]:
        return FrozenDict(buses_among(self.variables)) if self._buses is None else self._buses

    def shown(self, asked: bool = False) -> Names:
        """Those that output uses."""
        return self if asked or self.by_default else NO_NAMES

    def label(self, variable: int) -> str:
        return self._names.get(variable) or str(variable)

    def variable(self, name: str) -> int:
        """The inverse of `label`."""
        if variable := self.variables.get(name) or numeral(name):
            return variable
        raise InputError(f"no variable is named '{printable(name[:80])}'")

    def literal(self, word: str) -> int:
        """The literal of a typed word: a name, perhaps in quotes, with ``-`` before it if it is negated."""
        if word in self.variables or not word.startswith(("-", "+")):
            return self.variable(unquoted(word))
        return self.variable(unquoted(word[1:])) * (-1 if word[0] == "-" else 1)

    def literals(self, word: str) -> list[int]:
        """Those of a typed word, which is a literal or a value such as ``k=6``."""
        value = None if word in self.variables else re.fullmatch(VALUE, word)
        if value is None:
            return [self.literal(word)]
        return self.assignment(unquoted(value[1]), int(value[2], 10 if value[2].lstrip("-").isdigit() else 0))

    def assignment(self, name: str, number: int) -> list[int]:
        """The literals that give a bus, or one bit, this value."""
        bus = self.buses.get(name, Bus(name, 0, 0))
        variables = list(map(self.variable, bus.labels if name in self.buses else [name]))
        if not isinstance(number, int) or number not in bus.numbers:
            raise InputError(f"{number} does not fit the {bus.width}-bit {_quoted(name)}")
        return [v if bit else -v for v, bit in zip(variables, bus.bits(number), strict=True)]

    def numbers(self, moves: Play) -> list[int]:
        """The literals of a play, in any of its forms."""
        if hasattr(moves, "keys"):
            values: Any = moves
            return [x for key, value in dict(values).items() for x in self._setting(key, value)]
        literals = []
        for move in words_of(moves) if isinstance(moves, str) else moves:
            if isinstance(move, bool):
                raise InputError(f"{move} is no literal; give values by variable, as in {{3: {move}}}")
            literals += self.literals(move) if isinstance(move, str) else [move]
        return literals

    def _setting(self, key: int | str, value: int) -> list[int]:
        if isinstance(value, str):  # "0" and "false" would count as true
            raise InputError(
                f"the value of {key!r} is the text {value!r}, expected a truth value or a number"
            )
        if isinstance(key, str) and key in self.buses and key not in self.variables:
            return self.assignment(key, value)
        variable = self.variable(key) if isinstance(key, str) else key
        return [variable if value else -variable]

    def words(self, literals: Iterable[int]) -> dict[str, int]:
        """Their values by name: a number for each bus that they cover, and 0 or 1 for any other bit."""
        bits = {self.label(abs(literal)): literal > 0 for literal in literals}
        values: dict[str, int] = {}
        for word in grouped(
            bits, {name: bus for name, bus in self.buses.items() if bus.width <= WIDEST_NUMBER}
        ):
            if isinstance(word, Bus):
                values[word.name] = word.number([bits[label] for label in word.labels])
            else:
                values[word] = int(bits[word])
        return values

    def listed(self, variables: Iterable[int]) -> list[str]:
        """Their names, with a bus in place of its bits if all of those are there."""
        words = grouped(map(self.label, variables), self.buses)
        return [word if isinstance(word, str) else word.name for word in words]

    def chosen(self, items: Iterable[int | str]) -> list[int]:
        """The inverse of `listed`, which also takes numbers, and one name by itself."""
        variables: list[int] = []
        for item in [items] if isinstance(items, str) else items:
            if isinstance(item, str):
                variables += map(self.variable, self.buses[item].labels if item in self.buses else [item])
            else:
                variables.append(item)
        return variables

    def told(self, literals: Iterable[int]) -> str:
        """An assignment, for people to read and to type again."""
        if not self.in_words:
            return self.spelled(*literals)
        return ", ".join(f"{_quoted(name)} = {value}" for name, value in self.words(literals).items())

    def spelled(self, *literals: int) -> str:
        """As they are typed, with blanks between them."""
        return " ".join("-" * (literal < 0) + _quoted(self.label(abs(literal))) for literal in literals)


NO_NAMES = Names()


def words_of(text: str) -> list[str]:
    """Splits at blanks and commas, but not in quotes or brackets or beside ``=``. `#` starts a comment."""
    return [word for word in re.findall(_WORD, text) if word[0] != "#"]


def unquoted(word: str) -> str:
    return re.sub(r"\\(.)", r"\1", word[1:-1]) if re.fullmatch(QUOTED, word) else word


def _quoted(name: str) -> str:
    if name.isalnum() or re.fullmatch(BARE, name):
        return name
    return '"' + printable(re.sub(r'["\\]', r"\\\g<0>", name)) + '"'


def require_name(name: object) -> str:
    if not isinstance(name, str) or name.strip().splitlines() != [name]:
        raise InputError(f"a name is one line of text, without blanks at its ends, not {name!r}")
    return name


def numeral(name: str) -> int | None:
    """The positive number that `name` spells in the usual way, if any."""
    return int(name) if name.isascii() and name.isdigit() and name[0] != "0" and len(name) < 20 else None


def numbered(names: Sequence[str]) -> Names:
    """A variable for each of the distinct `names`: the number that it spells, or else the least one left."""
    spelled = [number if (number := numeral(name) or 0) <= _LARGEST_NUMERAL else 0 for name in names]
    taken = set(spelled)
    spare = (number for number in range(1, len(names) + 1) if number not in taken)
    pairs = zip(spelled, names, strict=True)
    return Names({number or next(spare): name for number, name in pairs}, by_default=True)


def distinct(names: Sequence[str], reserved: Iterable[str] = ()) -> list[str]:
    """The names, with ``_2``, ``_3`` and so on after those that are reserved or repeat an earlier one."""
    counts = dict.fromkeys(reserved, 1)
    taken = {*names, *counts}
    result = []
    for name in names:
        unique = name
        while name in counts and unique in taken:
            counts[name] += 1
            unique = f"{name}_{counts[name]}"
        counts.setdefault(name, 1)
        taken.add(unique)
        result.append(unique)
    return result
