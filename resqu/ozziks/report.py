"""The report of a directory: the eleven columns of the manual's section 5.4."""

import os
from collections.abc import Iterable
from dataclasses import dataclass

from resqu.batch.cells import text_cell
from resqu.formula.formula import Formula
from resqu.system.output import write_file


@dataclass
class Figures:
    """What is known of one instance so far."""

    variables: int = 0
    clauses: int = 0
    shape: str = "-"
    alternations: int = 0
    reconstruction_seconds: float = 0.0
    verification_seconds: float = 0.0
    steps: int = 0
    nodes: int = 0

    def describe(self, formula: Formula) -> None:
        blocks = formula.prefix.blocks
        self.variables, self.clauses = len(formula.prefix.variables), len(formula.clauses)
        self.shape = "".join(f"{quantifier.upper()}[{len(block)}]" for quantifier, block in blocks) or "-"
        self.alternations = max(len(blocks) - 1, 0)


class FolderReport:
    """Is written anew after each line. With `cumulative`, lines of other instances than `names` stay."""

    def __init__(self, folder: str, names: Iterable[str], *, cumulative: bool) -> None:
        self.path = os.path.join(folder, f"{os.path.basename(os.path.abspath(folder))}.qbm.txt")
        self._lines: list[bytes] = []
        if cumulative and os.path.isfile(self.path):
            redone = {text_cell(name).encode() for name in names}
            with open(self.path, "rb") as file:
                self._lines = [x for x in file.read().splitlines() if x.partition(b"\t")[0] not in redone]
        self._save()

    def add(self, name: str, figures: Figures, *, valid: bool) -> None:
        solving = 0.0  # neither a log nor a trace records it
        seconds = (solving, figures.reconstruction_seconds, figures.verification_seconds)
        cells = (
            text_cell(name),
            *(figures.variables, figures.clauses, figures.shape, figures.alternations),
            *(f"{time:.2f}" for time in seconds),
            *(figures.steps, figures.nodes, "VALID" if valid else "INVALID"),
        )
        self._lines.append("\t".join(map(str, cells)).encode())
        self._save()

    def _save(self) -> None:
        write_file(self.path, b"".join(line + b"\n" for line in self._lines))
