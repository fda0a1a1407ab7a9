"""How extraction grows with the trace."""

from benchmarks.bench import megabytes
from benchmarks.synthetic import write_trace
from benchmarks.tables import Table, ratio


def on_generated_traces(bench):
    """time and memory per byte on generated traces, plain and with merges"""
    per_byte = ["s per GB", "MiB per GB"]
    trace = bench.scratch / "generated.qrp"
    for kind, merges in (("plain", False), ("with merges", True)):
        table = Table(
            f"Generated traces, {kind}",
            "`resqu extract` on a proof that uses every step of its trace.",
            ["trace GB", "steps", "seconds", "MiB", *per_byte, "pipe s", "pipe MiB"],
        )
        for wanted in bench.options.gigabytes:
            with trace.open("wb") as file:
                steps = write_trace(file, wanted * 1e9, merges=merges)
            size = megabytes(trace) / 1000
            jobs = {"file": bench.extraction(trace), "pipe": bench.extraction("-", piped=trace)}
            run, piped = bench.compare(f"{wanted:g} GB, {kind}", jobs).values()
            figures = (run.seconds, run.mib)
            table.add(size, steps, *figures, *(ratio(x, size) for x in figures), piped.seconds, piped.mib)
            trace.unlink()
        table.add_spreads(*per_byte)
