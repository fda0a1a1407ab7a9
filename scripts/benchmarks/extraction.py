"""The speed and the memory of `resqu extract`."""

from benchmarks.bench import ROOT, megabytes
from benchmarks.processes import Job, Run
from benchmarks.tables import Table, ratio

_STARTUP_REPEATS = 30


def against_qrpcert(bench):
    """`resqu extract` beside QRPcert and `wc -l`, with and without start-up"""
    ratios = ["QRPcert / resqu", "resqu / wc"]
    memory = ["resqu MiB", "QRPcert MiB", "memory resqu / QRPcert"]
    table = Table(
        "Extraction",
        "Both tools write binary AIGER from the plain ASCII trace; resqu also checks every step."
        + ("" if bench.qrpcert else " `qrpcert` is not on PATH."),
        ["formula", "trace MB", "resqu s", "QRPcert s", "wc -l s", *ratios, *memory],
    )
    measured = {}
    for formula in bench.formulas:
        trace = bench.trace(formula)
        runs = bench.compare(formula.stem, _extractions(bench, trace) | {"wc": Job(["wc", "-l", trace])})
        ours, theirs, floor = runs["resqu"], runs.get("QRPcert", Run()), runs["wc"]
        measured[formula.stem] = ours, theirs
        table.add(
            formula.stem,
            megabytes(trace),
            *(run.seconds for run in (ours, theirs, floor)),
            ratio(theirs.seconds, ours.seconds),
            ratio(ours.seconds, floor.seconds),
            ours.mib,
            theirs.mib,
            ratio(ours.mib, theirs.mib),
        )
    table.add_means(*ratios, memory[-1])
    _without_startup(bench, measured)


def _extractions(bench, trace):
    theirs = Job([bench.qrpcert, "-o", bench.scratch / "qrpcert.aig", trace])
    return {"resqu": bench.extraction(trace)} | ({"QRPcert": theirs} if bench.qrpcert else {})


def _without_startup(bench, measured):
    tiny = bench.scratch / "tiny.qrp"
    bench.run("start-up", bench.tracing(ROOT / "proofs" / "example-2.qdimacs", tiny, "--trace=qrp"))
    floors = bench.compare("start-up", _extractions(bench, tiny), _STARTUP_REPEATS)
    speed, memory = "QRPcert / resqu", "memory resqu / QRPcert"
    table = Table(
        "Extraction without start-up",
        f"The same runs, less what each tool takes on a tiny trace, as the best of {_STARTUP_REPEATS} runs.",
        ["formula", "resqu s", "QRPcert s", speed, memory],
    )
    for name, (ours, theirs) in measured.items():
        ours, theirs = _less(ours, floors["resqu"]), _less(theirs, floors.get("QRPcert", Run()))
        table.add(
            name,
            ours.seconds,
            theirs.seconds,
            ratio(theirs.seconds, ours.seconds),
            ratio(ours.mib, theirs.mib),
        )
    table.add_means(speed, memory)
    table.add_smallest(speed)


def _less(run, floor):
    """A figure is missing unless it is above the floor."""
    pairs = ((run.seconds, floor.seconds), (run.mib, floor.mib))
    return Run(*(whole - part if whole and part and whole > part else None for whole, part in pairs))


def variants(bench):
    """binary traces, --formula, one thread, a pipe"""
    names = ["binary trace", "--formula", "one thread", "pipe"]
    table = Table(
        "Variants of extraction",
        "Each variant's time is divided by that of the default: an ASCII file without `--formula`.",
        ["formula", "default s", *names, "pipe memory"],
    )
    for formula in bench.formulas:
        trace = bench.trace(formula)
        jobs = {
            "default": bench.extraction(trace),
            "binary trace": bench.extraction(bench.trace(formula, "bqrp")),
            "--formula": bench.extraction(trace, "--formula", formula),
            "one thread": bench.extraction(trace, environment=[("RESQU_THREADS", "1")]),
            "pipe": bench.extraction("-", piped=trace),
        }
        runs = bench.compare(formula.stem, jobs)
        default = runs["default"]
        times = (ratio(runs[name].seconds, default.seconds) for name in names)
        table.add(formula.stem, default.seconds, *times, ratio(runs["pipe"].mib, default.mib))
    table.add_means(*names, "pipe memory")
