"""The names of variables, and how they are written where a user types them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from resqu.system.errors import InputError, printable
from resqu.system.threads import cached

_LARGEST_NUMERAL = 10**9  # leaves room for the helper variables of the encoding

# Patterns. A name needs no quotes if it is a word, perhaps with indices, as in x_{1,2} or data[3].low.
BARE = r"\w(?:[\w.$@']|\[[\w,:.+-]*\]|\{[\w,:.+-]*\})*"
QUOTED = r'"(?:[^"\\]|\\.)*"'
_WORD = rf"(?:{QUOTED}|\[[^][\s]*\]|\{{[^{{}}\s]*\}}|\([^()\s]*\)|[^\s,#])+|#.*"


class Names(Mapping[int, str]):
    """Maps variables to distinct names. A variable without one goes by its number.

    `by_default` says that output uses them unasked, as it does where a formula has no numbers of its own.
    `aliases` are what other tools call the variables' ports, and `matrix` names the formula's output.
    """

    def __init__(
        self,
        names: Mapping[int, str] = {},
        *,
        by_default: bool = False,
        aliases: Mapping[str, int] = {},
        matrix: str = "",
    ) -> None:
        self._names = dict(names)
        self.by_default, self.aliases, self.matrix = by_default, dict(aliases), matrix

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
        return {name: variable for variable, name in self._names.items()}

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

    def spelled(self, *literals: int) -> str:
        """As they are typed, with blanks between them."""
        return " ".join("-" * (literal < 0) + _quoted(self.label(abs(literal))) for literal in literals)


NO_NAMES = Names()


def words_of(text: str) -> list[str]:
    """Splits at blanks and commas outside quotes and brackets. A `#` starts a comment."""
    return [word for word in re.findall(_WORD, text) if word[0] != "#"]


def unquoted(word: str) -> str:
    return re.sub(r"\\(.)", r"\1", word[1:-1]) if re.fullmatch(QUOTED, word) else word


def _quoted(name: str) -> str:
    if name.isalnum() or re.fullmatch(BARE, name):
        return name
    return '"' + printable(re.sub(r'["\\]', r"\\\g<0>", name)) + '"'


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
