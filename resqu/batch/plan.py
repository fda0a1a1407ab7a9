"""Turns a directory into instances: each formula with its trace, its outputs and its fingerprint."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from resqu.batch.folders import FORMULA_ENDINGS, TRACE_ENDINGS, by_stem, folders, stem_of, unpacked_name
from resqu.batch.instance import Instance

_TRACE_SAMPLE = 1 << 16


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

    def instances(self) -> Iterator[Instance]:
        for folder, names in folders(self.directory, without=self.output):
            traces = by_stem(names, TRACE_ENDINGS) if self.traces else {}
            stems = {name: stem for name in names if (stem := stem_of(name, FORMULA_ENDINGS))}
            claims = Counter(name.casefold() for name in (*stems, *stems.values()))
            for name, stem in stems.items():
                trace = traces.get(name) or traces.get(unpacked_name(name)) or traces.get(stem)
                yield self._instance(folder, name, trace, stem if claims[stem.casefold()] == 1 else name)

    def _instance(self, folder: str, name: str, trace_name: str | None, output_name: str) -> Instance:
        formula = os.path.join(self.directory, folder, name)
        trace = trace_name and os.path.join(self.directory, folder, trace_name)
        options = dict(self.options)
        if os.sep in (solver := str(options.get("solver"))):
            options["solver"] = os.path.abspath(solver)  # a worker of a cluster has another working directory
        settings = (sorted(self.endings), sorted(self.options.items()))
        facts = (settings, _digest(formula, whole=True), trace and _digest(trace, whole=False))
        return Instance(
            file=os.path.join(folder, name),
            formula=formula,
            trace=trace,
            outputs=[os.path.join(self.output, folder, output_name + ending) for ending in self.endings],
            options=options,
            timeout=self.timeout,
            memory=self.memory,
            # The letter keeps a spreadsheet from reading a number.
            fingerprint="h" + hashlib.sha256(ascii(facts).encode()).hexdigest()[:15],
        )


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
