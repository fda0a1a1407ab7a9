"""The mean ratio of circuits from long-distance proofs to those from plain ones, beside the paper's."""

import statistics
import tempfile

from benchmarks.tables import Table

from experiments.common import parser_for
from resqu import run_batch

METHOD = "A ratio is the geometric mean of (long-distance + 1) / (plain + 1). The paper has 0.55 for gates."


def main():
    parser = parser_for("long-distance", __doc__, "formulas --timeout 10")
    parser.add_argument("folder", help="of formulas")
    options = parser.parse_args()
    pairs = zip(certified(options, long_distance=True), certified(options, long_distance=False), strict=True)
    valid = [(merged, plain) for merged, plain in pairs if merged.status == plain.status == "valid"]
    groups = {
        "without merges": [pair for pair in valid if not pair[0].merges],
        "with merges": [pair for pair in valid if pair[0].merges],
        "with merges, and more than one gate": [
            pair for pair in valid if pair[0].merges and pair[0].gates > 1
        ],
    }
    columns = ["long-distance proofs", "certified both ways", "ratio of gates", "ratio of depth"]
    table = Table("Long-distance against plain proofs", METHOD, columns)
    for name, group in groups.items():
        table.add(name, len(group), mean_ratio(group, "gates"), mean_ratio(group, "depth"))


def certified(options, *, long_distance):
    with tempfile.TemporaryDirectory() as scratch:
        return run_batch(
            options.folder,
            scratch,
            formats=[],
            traces=False,
            solver="depqbf",
            long_distance=long_distance,
            timeout=options.timeout,
            memory=options.memory,
        )


def mean_ratio(pairs, measure):
    """Adds 1 on both sides, since a circuit may have no gate at all."""
    ratios = [(getattr(merged, measure) + 1) / (getattr(plain, measure) + 1) for merged, plain in pairs]
    return statistics.geometric_mean(ratios) if ratios else None
