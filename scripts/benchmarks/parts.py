"""What scripts/benchmark runs without the name of a benchmark: processes that are timed side by side."""

import argparse
import os
import platform
import tempfile
from pathlib import Path

from benchmarks import BENCHMARKS, certification, extraction, gates, growth, scale, small, validation
from benchmarks.bench import Bench
from benchmarks.processes import Job, measure

_ON_FORMULAS = {
    "extract": extraction.against_qrpcert,
    "variants": extraction.variants,
    "validate": validation.against_tracing,
    "certify": certification.against_depqbf,
    "gates": gates.against_qrpcert,
}
_PARTS = _ON_FORMULAS | {
    "startup": small.startup,
    "caller": small.caller,
    "kbkf": validation.on_kbkf,
    "scale": scale.on_generated_traces,
    "growth": growth.on_shapes,
}
_EXAMPLE = """\
example:
  scripts/benchmark formulas/ --part extract --part startup --traces traces/

DepQBF and, for the comparisons, qrpcert are found on PATH. Scratch files go to TMPDIR; the part `scale`
needs twice its largest trace there. The exit status is 1 if a measured process failed."""


def _parse():
    listing = "".join(f"\n  {name:10}{part.__doc__}" for name, part in _PARTS.items())
    others = "".join(f"\n  {name:12}{summary}" for name, summary in BENCHMARKS.items())
    parser = argparse.ArgumentParser(
        prog="scripts/benchmark",
        description=f"Times whole processes side by side and prints Markdown tables.\n\nparts:{listing}"
        f"\n\nother benchmarks, each run as 'scripts/benchmark NAME' and with its own --help:{others}",
        epilog=_EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("formulas", metavar="FOLDER", nargs="?", type=Path, help=f"*.qdimacs for {', '.join(_ON_FORMULAS)}")
    add("--part", action="append", choices=_PARTS, metavar="PART", help="may be repeated; default: all")
    add("--traces", type=Path, metavar="DIR", help="keep and reuse traces, as NAME.qrp and NAME.bqrp")
    add("--repeats", type=int, default=3, metavar="N", help="keep the best of N runs; default: 3")
    add("--timeout", type=float, default=600, metavar="SECONDS", help="for each process; default: 600")
    add("--kbkf", type=int, nargs="+", default=range(12, 18), metavar="T", help="default: 12 to 17")
    add("--gigabytes", type=float, nargs="+", default=[0.44, 4.4], metavar="GB", help="default: 0.44 4.4")
    sizes = "the smaller n for circuits and for BDDs; default: 5000 1400"
    add("--growth", type=int, nargs=2, default=[5000, 1400], metavar="N", help=sizes)
    add("--resqu", type=Path, metavar="PATH", help="the command to measure; default: the checkout's")
    options = parser.parse_args()
    options.part = options.part or list(_PARTS)
    if options.repeats < 1:
        parser.error("--repeats is at least 1")
    if wanting := [name for name in options.part if name in _ON_FORMULAS]:
        if options.formulas is None:
            parser.error(f"the part {wanting[0]} needs a FOLDER of formulas")
        if not any(options.formulas.glob("*.qdimacs")):
            parser.error(f"{options.formulas} holds no .qdimacs file")
    return options


def main():
    options = _parse()
    print(f"# Benchmark\n\n{_processor()}, {os.cpu_count()} cores, {platform.system()}.")
    print(f"Wall time, the best of {options.repeats}, and peak resident memory with mapped pages.")
    floor = measure(Job(["true"]), options.timeout).mib
    print(f"A process starts out as a copy of this script, so none shows less than {floor:.0f} MiB.")
    with tempfile.TemporaryDirectory(prefix="resqu-benchmark-") as scratch:
        bench = Bench(options, Path(scratch))
        for name in options.part:
            _PARTS[name](bench)
    if bench.failures:
        print("\n## Failures\n", *bench.failures, sep="\n- ")
    return int(bool(bench.failures))


def _processor():
    description = Path("/proc/cpuinfo")
    lines = description.read_text().splitlines() if description.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(models, platform.machine())
