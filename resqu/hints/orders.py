"""An order of a formula's variables in which carries, comparisons and shifts have small BDDs."""

from resqu import tuning
from resqu.formula.formula import Formula
from resqu.literals import first_literals, input_literals
from resqu.validation.claims import Obligation


def words_of(formula: Formula) -> list[list[int]]:
    """The variables of each bus, the least significant first. Any other variable is a word by itself."""
    names, prefix = formula.names, formula.prefix
    buses = ([names.variables.get(label, 0) for label in bus.labels] for bus in names.buses.values())
    words = {v: word for word in buses if all(v in prefix for v in word) for v in word}
    return list({word[0]: word for word in (words.get(v, [v]) for v in prefix.variables)}.values())


def is_narrow(word: list[int], widest: int) -> bool:
    """Such a word is probably an index, a count or a flag."""
    return len(word) <= min(tuning.NARROW_BITS, widest // 2)


def _interleaved(formula: Formula, *, top_first: bool) -> list[int]:
    """Narrow words come first, and then the bits of the others, place by place.

    A bus that is a multiple of the others' width is taken as several words.
    """
    words = words_of(formula)
    widest = max(map(len, words), default=0)
    narrow = [word for word in words if is_narrow(word, widest)]
    wide = [word for word in words if not is_narrow(word, widest)]
    least = min(map(len, wide), default=1)
    places = {
        v: position % least if len(word) % least == 0 else position
        for word in wide
        for position, v in enumerate(word)
    }
    bits = sorted(places, key=places.__getitem__)
    return [*(v for word in narrow for v in reversed(word)), *(reversed(bits) if top_first else bits)]


def miter_order(obligation: Obligation, *, top_first: bool) -> list[int]:
    """The inputs of its `Miter`. Those that the premise reads take the places of their outputs."""
    prefix = obligation.formula.prefix
    inputs = input_literals(prefix.variables)
    if obligation.premise:
        further = first_literals(len(inputs) + len(prefix.existentials))[len(inputs) :]
        inputs.update(zip(prefix.existentials, further, strict=True))
    return [inputs[variable] for variable in _interleaved(obligation.formula, top_first=top_first)]
