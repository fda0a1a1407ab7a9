"""How the ports of a circuit spell variables. One spelling must fit the whole file.

Port by port, `v1` would be ambiguous: it is our Verilog's word for variable 1, and may be another's name.
"""

import re
from collections.abc import Callable, Sequence

from resqu.formula.names import NO_NAMES, Names, numbered, numeral
from resqu.formula.prefix import MAX_VARIABLE, are_distinct_variables

_NUMBERED_PORT = r"\\?[vio]?0*(\d{1,10})"  # 7, our v7, Manthan's i7 and o7, and Yosys's escape of any


def variables_of(symbols: Sequence[str], names: Names, *, by_alias: bool = False) -> list[int] | None:
    """The variables of the ports in the first spelling that fits, or None. `by_alias` tries those first."""

    def by_label(symbol: str) -> int:
        return names.variables.get(symbol) or numeral(symbol) or 0

    def after_level(symbol: str) -> int:
        return by_label(parts[1]) if (parts := split_level(symbol)) else 0

    spellings: list[Callable[[str], int]] = [
        by_label,
        lambda symbol: by_label(unescaped(symbol.removeprefix("\\"))),
        port_number,
        after_level,
    ]
    if names.aliases and (by_alias or not set(names.aliases.values()).issuperset(map(by_label, symbols))):
        spellings.insert(0, lambda symbol: names.aliases.get(symbol, 0))
    readings = (list(map(spelling, symbols)) for spelling in spellings)
    return next(filter(are_distinct_variables, readings), None)


def own_names(symbols: Sequence[str]) -> Names:
    """Those of a circuit that comes without its formula. They keep the symbols for when that is given."""
    if not all(symbols) or "".join(symbols).replace("\\", "").isdigit():
        return NO_NAMES
    if are_distinct_variables(numbers := list(map(port_number, symbols))):
        return Names(dict(zip(numbers, symbols, strict=True)), by_default=True)
    return numbered(symbols)


def port_number(symbol: str) -> int:
    """0 if the symbol is no number."""
    found = re.fullmatch(_NUMBERED_PORT, symbol, re.ASCII)
    return int(found[1]) if found and int(found[1]) <= MAX_VARIABLE else 0


def split_level(symbol: str) -> tuple[int, str] | None:
    """The two parts of QAIGER's ``LEVEL name``."""
    match = re.fullmatch(r"(\d{1,18})\s+(.+)", symbol, re.ASCII)
    return match and (int(match[1]), match[2])


def escaped(name: str, unsafe: bytes) -> str:
    """With %XX, as in a URL, for each byte that the pattern `unsafe` matches."""
    data = re.sub(unsafe, lambda byte: b"%%%02X" % byte[0][0], name.encode(errors="surrogateescape"))
    return data.decode(errors="surrogateescape")


def unescaped(port: str) -> str:
    if "%" not in port:
        return port
    data = port.encode(errors="surrogateescape")
    return re.sub(rb"%([0-9A-F]{2})", lambda code: bytes([int(code[1], 16)]), data).decode(
        errors="surrogateescape"
    )
