"""An experiment as a figure: a row of panels for each family, and in each a curve for each system."""

import importlib
import io
import statistics
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

from resqu.batch.experiment.growth import MEASURES, Curves, Measure, points_of
from resqu.batch.experiment.systems import SYSTEMS
from resqu.batch.row import BatchRow

PLOT_FORMATS = ("pdf", "png")

_WIDTH_INCHES, _ROW_INCHES, _LEGEND_INCHES = 6.8, 1.9, 0.3
_MOST_MARKERS = 30
# Okabe and Ito's colours, which the colour-blind can tell apart. The markers do that in grey.
_COLOURS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999")
_MARKERS = "os^Dv<>p"
_DASHES = ("-", "--", ":", "-.")  # so that a curve shows through one that lies on it
_STYLE = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 9,
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
    "savefig.dpi": 200,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.linewidth": 1,
    "lines.markersize": 4,
    "lines.markerfacecolor": "none",
    "lines.markeredgewidth": 0.8,
}


def plotted(curves: Curves, form: str) -> bytes:
    """matplotlib is an extra, and is loaded only now so that it does not count as the instances' memory."""
    all_rows = [row for systems in curves.values() for rows in systems.values() for row in rows]
    measures = [measure for measure in MEASURES if points_of(all_rows, measure)] or MEASURES[-1:]
    with importlib.import_module("matplotlib").rc_context(_STYLE):
        size = (_WIDTH_INCHES, _ROW_INCHES * len(curves) + _LEGEND_INCHES)
        figure = importlib.import_module("matplotlib.figure").Figure(figsize=size, layout="constrained")
        grid = figure.subplots(len(curves), len(measures), squeeze=False, sharex="row")
        for panels, (family, systems) in zip(grid, curves.items(), strict=True):
            for axes, measure in zip(panels, measures, strict=True):
                _draw(axes, systems, measure)
                axes.set_title(family.upper(), fontsize="medium")
            _scale_sizes(panels[0], systems)
        legend = {line.get_label(): line for axes in grid[:, -1] for line in axes.lines}
        figure.legend(legend.values(), legend, loc="outside upper center", ncols=5, frameon=False)
        figure.savefig(file := io.BytesIO(), format=form)
    return file.getvalue()


def _draw(axes: Any, systems: Mapping[str, Sequence[BatchRow]], measure: Measure) -> None:
    values: list[float] = []
    styles = zip(cycle(_COLOURS), cycle(_MARKERS), cycle(_DASHES))
    for (name, rows), (colour, marker, dashes) in zip(systems.items(), styles, strict=False):
        points = points_of(rows, measure)
        values += points.values()
        style = {"color": colour, "marker": marker, "linestyle": dashes, "label": SYSTEMS[name].label}
        axes.plot(list(points), list(points.values()), markevery=1 + len(points) // _MOST_MARKERS, **style)
    if measure.name == "seconds":
        _mark_limits(axes, systems)
    if 0 in values:
        axes.set_yscale("symlog", linthresh=1, linscale=0.5)
        axes.set_ylim(-0.3, 2 * max(1, *values))
    elif values:
        axes.set_yscale("log")
        if max(values) < 100 * min(values):
            _label_plainly(axes.yaxis)
    axes.set(xlabel="$n$", ylabel=measure.name)
    axes.grid(linewidth=0.3, alpha=0.6)


def _label_plainly(axis: Any) -> None:
    """On a short logarithmic axis, 0.2, 0.5 and 1 read better than powers of ten."""
    axis.set_major_locator(importlib.import_module("matplotlib.ticker").LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter("{x:,.10g}")
    axis.set_minor_formatter("")


def _scale_sizes(axes: Any, systems: Mapping[str, Sequence[BatchRow]]) -> None:
    """Sizes that multiply would crowd the left end of a linear axis."""
    sizes = {row.n or 0 for rows in systems.values() for row in rows}
    if statistics.median_low(sizes) <= max(sizes) / 4:
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter("{x:.0f}")
    else:
        axes.locator_params("x", integer=True, nbins=5, steps=[1, 2, 4, 5, 10], min_n_ticks=1)


def _mark_limits(axes: Any, systems: Mapping[str, Sequence[BatchRow]]) -> None:
    stopped = [row for rows in systems.values() for row in rows if row.status in ("timeout", "memory")]
    if stopped:
        sizes, seconds = [row.n for row in stopped], [row.total_seconds for row in stopped]
        axes.plot(sizes, seconds, "kx", markersize=5, label="limit reached")
