"""KBKF with plain and with long-distance proofs, beside the paper's tables."""

from benchmarks.tables import Table

from experiments.common import parser_for
from experiments.launch import ROOT
from resqu import run_experiment

SIZES = (*range(10, 20), *range(20, 101, 10))
# Tables 2 and 3 of Balabanov, Jiang, Janota and Widl: seconds to solve, extract and validate, gates, depth.
PAPER = {
    "q": {
        10: (0.1, 0.1, 0.1, 3_100, 1_600),
        11: (0.2, 0.1, 0.3, 6_100, 3_100),
        12: (0.5, 0.3, 0.7, 11_900, 6_100),
        13: (1.2, 0.6, 2.3, 24_600, 12_300),
        14: (2.8, 1.4, 7.6, 47_500, 24_500),
        15: (6.8, 3.0, 30.5, 95_100, 49_100),
        16: (16.6, 6.7, None, 253_900, 82_000),
        17: (41.0, 15.1, None, None, None),
        18: (102.8, 33.6, None, None, None),
        19: (261.5, 74.1, None, None, None),
        20: (674.2, 175.7, None, None, None),
    },
    "lq": {
        t: (0.0, {40: 0.1, 50: 0.1, 60: 0.1, 70: 0.2, 80: 0.3, 90: 0.3, 100: 0.4}.get(t, 0.0), 0.1, t, 2)
        for t in SIZES
    },
}
COLUMNS = ["system", "t", "steps", "solve", "extract", "validate", "gates", "depth"]


def main():
    parser = parser_for("kbkf", __doc__, "--timeout 10 --sizes 4 8 12 16")
    parser.add_argument(
        "--sizes", type=int, nargs="+", default=SIZES, metavar="T", help="default: the paper's"
    )
    parser.add_argument(
        "--output",
        default=ROOT / "build" / "experiments",
        metavar="DIRECTORY",
        help="gets the files of 'resqu experiment' (default: build/experiments)",
    )
    options = parser.parse_args()
    experiment = run_experiment(
        "kbkf",
        options.output,
        sizes=options.sizes,
        retry=True,
        timeout=options.timeout,
        memory=options.memory,
    )
    table = Table("KBKF", "Times are seconds.", [*COLUMNS, "paper: times", "paper: gates, depth"])
    for row in experiment.rows:
        paper = ["-" if x is None else f"{x:,}" for x in PAPER[row.system].get(row.n, [None] * 5)]
        steps = row.steps if row.status == "valid" else row.status
        ours = [steps, row.solve_seconds, row.extract_seconds, row.validate_seconds, row.gates, row.depth]
        table.add(row.system, row.n, *ours, " / ".join(paper[:3]), " / ".join(paper[3:]))
