"""Markdown tables, whose rows are printed as soon as they are measured. A missing figure is None."""

import statistics


class Table:
    def __init__(self, title, method, columns):
        self._columns = {name: [] for name in columns}
        print(f"\n## {title}\n\n{method}\n")
        _print_row(columns)
        print("|---|" + "--:|" * (len(columns) - 1), flush=True)

    def add(self, *cells):
        for column, cell in zip(self._columns.values(), cells, strict=True):
            column.append(cell)
        _print_row(cells)

    def add_means(self, *names):
        self._summarise("geometric mean", statistics.geometric_mean, names)

    def add_largest(self, *names):
        self._summarise("largest", max, names)

    def add_smallest(self, *names):
        self._summarise("smallest", min, names)

    def add_spreads(self, *names):
        self._summarise("largest / smallest", lambda column: max(column) / min(column), names)

    def _summarise(self, label, summary, names):
        """A last row for the named columns. One missing figure leaves its column without a summary."""
        cells = [
            (summary(column) if column and all(column) else None) if name in names else ""
            for name, column in self._columns.items()
        ]
        _print_row([label, *cells[1:]])


def ratio(numerator, denominator):
    return None if numerator is None or not denominator else numerator / denominator


def _print_row(cells):
    print("| " + " | ".join(map(_text, cells)) + " |", flush=True)


def _text(cell):
    if cell is None:
        return "-"
    if isinstance(cell, str):
        return cell.replace("|", "\\|")
    return f"{cell:,.0f}" if isinstance(cell, int) or cell >= 100 else f"{cell:#.3g}"
