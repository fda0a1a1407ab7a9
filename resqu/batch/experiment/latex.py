"""An experiment as LaTeX tables, with a line for each size and the systems side by side."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from resqu.batch.experiment.growth import MEASURES, Curves, Growth, growth_of, is_doubtful
from resqu.batch.experiment.systems import SYSTEMS
from resqu.batch.row import BatchRow

T = TypeVar("T")

_SYSTEMS_ON_A_PAGE, _SIZES_ON_A_PAGE = 3, 40
_ESCAPES = {ord(c): f"\\{c}" for c in "#$%&_{}"} | {ord(c): " " for c in "\\^~<>|"}
_CAPTION = "resolutions in the proof, gates in the strategy, and seconds to solve and certify"
_FAILURES = {"timeout": "out of time", "memory": "out of memory"}
_PREAMBLE = r"""% Written by resqu. \input it; it needs no package, but uses booktabs if loaded.
\providecommand{\toprule}{\hline}
\providecommand{\midrule}{\hline}
\providecommand{\bottomrule}{\hline}
"""


def latex_tables(curves: Curves) -> str:
    """A table for each family, or several if one would not fit a page."""
    lines = [_PREAMBLE]
    for family, systems in curves.items():
        for names in _pieces(list(systems), _SYSTEMS_ON_A_PAGE):
            shown = {name: systems[name] for name in names}
            sizes = sorted({row.n or 0 for rows in shown.values() for row in rows})
            for piece in _pieces(sizes, _SIZES_ON_A_PAGE):
                lines += _table(family, shown, piece)
    return "\n".join(lines)


def _pieces(items: Sequence[T], length: int) -> list[Sequence[T]]:
    return [items[start : start + length] for start in range(0, len(items), length)]


def _table(family: str, systems: Mapping[str, Sequence[BatchRow]], sizes: Sequence[int]) -> list[str]:
    solvers = ", ".join(dict.fromkeys(rows[0].solver_version for rows in systems.values()))
    caption = f"{family.upper()}: {_CAPTION} ({solvers})."
    by_size = [{row.n: row for row in rows} for rows in systems.values()]
    fits = [_formula(growth_of(rows, measure)) for rows in systems.values() for measure in MEASURES]
    return [
        r"\begin{table}[htbp]",
        r"\centering",
        rf"\caption{{{caption.translate(_ESCAPES)}}}",
        r"\smallskip\footnotesize\setlength{\tabcolsep}{3pt}",
        r"\begin{tabular}{r" + r"@{\quad}rrr" * len(systems) + "}",
        r"\toprule",
        _line("", *(_spanning(SYSTEMS[name].label) for name in systems)),
        _line("$n$", *["res.", "gates", "time"] * len(systems)),
        r"\midrule",
        *(_line(str(n), *(_cells(rows.get(n)) for rows in by_size)) for n in sizes),
        r"\midrule",
        _line(r"\rule{0pt}{2.6ex}fit", *fits),
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{table}",
        "",
    ]


def _line(*cells: str) -> str:
    return " & ".join(cells) + r" \\"


def _spanning(text: str) -> str:
    return rf"\multicolumn{{3}}{{c}}{{{text}}}"


def _cells(row: BatchRow | None) -> str:
    if row is None:
        return _spanning("")
    if row.status != "valid":
        return _spanning(rf"\emph{{{_FAILURES.get(row.status, row.status)}}}")
    counts = ["--" if count is None else f"{count:,}" for count in (row.resolutions, row.gates)]
    return " & ".join([*counts, f"{row.total_seconds or 0:.2f}"])


def _formula(growth: Growth | None) -> str:
    if growth is None:
        return "--"
    if growth.model == "constant":
        return "const."
    term = f"{growth.base:.2f}^n" if growth.model == "exponential" else f"n^{{{growth.degree:.1f}}}"
    return f"${term}$?" if is_doubtful(growth) else f"${term}$"
