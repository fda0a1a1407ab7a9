"""Buses: variables named ``k[3]``, ``k[2]`` and so on, which together are the number ``k``."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

WIDEST_NUMBER = 4096  # bits; Python prints no number of more than 4,300 digits


class Bus(NamedTuple):
    """Declared as ``[left:right]``. As in Verilog, the bit on the left counts most."""

    name: str
    left: int
    right: int
    signed: bool = False
    is_scalar: bool = False
    """Whether it is one bit that has no range, and so no index."""
    is_loose: bool = False
    """Whether each bit is a port of its own, with an escaped name such as ``a[0]``."""

    @property
    def labels(self) -> list[str]:
        """Those of its bits, the least significant first."""
        if self.is_scalar:
            return [self.name]
        step = 1 if self.left >= self.right else -1
        return [f"{self.name}[{index}]" for index in range(self.right, self.left + step, step)]

    @property
    def width(self) -> int:
        return abs(self.left - self.right) + 1

    @property
    def numbers(self) -> range:
        """Those that it can hold."""
        lowest = -(2 ** (self.width - 1)) if self.signed else 0
        return range(lowest, lowest + 2**self.width)

    def number(self, bits: Sequence[bool]) -> int:
        unsigned = sum(1 << position for position, bit in enumerate(bits) if bit)
        return unsigned if unsigned in self.numbers else unsigned - 2**self.width

    def bits(self, number: int) -> list[bool]:
        return [bool(number >> position & 1) for position in range(self.width)]


def split_bit(label: str) -> tuple[str, int] | None:
    """The bus and the index in ``k[3]``."""
    match = label.endswith("]") and re.fullmatch(r"(.+)\[(0|-?[1-9][0-9]{0,8})\]", label)
    return (match[1], int(match[2])) if match else None


def buses_among(labels: Iterable[str]) -> dict[str, Bus]:
    """For a file that declares none: each run of indices without a gap, with the highest on the left."""
    indices: dict[str, list[int]] = {}
    for name, index in filter(None, map(split_bit, labels := dict.fromkeys(labels))):
        indices.setdefault(name, []).append(index)
    buses = (Bus(name, max(found), min(found)) for name, found in indices.items() if name not in labels)
    return {bus.name: bus for bus in buses if bus.width == len(indices[bus.name])}


def as_ports(labels: Iterable[str], buses: Mapping[str, Bus]) -> list[Bus | str]:
    return grouped(labels, {name: bus for name, bus in buses.items() if not bus.is_loose})


def grouped(labels: Iterable[str], buses: Mapping[str, Bus]) -> list[Bus | str]:
    """The labels in their order, with a bus in place of its bits if all of those are there."""
    labels = dict.fromkeys(labels)
    whole = {
        bit: bus for bus in buses.values() if all(map(labels.__contains__, bus.labels)) for bit in bus.labels
    }
    return list(dict.fromkeys(whole.get(label, label) for label in labels))
