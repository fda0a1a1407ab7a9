"""What the way from a formula to a validated circuit adds to the solver's own time."""

from benchmarks.processes import Job
from benchmarks.tables import Table, ratio

_ALLOWED_SECONDS = 0.15


def against_depqbf(bench):
    """`resqu certify --solver depqbf` beside DepQBF alone"""
    share = f"certify / (DepQBF + {_ALLOWED_SECONDS} s)"
    table = Table(
        "Formula to validated circuit",
        "DepQBF alone writes the trace that `certify` asks of it: a binary one, with long-distance steps.",
        ["formula", "DepQBF s", "certify s", share],
    )
    certificate = bench.scratch / "certificate.aig"
    for formula in bench.formulas:
        jobs = {
            "DepQBF": bench.tracing(formula, bench.scratch / "trace", "--trace=bqrp", "--long-dist-res"),
            "certify": Job([bench.resqu, "certify", formula, "--solver", "depqbf", "-o", certificate]),
        }
        alone, whole = (run.seconds for run in bench.compare(formula.stem, jobs).values())
        table.add(formula.stem, alone, whole, ratio(whole, alone and alone + _ALLOWED_SECONDS))
    table.add_means(share)
    table.add_largest(share)
