"""Reads any Verilog: a flat module directly, and anything richer as Yosys elaborates it.

Yosys runs twice. First it elaborates the text, which `hdl` has rewritten so that it means the same to a
synthesiser as to a simulator. Then it makes gates of the cells, to which `hdl` has added where they give x.
It works in a private directory, on files with fixed names. Of all that a user gives, only the name of the top
module enters its script, and only as a plain identifier.
"""

import errno
import re
import signal
import sys
import warnings
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path

from resqu.formats.design import Design
from resqu.formats.hdl import refusals, repairs, rewrite
from resqu.formats.hdl.elaborated import Elaborated
from resqu.formats.hdl.outline import Outline
from resqu.formats.hdl.preprocess import Preprocessor
from resqu.formats.hdl.rtlil import Rtlil
from resqu.formats.heading import IDENTIFIER
from resqu.formats.module import Module, NotFlat
from resqu.system.errors import InputError, InputWarning, LimitError, ToolError, printable
from resqu.system.input import Input
from resqu.system.ledger import during
from resqu.system.tools import find_tool, run_tool, scratch_directory

# The limits on elaborating the text. Each grows with its size, so that a large netlist has room.
MOST_SECONDS, SECONDS_PER_BYTE = 60, 1e-4
MOST_MEMORY, MEMORY_PER_BYTE = 1 << 30, 1000

# -nodpi keeps a file from calling C functions, and -defer from being elaborated with its default parameters.
_ELABORATE = """\
read_verilog -nodpi -noblackbox -defer -mem2reg {dialect} design.v
hierarchy -check -top {top}
flatten
write_rtlil result
"""
_MAKE_GATES = """\
read_json cells.json
{optimisation}
techmap
setundef -zero
write_blif result
"""
# An unsized number makes a quotient 32 bits wide, and Yosys would take seconds for a divider of that width.
_NARROW = b"""\
(* techmap_celltype = "$div $mod" *) module narrow (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1, _TECHMAP_CELLTYPE_ = "";
  localparam SIGNED = A_SIGNED && B_SIGNED, WIDTH = (A_WIDTH > B_WIDTH ? A_WIDTH : B_WIDTH) + SIGNED;
  input [A_WIDTH-1:0] A; input [B_WIDTH-1:0] B; output [Y_WIDTH-1:0] Y;
  wire _TECHMAP_FAIL_ = Y_WIDTH <= WIDTH || A_WIDTH == 0 || B_WIDTH == 0;
  wire [WIDTH-1:0] y;
  assign Y = {{Y_WIDTH{SIGNED && y[WIDTH-1]}}, y};
  if (SIGNED) assign y = _TECHMAP_CELLTYPE_ == "$div" ? $signed(A) / $signed(B) : $signed(A) % $signed(B);
  else assign y = _TECHMAP_CELLTYPE_ == "$div" ? A / B : A % B;
endmodule
"""
# Several rounds, since a quotient that has become narrow may be divided again.
_OPTIMISATION = "opt_expr -keepdc; opt_merge; wreduce -keepdc; opt_clean -purge; techmap -map narrow.v\n" * 3
_WITH_PYOSYS = "from pyosys import libyosys as y; y.run_pass('script script.ys', y.Design())"
_FORMAL = r"\b(assert|assume|restrict|(any|all)(const|seq))\b|\$(initstate|past|stable|rose|fell|changed)\b"
_LINE = r"design\.v:(\d+)[-.\d]*"
_ROOM_NEEDED = 1 << 16


def read_verilog(
    sources: Sequence[Input],
    top: str | None = None,
    parameters: Mapping[str, int] = {},
    defines: Mapping[str, str] = {},
) -> Design:
    name = sources[0].name
    why = f"{name}: further files, a top module and parameters need Yosys"
    if len(sources) == 1 and not parameters:
        try:
            if top in (None, (module := Module(sources[0], is_verilog=True)).name):
                return module
        except NotFlat as error:
            why = f"{error}. Verilog beyond one module of gates needs Yosys"
    for word in (*filter(None, [top]), *parameters, *defines):
        if not re.fullmatch(IDENTIFIER, word):
            raise InputError(f"expected a plain Verilog identifier, found '{printable(word[:80])}'")
    if not (command := _find_yosys()):
        raise ToolError(f"{why}: put yosys on PATH, or pip install pyosys")
    with during("Yosys was elaborating the Verilog"):
        preprocessor = Preprocessor(defines)
        text = Outline(rewrite.without_attributes(preprocessor.tokens(sources)))
        if place := preprocessor.skipped_check:
            problem = "assertions or assumptions under `ifdef FORMAL are skipped; --define FORMAL reads them"
            warnings.warn(f"{place}: {problem}", InputWarning, stacklevel=2)
        top = rewrite.top_module(text, top, name)
        if parameters:
            text = Outline(rewrite.with_parameters(text, top, parameters))
        refusals.check(text)
        repairs.repair(draft := rewrite.Draft(text, preprocessor))
        yosys = _Yosys(command, name, draft)
        is_systemverilog = any(".sv" in Path(source.name).name for source in sources)
        return Elaborated(sources[0], yosys.elaborate(top, is_systemverilog), yosys.make_gates)


def _find_yosys() -> list[str] | None:
    if path := find_tool("yosys"):
        return [path, "-q", "-s", "script.ys"]
    return [sys.executable, "-P", "-c", _WITH_PYOSYS] if find_spec("pyosys") else None


class _Rejected(InputError):
    """`line` is that of an error of syntax. Any other error came after all lines were read."""

    line = sys.maxsize


class _Yosys:
    def __init__(self, command: Sequence[str], name: str, draft: rewrite.Draft) -> None:
        self._command, self._name, self._draft = command, name, draft
        self._places: dict[str, str] = {}

    def elaborate(self, top: str, is_systemverilog: bool) -> Rtlil:
        """If no dialect does, the error is that of the one that got furthest."""
        source = self._draft.source()
        dialects = ["-sv"] if is_systemverilog else ["", "-sv"]
        if re.search(_FORMAL.encode(), source):
            dialects = [*(f"{dialect} -formal" for dialect in dialects), *dialects[:1]]
        failures = []
        for dialect in dialects:
            script = _ELABORATE.format(dialect=dialect, top=self._draft.name_for_yosys(top).strip())
            try:
                result = self._run(script, {"design.v": source, **self._draft.files}, is_limited=True)
            except _Rejected as failure:
                failures.append(failure)
            else:
                return Rtlil(result.decode(errors="surrogateescape"), self._place, self._draft.restored)
        raise InputError(str(max(failures, key=lambda failure: failure.line)))

    def make_gates(self, cells: bytes, has_cycle: bool) -> bytes:
        """BLIF. Optimisation could hide a loop."""
        return self._run(
            _MAKE_GATES.format(optimisation=_OPTIMISATION * (not has_cycle)),
            {"cells.json": cells, "narrow.v": _NARROW},
        )

    def _place(self, source: str) -> str:
        """The user's file and line, for the last of Yosys's."""
        if source not in self._places:
            lines = [line for line in map(int, re.findall(_LINE, source)) if line]
            self._places[source] = self._draft.place(lines[-1]) if lines else self._name
        return self._places[source]

    def _run(self, script: str, files: Mapping[str, bytes], *, is_limited: bool = False) -> bytes:
        size = sum(map(len, files.values()))
        seconds, memory = round(MOST_SECONDS + SECONDS_PER_BYTE * size), MOST_MEMORY + MEMORY_PER_BYTE * size
        try:
            with scratch_directory() as directory:
                for name, data in {**files, "script.ys": script.encode()}.items():
                    Path(directory, name).write_bytes(data)
                limits = (seconds, memory) if is_limited else (None, None)
                done = run_tool(self._command, directory=directory, timeout=limits[0], memory=limits[1])
                Path(directory, "room").write_bytes(bytes(_ROOM_NEEDED))  # Yosys ignores a failed write
                result = b"" if done.returncode else Path(directory, "result").read_bytes()
        except OSError as error:
            if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
                raise ToolError(f"{self._name}: Yosys has no place for its files: {error.strerror}") from None
            result, done = b"", None
        except LimitError as error:
            if not is_limited or "did not finish" not in str(error):
                raise
            raise self._endless(f"the limit of {seconds} s", "time") from None
        if (
            not done
            or done.returncode == -signal.SIGXFSZ
            or not (done.returncode or result.endswith(b"end\n"))
        ):
            raise LimitError(
                f"{self._name}: no room for Yosys's files; point TMPDIR at a larger disk", "disk"
            )
        said = (done.stdout + done.stderr).decode(errors="replace")
        if done.returncode:
            raise self._failure(said, done.returncode, f"the limit of {memory >> 20} MB" * is_limited)
        for line in dict.fromkeys(line for line in said.splitlines() if "Warning: " in line and is_limited):
            if "Replacing memory" not in line:
                refusals.check_warning(self._draft.text, warning := self._in_users_terms(line, "Warning:"))
                warnings.warn(warning, InputWarning, stacklevel=2)
        return result

    def _failure(self, said: str, status: int, limit: str) -> Exception:
        if "bad_alloc" in said or "MemoryError" in said:
            return self._endless(limit or "the memory that there is", "memory")
        if errors := [line for line in said.splitlines() if "ERROR:" in line]:
            if "exceeds implementation limit" in errors[-1]:
                return LimitError(self._in_users_terms(errors[-1], "ERROR:"))
            failure = _Rejected(self._in_users_terms(errors[-1], "ERROR:"))
            if "syntax" in errors[-1] and (place := re.search(_LINE, errors[-1])):
                failure.line = int(place[1])
            return failure
        if status == -signal.SIGSEGV and limit:
            return InputError(
                f"{self._name}: Yosys crashed. Does a module or a function use itself without end?"
            )
        reason = printable("".join(said.strip().splitlines()[-1:])) or "it gave no reason"
        return ToolError(f"{self._name}: Yosys ended with status {status}: {reason}")

    def _endless(self, limit: str, resource: str) -> LimitError:
        question = "Does a loop or a recursion not end, or is an array vast?"
        return LimitError(f"{self._name}: elaborating the Verilog passes {limit}. {question}", resource)

    def _in_users_terms(self, line: str, marker: str) -> str:
        problem = re.sub(_LINE, lambda place: self._place(place[0]), line.partition(marker)[2].strip())
        return printable(self._draft.restored(f"{self._place(line)}: Yosys says: {problem}"))
