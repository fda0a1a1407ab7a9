"""Plain against long-distance proofs: the size and the depth of their circuits, formula by formula."""

import statistics
import tempfile
from pathlib import Path

from experiments.results import LONG_DISTANCE, PLAIN, certified_by_depqbf, panels, parser_for, save
from resqu import generate

FAMILIES = {"kbkf": range(2, 13), "parity": range(2, 13), "equality": range(2, 13)}
MEASURES = ("gates", "depth")


def main():
    parser = parser_for("long-distance", __doc__, "formulas --timeout 10")
    parser.add_argument(
        "folder", nargs="?", type=Path, help=f"of formulas (default: small members of {', '.join(FAMILIES)})"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.folder or generated(Path(scratch, "formulas"))
        runs = [
            certified_by_depqbf(folder, Path(scratch, proof), proof, options)
            for proof in (PLAIN, LONG_DISTANCE)
        ]
    table = [
        {"file": plain.file, "merges": merged.merges}
        | {f"{PLAIN} {name}": getattr(plain, name) for name in ("status", *MEASURES)}
        | {f"{LONG_DISTANCE} {name}": getattr(merged, name) for name in ("status", *MEASURES)}
        for plain, merged in zip(*runs, strict=True)
    ]
    groups = {
        "with merges": [row for row in table if row["merges"]],
        "without merges": [row for row in table if not row["merges"]],
    }
    save(options, table, plot(groups), [summary(name, rows) for name, rows in groups.items() if rows])


def generated(folder):
    folder.mkdir()
    for family, sizes in FAMILIES.items():
        for size in sizes:
            (folder / f"{family}-{size}.qdimacs").write_text(generate(family, size).to_qdimacs())
    return folder


def pairs(rows, measure):
    """The measure from the long-distance proof and from the plain one; None for a failure."""
    return [(row[f"{LONG_DISTANCE} {measure}"], row[f"{PLAIN} {measure}"]) for row in rows]


def summary(name, rows):
    """The ratios add 1 on both sides, since a circuit may have no gate at all."""
    both = [row for row in rows if row[f"{PLAIN} status"] == row[f"{LONG_DISTANCE} status"] == "valid"]
    cells = {"long-distance proofs": name, "formulas": len(rows), "certified both ways": len(both)}
    gates = pairs(both, "gates")
    cells |= {"fewer gates": sum(x < y for x, y in gates), "more gates": sum(x > y for x, y in gates)}
    for measure in MEASURES:
        ratios = [(x + 1) / (y + 1) for x, y in pairs(both, measure)]
        cells[f"ratio of {measure}"] = f"{statistics.geometric_mean(ratios):.3g}" if ratios else None
    return cells


def plot(groups):
    """As in the paper, a failure is drawn at the upper bound."""
    figure, all_axes = panels(len(MEASURES))
    for axes, measure in zip(all_axes, MEASURES, strict=True):
        bound = 3 * max(
            value or 1 for rows in groups.values() for pair in pairs(rows, measure) for value in pair
        )
        axes.plot([0, bound], [0, bound], color="grey", linewidth=0.7)
        for (name, rows), marker in zip(groups.items(), "ox", strict=True):
            if points := [
                [bound if value is None else value for value in pair] for pair in pairs(rows, measure)
            ]:
                axes.scatter(
                    *zip(*points, strict=True), s=16, marker=marker, label=name, clip_on=False, alpha=0.7
                )
        axes.set(
            xscale="symlog",
            yscale="symlog",
            xlim=(-0.3, bound),
            ylim=(-0.3, bound),
            title=measure.capitalize(),
        )
        axes.set(xlabel=f"from the {LONG_DISTANCE} proof", ylabel=f"from the {PLAIN} proof")
        axes.legend(fontsize=7, loc="lower right")
    return figure
