"""What the runs of DepQBF and Qute share: a formula that neither aborts on, and a trace that fits ours."""

import os
import shlex
import shutil
import signal
from collections.abc import Callable, Sequence
from typing import BinaryIO

from resqu.extraction.strategy import strategy_of_proof
from resqu.formats.qrp import read_qrp
from resqu.formula.formula import Formula, clauses_of
from resqu.formula.prefix import Prefix
from resqu.solvers.options import SolverOptions
from resqu.strategy.strategy import Strategy
from resqu.system.errors import LimitError, ResquError, ToolError, printable
from resqu.system.input import Input, open_input
from resqu.system.ledger import during
from resqu.system.progress import detail, progress
from resqu.system.tools import run_tool, scratch_directory

FORMULA_FILE, TRACE_FILE = "formula.qdimacs", "trace"
_TRUE, _FALSE = 10, 20
_SPARE_VARIABLES = 1 << 16
_FULL_DISK_BYTES = 1 << 20


def traced_strategy(
    name: str, formula: Formula, trace: Callable[[str], str], options: SolverOptions
) -> Strategy:
    """`trace` runs the solver in a scratch directory, and returns the path of its trace there."""
    with scratch_directory() as directory:
        data = open_input(trace(directory)).data  # the mapping outlives the file's name
    if options.kept_proof:
        options.kept_proof.write(data)
    return strategy_of_proof(read_qrp(Input(f"<the trace of {name}>", data), formula), options.extraction)


class SolverRun:
    """One run of a solver in a scratch directory, on the files `FORMULA_FILE` and `TRACE_FILE`.

    The solvers allocate by the largest variable. So where the numbers are sparse, the formula is
    `renumbered` from 1, and the trace, which must then be ASCII, is translated back.
    """

    def __init__(self, name: str, formula: Formula, directory: str) -> None:
        self.name = name
        self.directory = directory
        self.trace = os.path.join(directory, TRACE_FILE)
        self._variables = variables = sorted(formula.prefix.variables)
        self.renumbered = max(variables, default=0) > 4 * len(variables) + _SPARE_VARIABLES
        numbers = range(1, len(variables) + 1) if self.renumbered else variables
        with open(os.path.join(directory, FORMULA_FILE), "w") as file:
            file.write(_normalised(formula, variables, numbers))

    def solve(self, command: Sequence[str], stdout: BinaryIO | None = None) -> bool:
        """Runs the solver, and returns its answer."""
        detail(f"running {shlex.join(command)}")
        with during(f"{self.name} was solving"):
            result = run_tool(command, directory=self.directory, stdout=stdout, meanwhile=self._watch)
        if result.returncode in (_TRUE, _FALSE):
            return result.returncode == _TRUE
        lines = (result.stderr.strip() or result.stdout.strip()).decode(errors="replace").splitlines()
        said = f": {printable(lines[-1].strip()[:300])}" if lines else ""
        if result.returncode == -signal.SIGXFSZ:
            raise self._no_room()
        if b"bad_alloc" in result.stderr or b"could not allocate" in result.stderr:
            raise LimitError(f"{self.name} ran out of memory", "memory")
        how = f"signal {-result.returncode}" if result.returncode < 0 else f"status {result.returncode}"
        raise ToolError(f"{self.name} failed to solve the formula ({how}){said}")

    def ending(self) -> bytes:
        """The last bytes of the trace, without trailing blanks."""
        if not self._size():
            return b""
        with open(self.trace, "rb") as file:
            file.seek(max(self._size() - 64, 0))
            return file.read().rstrip()

    def unfinished(self) -> ResquError:
        """The error for a trace that stops early. Neither solver notices a failed write."""
        if shutil.disk_usage(self.directory).free < _FULL_DISK_BYTES:
            return self._no_room()
        return ToolError(f"{self.name} gave an answer, but no whole trace of it")

    def restored_trace(self, first_literal: int) -> str:
        """The path of the trace over the formula's own numbers. A step has `first_literal` leading words."""
        if not self.renumbered:
            return self.trace
        literals = {
            b"%d" % (s * n): b"%d" % (s * v) for n, v in enumerate(self._variables, 1) for s in (1, -1)
        }
        restored = f"{self.trace}-restored"
        with open(self.trace, "rb") as lines, open(restored, "wb") as file:
            for words in map(bytes.split, lines):
                if words and words[0] not in (b"p", b"r", b"SAT", b"UNSAT"):
                    start = 1 if words[0] in (b"e", b"a") else first_literal
                    try:
                        end = words.index(b"0", start)
                        words[start:end] = [literals[word] for word in words[start:end]]
                    except (ValueError, KeyError):
                        raise ToolError(f"{self.name} wrote a trace that does not fit the formula") from None
                file.write(b" ".join(words) + b"\n")
        os.replace(restored, self.trace)
        return self.trace

    def _size(self) -> int:
        return os.path.getsize(self.trace) if os.path.exists(self.trace) else 0

    def _watch(self) -> None:
        if not shutil.disk_usage(self.directory).free:  # the solver would go on, perhaps for hours
            raise self._no_room()
        progress(f"tracing with {self.name}", self._size())

    def _no_room(self) -> LimitError:
        return LimitError(f"no room for the trace of {self.name}; point TMPDIR at a larger disk", "disk")


def _normalised(formula: Formula, variables: Sequence[int], numbers: Sequence[int]) -> str:
    """QDIMACS over `numbers`, without tautologies and repeated literals. Every variable is quantified."""
    prefix = formula.prefix
    if numbers is not variables:
        new = dict(zip(variables, numbers, strict=True))
        prefix = Prefix((quantifier, [new[v] for v in block]) for quantifier, block in prefix.blocks)
    clauses = clauses_of(formula).normalised(variables, numbers)
    return f"p cnf {max(numbers, default=0)} {len(clauses)}\n{prefix.to_qdimacs()}{clauses.to_qdimacs()}"
