"""Turns a directory into instances: each formula with its trace, its outputs and its fingerprint."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from mmap import mmap

from resqu.batch.folders import (
    FORMULA_ENDINGS,
    LIST_ENDINGS,
    NETLIST_ENDINGS,
    TRACE_ENDINGS,
    by_stem,
    folders,
    stem_of,
    unpacked_name,
)
from resqu.batch.instance import Instance
from resqu.formats.netlist import Netlist
from resqu.formats.specification import CONTROLLABLE
from resqu.system.errors import InputError
from resqu.system.input import open_input
from resqu.system.progress import announce

_TRACE_SAMPLE = 1 << 16
_MOST_SHOWN = 3


@dataclass(frozen=True, kw_only=True)
class BatchPlan:
    directory: str
    output: str
    endings: Sequence[str]
    """Of the files to write for each formula."""
    traces: bool
    options: Mapping[str, object]
    timeout: float | None
    memory: int | None
    controlled: Sequence[str] | None = None
    """For the netlists that have no list beside them."""

    def instances(self) -> Iterator[Instance]:
        for folder, names in folders(self.directory, without=self.output):
            traces = by_stem(names, TRACE_ENDINGS) if self.traces else {}
            lists = by_stem(names, LIST_ENDINGS)
            stems, netlists, left_out = {}, {}, list[str]()
            for name in names:
                if stem := stem_of(name, FORMULA_ENDINGS):
                    stems[name] = stem
                elif (stem := stem_of(name, NETLIST_ENDINGS)) and (
                    netlist := self._netlist(folder, name, lists.get(stem), left_out)
                ):
                    stems[name], netlists[name] = stem, netlist
            if left_out:
                more = f" and {len(left_out) - _MOST_SHOWN} more" if left_out[_MOST_SHOWN:] else ""
                shown = ", ".join(left_out[:_MOST_SHOWN]) + more
                announce(f"left out, with no list of the inputs to synthesise beside them: {shown}")
            claims = Counter(name.casefold() for name in (*stems, *stems.values()))
            for name, stem in stems.items():
                trace = traces.get(name) or traces.get(unpacked_name(name)) or traces.get(stem)
                output = stem if claims[stem.casefold()] == 1 else name
                if netlist := netlists.get(name):  # beside it, its own name would overwrite it
                    is_beside = os.path.realpath(self.directory) == os.path.realpath(self.output)
                    yield self._instance(folder, name, None, output + ".functions" * is_beside, netlist)
                else:
                    yield self._instance(folder, name, trace, output)

    def _netlist(self, folder: str, name: str, listing: str | None, left_out: list[str]) -> Netlist | None:
        """None for a certificate, and for a netlist without controlled inputs, which joins `left_out`."""
        path = os.path.join(self.directory, folder, name)
        if listing:
            return Netlist(path, controlled=["@" + os.path.join(self.directory, folder, listing)])
        data: bytes | mmap = b""
        with suppress(InputError):
            data = open_input(path).data if os.path.isfile(path) else b""
        if not data or data.find(b"written by resqu") >= 0 or data.find(b"\nresqu: ") >= 0:
            return None
        if self.controlled is None and data.find(CONTROLLABLE.encode()) < 0:
            left_out.append(os.path.join(folder, name))
            return None
        return Netlist(path, controlled=self.controlled)

    def _instance(
        self, folder: str, name: str, trace_name: str | None, output_name: str, netlist: Netlist | None = None
    ) -> Instance:
        formula = os.path.join(self.directory, folder, name)
        trace = trace_name and os.path.join(self.directory, folder, trace_name)
        options = dict(self.options)
        if os.sep in (solver := str(options.get("solver"))):
            options["solver"] = os.path.abspath(solver)  # a worker of a cluster has another working directory
        settings = (sorted(self.endings), sorted(self.options.items()))
        beside = trace and _digest(trace, whole=False)
        if netlist:
            beside = ascii([self.controlled, *(_digest(path, whole=True) for path in netlist.paths[1:])])
        facts = (settings, _digest(formula, whole=True), beside)
        return Instance(
            file=os.path.join(folder, name),
            formula=formula,
            trace=trace,
            netlist=netlist,
            outputs=[os.path.join(self.output, folder, output_name + ending) for ending in self.endings],
            options=options,
            timeout=self.timeout,
            memory=self.memory,
            fingerprint=fingerprint_of(facts),
        )


def fingerprint_of(facts: object) -> str:
    """The letter keeps a spreadsheet from reading a number."""
    return "h" + hashlib.sha256(ascii(facts).encode()).hexdigest()[:15]


def _digest(path: str, *, whole: bool) -> str:
    """Of a whole file, or of its size and its two ends. Empty for what cannot be read, or only once."""
    if not os.path.isfile(path):
        return ""
    try:
        with open(path, "rb") as file:
            if whole:
                return hashlib.file_digest(file, "sha256").hexdigest()
            head = file.read(_TRACE_SAMPLE)
            size = file.seek(0, os.SEEK_END)
            file.seek(max(size - _TRACE_SAMPLE, 0))
            return hashlib.sha256(b"%d " % size + head + file.read()).hexdigest()
    except OSError:
        return ""
