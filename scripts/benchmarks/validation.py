"""The speed of proof-guided validation."""

import json

from benchmarks.bench import megabytes
from benchmarks.processes import Job, Run
from benchmarks.tables import Table, ratio


def against_tracing(bench):
    """`resqu validate --proof` beside DepQBF's time to write the trace"""
    table = Table(
        "Validation",
        "`resqu validate --proof` on the extracted certificate, and DepQBF writing the trace; one run each.",
        ["formula", "trace MB", "DepQBF s", "validate s", "validate / DepQBF", "validate MiB", "method"],
    )
    for formula in bench.formulas:
        trace = bench.trace(formula)
        tracing = bench.tracing_seconds(formula)
        run, method = _validate(bench, formula, trace, repeats=1)
        share = ratio(run.seconds, tracing)
        table.add(formula.stem, megabytes(trace), tracing, run.seconds, share, run.mib, method)
    table.add_means("validate / DepQBF")


def on_kbkf(bench):
    """validation time per megabyte on plain KBKF"""
    table = Table(
        "Validation of plain KBKF",
        "`resqu validate --proof`. The net time is without start-up, which is the time for t = 1.",
        ["t", "trace MB", "validate s", "ms per MB", "net ms per MB", "validate MiB", "method"],
    )
    startup = _on_member(bench, 1)[1].seconds
    for t in bench.options.kbkf:
        size, run, method = _on_member(bench, t)
        net = run.seconds - startup if run.seconds and startup else None
        table.add(t, size, run.seconds, *(ratio(x, size / 1000) for x in (run.seconds, net)), run.mib, method)
    table.add_spreads("ms per MB", "net ms per MB")


def _on_member(bench, t):
    formula = bench.scratch / f"generated-kbkf-{t}.qdimacs"
    bench.run(formula.stem, Job([bench.resqu, "generate", "kbkf", str(t)], stdout=formula))
    trace = bench.trace(formula)
    return megabytes(trace), *_validate(bench, formula, trace)


def _validate(bench, formula, trace, repeats=None):
    """The run, and the method that gave its verdict."""
    certificate, report = bench.scratch / "certificate.aig", bench.scratch / "validation.json"
    extraction = Job([bench.resqu, "extract", trace, "--formula", formula, "-o", certificate])
    if bench.run(formula.stem, extraction).failure:
        return Run(), None
    job = Job([bench.resqu, "validate", formula, certificate, "--proof", trace, "--json"], stdout=report)
    run = bench.compare(formula.stem, {"validate": job}, repeats)["validate"]
    return run, None if run.failure else json.loads(report.read_text())["method"]
