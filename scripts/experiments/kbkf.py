"""KBKF scaling: plain proofs until one exceeds a limit, and long-distance proofs for all sizes."""

import tempfile
from pathlib import Path

from experiments.results import LONG_DISTANCE, PLAIN, certified_by_depqbf, panels, parser_for, save
from resqu import generate

SIZES = (*range(10, 20), *range(20, 101, 10))
IN_THE_MANUAL = 16  # the largest t for which the paper has both circuits
# Tables 2 and 3 of Balabanov, Jiang, Janota and Widl: seconds to solve, extract and validate, gates, depth.
PAPER = {
    PLAIN: {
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
    LONG_DISTANCE: {
        t: (0.0, {40: 0.1, 50: 0.1, 60: 0.1, 70: 0.2, 80: 0.3, 90: 0.3, 100: 0.4}.get(t, 0.0), 0.1, t, 2)
        for t in SIZES
    },
}
STAGES = {"solve": "o", "extract": "s", "validate": "^"}
COLOURS = {PLAIN: "tab:red", LONG_DISTANCE: "tab:blue"}


def main():
    parser = parser_for("kbkf", __doc__, "--timeout 10 --sizes 4 8 12 16")
    parser.add_argument(
        "--sizes", type=int, nargs="+", default=SIZES, metavar="T", help="default: the paper's"
    )
    options = parser.parse_args()
    table = [row for proof in (PLAIN, LONG_DISTANCE) for row in measure(proof, options)]
    shown = [beside_the_paper(row) for row in table]
    save(options, table, plot(table), shown, [row for row in shown if row["t"] == IN_THE_MANUAL])


def measure(proof, options):
    for t in sorted(options.sizes):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, f"kbkf-{t}.qdimacs").write_text(generate("kbkf", t).to_qdimacs())
            [row] = certified_by_depqbf(folder, folder, proof, options)
        yield {
            "proof": proof,
            "t": t,
            "status": row.status,
            "steps": row.steps,
            **{stage: getattr(row, f"{stage}_seconds") for stage in STAGES},
            "CPU": row.cpu_seconds,
            "MiB": row.peak_memory_mib and round(row.peak_memory_mib),
            "gates": row.gates,
            "depth": row.depth,
        }
        if row.status != "valid":
            return


def beside_the_paper(row):
    figures = ["-" if x is None else f"{x:,}" for x in PAPER[row["proof"]].get(row["t"], [None] * 5)]
    shown = {column: cell for column, cell in row.items() if column != "status"}
    if row["status"] != "valid":
        shown["steps"] = row["status"]
    return shown | {"paper: times": " / ".join(figures[:3]), "paper: gates, depth": " / ".join(figures[3:])}


def plot(table):
    figure, (times, memory, sizes) = panels(3)
    for proof, colour in COLOURS.items():
        rows = [row for row in table if row["proof"] == proof and row["status"] == "valid"]
        curves = [(times, stage, marker) for stage, marker in STAGES.items()]
        for axes, column, marker in [
            *curves,
            (memory, "MiB", "o"),
            (sizes, "gates", "o"),
            (sizes, "depth", "s"),
        ]:
            label = proof if axes is memory else f"{proof}, {column}"
            points = [row["t"] for row in rows], [row[column] for row in rows]
            axes.plot(*points, marker=marker, markersize=3.5, linewidth=0.8, color=colour, label=label)
    times.set(yscale="log", title="Seconds")
    memory.set(title="Peak memory in MiB", ylim=(0, None))
    sizes.set(yscale="symlog", title="The circuit", ylim=(-0.5, None))
    for axes in figure.axes:
        axes.set(xscale="log", xlabel="t")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(lambda x, _: f"{x:g}" * (f"{x:g}"[0] in "235"))
        axes.legend(fontsize=7, loc="upper right")
    return figure
