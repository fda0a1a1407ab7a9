"""The size of the extracted circuits."""

from benchmarks.processes import Job
from benchmarks.tables import Table, ratio

_FEWEST_GATES = 100


def against_qrpcert(bench):
    """AND gates beside QRPcert's"""
    if not bench.qrpcert:
        print("\nGates are not compared: `qrpcert` is not on PATH.")
        return
    table = Table(
        "Gates",
        f"AND gates other than buffers, from the plain trace, where QRPcert has {_FEWEST_GATES} or more. "
        "In the ratio, no gates count as one.",
        ["formula", "resqu", "QRPcert", "resqu / QRPcert"],
    )
    circuit = bench.scratch / "circuit.aag"
    for formula in bench.formulas:
        trace = bench.trace(formula)
        theirs = _gates(bench, formula, [bench.qrpcert, "--aiger-ascii", trace], circuit)
        if theirs is not None and theirs >= _FEWEST_GATES:
            ours = _gates(bench, formula, [bench.resqu, "extract", trace], circuit)
            table.add(formula.stem, ours, theirs, ratio(1 if ours == 0 else ours, theirs))
    table.add_means("resqu / QRPcert")


def _gates(bench, formula, command, circuit):
    if bench.run(formula.stem, Job(command, stdout=circuit)).failure:
        return None
    with circuit.open("rb") as lines:
        gates = (words[1:] for words in map(bytes.split, lines) if len(words) == 3 and words[0].isdigit())
        return sum(left != right and min(int(left), int(right)) > 1 for left, right in gates)
