"""Walks a directory tree in natural order, and tells formulas and traces by their names."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator

from resqu.system.errors import InputError, InputWarning, printable

QDIMACS_ENDINGS = (".qdimacs", ".qcnf", ".qdm", ".dimacs", ".cnf")
FORMULA_ENDINGS = (*QDIMACS_ENDINGS, ".qcir", ".qaig", ".qaiger", ".smt2")
NETLIST_ENDINGS = (".v", ".sv", ".aig", ".aag", ".blif")
LIST_ENDINGS = ("_varstoelim.txt", ".outputs.txt")
TRACE_ENDINGS = (".qrp", ".bqrp", ".qute", ".trace", ".qlog")
_COMPRESSION_ENDINGS = (".gz", ".xz", ".bz2", ".zst")


def natural_key(name: str) -> tuple[list[tuple[int, int]], str]:
    """Sorts without regard to case, and numbers by value: ``adder9`` comes before ``Adder10``."""
    pieces = re.findall(r"([0-9]+)|(.)", name.upper(), re.DOTALL)
    return [(ord("0"), int(number)) if number else (ord(other), 0) for number, other in pieces], name


def unpacked_name(name: str) -> str:
    """`name` without the ending of a compressed file."""
    stem, ending = os.path.splitext(name)
    return stem if ending.lower() in _COMPRESSION_ENDINGS else name


def stem_of(name: str, endings: Iterable[str]) -> str | None:
    """What comes before one of `endings`, compressed or not; None if `name` has none of them."""
    name = unpacked_name(name)
    return next((name[: -len(end)] for end in endings if name[-len(end) :].lower() == end), None)


def by_stem(names: Iterable[str], endings: tuple[str, ...]) -> dict[str, str]:
    """For each stem among `names`, the one with the earliest of `endings`, uncompressed if possible."""
    found: dict[str, str] = {}
    ordered = sorted(names, key=len)
    for ending in endings:
        for name in ordered:
            if stem := stem_of(name, [ending]):
                found.setdefault(stem, name)
    return found


def folders(root: str, *, without: str | None = None) -> Iterator[tuple[str, list[str]]]:
    """Each folder's path from `root`, with its files. A folder comes before those inside it.

    Hidden names and the subfolder `without` are left out. Links are followed, to no folder twice.
    """
    seen = {os.path.realpath(without)} if without else set()
    pending = [""]
    while pending:
        folder = pending.pop()
        path = os.path.join(root, folder) if folder else root
        if folder and os.path.realpath(path) in seen:
            continue
        try:
            names = sorted((name for name in os.listdir(path) if name[0] != "."), key=natural_key)
        except OSError as error:
            problem = f"{printable(path)}: cannot list it: {error.strerror}"
            if not folder:
                raise InputError(problem) from None
            warnings.warn(problem, InputWarning, stacklevel=2)
            continue
        seen.add(os.path.realpath(path))
        inner = {name: None for name in names if os.path.isdir(os.path.join(path, name))}
        yield folder, [name for name in names if name not in inner]
        pending += (os.path.join(folder, name) for name in reversed(inner))
