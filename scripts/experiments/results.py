"""What the experiments share: their options, and writing a table and a plot."""

import argparse
import re
import shutil
import sys
from pathlib import Path

from matplotlib.figure import Figure

from experiments.launch import ROOT
from resqu import ToolError, run_batch
from resqu.batch.cells import text_cell
from resqu.cli.options import seconds, size

PLAIN, LONG_DISTANCE = "plain", "long-distance"


def parser_for(name, description, example):
    parser = argparse.ArgumentParser(
        f"scripts/experiment {name}", description=description, epilog=f"example: %(prog)s {example}"
    )
    parser.set_defaults(name=name)
    parser.add_argument(
        "--output",
        type=Path,
        default=ROOT / "build" / "experiments",
        metavar="DIRECTORY",
        help=f"gets {name}.tsv and {name}.png (default: build/experiments)",
    )
    parser.add_argument(
        "--timeout", type=seconds, default=120.0, metavar="SECONDS", help="for each (default: 120)"
    )
    parser.add_argument("--memory", type=size, default="4G", metavar="SIZE", help="for each (default: 4G)")
    parser.add_argument("--docs", action="store_true", help="put the plot and the main rows in docs/ too")
    return parser


def certified_by_depqbf(folder, output, proof, options):
    """The rows of a batch over `folder`, from proofs of one kind. No certificate is kept."""
    if not shutil.which("depqbf"):
        raise ToolError("depqbf is not on PATH")
    return run_batch(
        folder,
        output,
        formats=[],
        traces=False,
        solver="depqbf",
        long_distance=proof == LONG_DISTANCE,
        timeout=options.timeout,
        memory=options.memory,
        on_row=lambda row: print(f"{text_cell(row.file)}, {proof}: {row.status}", file=sys.stderr),
    )


def panels(count):
    """A figure, and its axes side by side."""
    figure = Figure(figsize=(3.6 * count, 3.4), layout="constrained")
    return figure, figure.subplots(1, count, squeeze=False)[0]


def save(options, table, figure, shown, extract=()):
    """Writes `table`, a dictionary for each row, and `figure`. Prints the table `shown` as Markdown.

    The manual gets only the rows in `extract`, if there are any.
    """
    options.output.mkdir(parents=True, exist_ok=True)
    lines = [table[0], *(row.values() for row in table)]
    tsv = "".join("\t".join(map(_exact, cells)) + "\n" for cells in lines)
    (options.output / f"{options.name}.tsv").write_text(tsv)
    figure.savefig(plot := options.output / f"{options.name}.png", dpi=90)
    print(_markdown(shown), end="")
    print(f"wrote {plot.with_suffix('.tsv')} and {plot}", file=sys.stderr)
    if options.docs:
        shutil.copy(plot, ROOT / "docs" / f"experiment-{options.name}.png")
        page = ROOT / "docs" / "benchmarks.md"
        markdown = _markdown(extract or shown)
        place = rf"(?s)(<!-- experiment-{options.name} -->\n).*?(<!-- end -->)"
        page.write_text(re.sub(place, lambda found: f"{found[1]}\n{markdown}\n{found[2]}", page.read_text()))


def _markdown(table):
    header, *lines = [table[0], *(map(_rounded, row.values()) for row in table)]
    rule = ["---"] + ["--:"] * (len(header) - 1)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (header, rule, *lines))


def _exact(cell):
    if isinstance(cell, str):
        return text_cell(cell)
    return "" if cell is None else str(round(cell, 3))


def _rounded(cell):
    if isinstance(cell, str):
        return cell
    return "-" if cell is None else f"{cell:,}" if isinstance(cell, int) else f"{cell:.2f}"
