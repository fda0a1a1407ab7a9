"""What all parts share: the tools, the formulas, their traces and a scratch directory."""

import shutil
import subprocess
import sys
from functools import cached_property
from pathlib import Path

from benchmarks.processes import Job, measure, side_by_side

ROOT = Path(__file__).resolve().parents[2]
_DEPQBF_OPTIONS = ["--dep-man=simple", "--traditional-qcdcl", "--no-qbce-dynamic"]
_DEPQBF_6_OPTIONS = ["--no-dynamic-nenofex", "--no-trivial-falsity", "--no-trivial-truth"]


class Bench:
    def __init__(self, options, scratch):
        self.options = options
        self.scratch = scratch
        self.traces = options.traces or scratch
        self.traces.mkdir(parents=True, exist_ok=True)
        self.formulas = sorted(options.formulas.glob("*.qdimacs")) if options.formulas else []
        self.qrpcert = shutil.which("qrpcert")
        self.failures = []
        self._tracing_seconds = {}

    @cached_property
    def resqu(self):
        """The checkout's own command, or else that on PATH. Without either, scripts/resqu sets one up."""
        own = ROOT / ".venv" / "bin" / "resqu"
        if self.options.resqu:
            return self.options.resqu
        if not own.exists() and (installed := shutil.which("resqu")):
            return Path(installed)
        subprocess.run([ROOT / "scripts" / "resqu", "--version"], stdout=sys.stderr, check=True)
        return own

    def extraction(self, trace, *more, **details):
        return Job([self.resqu, "extract", trace, "-o", self.scratch / "resqu.aig", *more], **details)

    def tracing(self, formula, trace, *options):
        return Job([*self._depqbf, *options, formula.resolve()], stdout=trace, statuses=(10, 20))

    def compare(self, subject, jobs, repeats=None):
        """The `Run` of each named job. Failures are kept for the end of the report."""
        runs = side_by_side(jobs, repeats or self.options.repeats, self.options.timeout)
        self.failures += [f"{subject}, {name}: {run.failure}" for name, run in runs.items() if run.failure]
        return runs

    def run(self, subject, job):
        return self.compare(subject, {Path(job.command[0]).name: job}, repeats=1).popitem()[1]

    def trace(self, formula, dialect="qrp"):
        """DepQBF's plain trace, made unless the cache has it, and then read once into the page cache."""
        path = self.traces / f"{formula.stem}.{dialect}"
        if not path.exists():
            unfinished = path.with_name(f"{path.name}.part")
            try:
                self._tracing_seconds[formula, dialect] = self._solve(formula, dialect, unfinished)
                unfinished.replace(path)
            finally:
                unfinished.unlink(missing_ok=True)
        measure(Job(["cat", path]), self.options.timeout)
        return path

    def tracing_seconds(self, formula):
        """How long DepQBF takes to write the trace, measured in this run even if the trace is cached."""
        if (formula, "qrp") not in self._tracing_seconds:
            return self._solve(formula, "qrp", self.scratch / "traced-again")
        return self._tracing_seconds[formula, "qrp"]

    def _solve(self, formula, dialect, trace):
        run = measure(self.tracing(formula, trace, f"--trace={dialect}"), self.options.timeout)
        if run.failure:
            sys.exit(f"benchmark: DepQBF did not trace {formula}: {run.failure}")
        return run.seconds

    @cached_property
    def _depqbf(self):
        if not shutil.which("depqbf"):
            sys.exit("benchmark: depqbf is not on PATH")
        usage = subprocess.run(["depqbf", "--help"], capture_output=True, text=True, check=False).stdout
        return ["depqbf", *_DEPQBF_OPTIONS, *(option for option in _DEPQBF_6_OPTIONS if option in usage)]


def megabytes(path):
    return path.stat().st_size / 1e6
