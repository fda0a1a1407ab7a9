"""How every command grows with the formula."""

import multiprocessing

from benchmarks.processes import Job
from benchmarks.shapes import SHAPES, write_shape
from benchmarks.tables import Table, ratio

_FACTOR = 10
# @ is the folder of the inputs, and OUTPUT a variable of the winner. Rows read what earlier rows write.
_CONVERT = "convert @true.aag --formula @true.qdimacs --no-validate -o"
_ON_CIRCUITS = {
    "check": "check @false.qrp --formula @false.qdimacs --core @core.qrp",
    "extract": "extract @false.qrp --formula @false.qdimacs -o @false.aig",
    "certify --proof": "certify @false.qdimacs --proof @false.qrp",
    "validate --proof": "validate @false.qdimacs @false.aig --proof @false.qrp",
    "validate, by SAT": "validate @true.qdimacs @true.aag",
    "convert to netlists": f"{_CONVERT} @c.v @c.blif @c.cnf @c.dot",
    "read Verilog": "encode @c.v --spec-output OUTPUT --controlled 1 -o @c.qaig",
    "read BLIF": "encode @c.blif --spec-output OUTPUT --controlled 1 -o @c.qaig",
    "simplify": "simplify @false.qdimacs -o @small.qdimacs --map @small.qmap",
    "lift": "lift --formula @false.qdimacs --map @small.qmap -o @lifted.aig",
    "play": "play @true.qdimacs @true.aag --random 1",
}
_ON_BDDS = {
    "explain": "explain @false.qrp",
    "extract to QBM": "extract @false.qrp --formula @false.qdimacs -o @false.qbm",
    "convert to QBM": f"{_CONVERT} @c.qbm",
    "query": "query @true.aag OUTPUT",
    "certify, symbolic": "certify @true.qdimacs --solver symbolic -o @true.qbm --log @true.qlog",
    "certify, symbolic, false": "certify @false.qdimacs --solver symbolic",
    "certify, search": "certify @true.qdimacs --solver search",
    "certify from a log": "certify @true.qdimacs --proof @true.qlog",
    "validate QBM": "validate @true.qdimacs @true.qbm",
    "convert from QBM": "convert @true.qbm --formula @true.qdimacs -o @c.aig",
    "compile": "compile @true.qdimacs -o @true.qlb",
    "moves": "moves @true.qlb",
}


def on_shapes(bench):
    """every command on wide, long and one-gate formulas, at two sizes"""
    groups = zip((_ON_CIRCUITS, _ON_BDDS), bench.options.growth, strict=True)
    for commands, n in groups:
        folders = {(shape, k): _inputs(bench, shape, k) for shape in SHAPES for k in (n, _FACTOR * n)}
        table = Table(
            f"Growth from n = {n:,} to {_FACTOR * n:,}",
            "CPU seconds at the larger size, and the factors by which time and memory grew, with start-up.",
            ["command", *(f"{shape} {column}" for shape in SHAPES for column in ("s", "time", "memory"))],
        )
        for name, words in commands.items():
            cells = []
            for shape in SHAPES:
                jobs = {f"n = {k}": _job(bench, words, folders[shape, k], k) for k in (n, _FACTOR * n)}
                small, large = bench.compare(f"{name}, {shape}", jobs).values()
                seconds = large.cpu_seconds
                cells += (seconds, ratio(seconds, small.cpu_seconds), ratio(large.mib, small.mib))
            table.add(name, *cells)


def _inputs(bench, shape, n):
    """Another process writes them, since this one's memory is the floor of every measurement."""
    folder = bench.scratch / f"{shape}-{n}"
    folder.mkdir(exist_ok=True)
    writer = multiprocessing.get_context("fork").Process(target=write_shape, args=(folder, shape, n))
    writer.start()
    writer.join()
    return folder


def _job(bench, words, folder, n):
    words = words.replace("OUTPUT", str(n + 1)).split()
    return Job([bench.resqu, *(folder / word[1:] if word[0] == "@" else word for word in words)])
