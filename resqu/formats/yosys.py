"""Reads any Verilog: a flat module directly, and anything richer as Yosys elaborates it.

Yosys works in a private directory, on files with fixed names. Of all that a user gives, only a top module and
parameters enter its script, and only if they are plain identifiers and numbers.
"""

import os
import re
import sys
import warnings
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path

from resqu.formats.heading import IDENTIFIER
from resqu.formats.module import Module, NotFlat
from resqu.formats.symbols import SEQUENTIAL
from resqu.system.errors import InputError, InputWarning, ToolError, printable
from resqu.system.input import Input
from resqu.system.ledger import during
from resqu.system.tools import find_tool, run_tool, scratch_directory

# -nodpi keeps a file from calling C functions. No step optimises, since that would give each x a value.
_READ = "read_verilog -nodpi -noblackbox -I folder{0} {1} file{0}.v\n"
_ELABORATE = """\
tee -q -o tops.txt ls * */c:* %M %d
hierarchy -check {}
proc -noopt -norom
setattr -unset keep_hierarchy
setattr -mod -unset keep_hierarchy
flatten -wb
delete t:$print
dump -o ports.txt x:*
design -save flat
insbuf
check
design -load flat
opt_clean
memory_collect
memory_map
opt_clean
select -write flip-flops.txt t:$*ff* %co:+[Q] w:* %i
select -write latches.txt t:$*latch* %co:+[Q] w:* %i
techmap -max_iter 1 -map undefined.v
setundef -anyseq
techmap
opt_clean
delete t:$anyseq
write_verilog -noattr -nodec -nohex -nostr flat.v
"""
# Yosys would choose a value where Verilog gives x: for an index out of range, and for a division by zero.
_CELL = """\
(* techmap_celltype = "{cell}" *) module undefined_{name} (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A; input [B_WIDTH-1:0] B; output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] value, known;
  \\{defined} #(.A_SIGNED(A_SIGNED), {shape}) computed (.A(A), .B(B), .Y(value));
  {known}
  assign Y = value & known | ~known & {{Y_WIDTH{{1'bx}}}};
endmodule
"""
_SHAPE = ".B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH)"
_IN_RANGE = f"\\$shift #(.A_SIGNED(0), {_SHAPE}) in_range (.A({{A_WIDTH{{1'b1}}}}), .B(B), .Y(known));"
_NOT_ZERO = "assign known = {Y_WIDTH{|B}};"
_UNDEFINED = "".join(
    _CELL.format(cell=f"${name}", name=name, defined=f"${defined}", known=known, shape=_SHAPE)
    for name, defined, known in (
        ("shiftx", "shift", _IN_RANGE),
        ("div", "div", _NOT_ZERO),
        ("mod", "mod", _NOT_ZERO),
    )
)
_WITH_PYOSYS = "from pyosys import libyosys as y; y.run_pass('script script.ys', y.Design())"


class _Elaborated(Input):
    """Yosys's output, under the name of the user's file. Its lines would mean nothing to the user."""

    def place(self, offset: int | None, *, binary: bool = False) -> str:
        return self.name


def read_verilog(
    sources: Sequence[Input], top: str | None = None, parameters: Mapping[str, int] = {}
) -> Module:
    why = f"{sources[0].name}: further files, a top module and parameters need Yosys"
    if len(sources) == 1 and not parameters:
        try:
            if top in (None, (module := Module(sources[0], is_verilog=True)).name):
                return module
        except NotFlat as error:
            why = f"{error}. Verilog beyond one module of gates needs Yosys"
    for name in (*filter(None, [top]), *parameters):
        if not re.fullmatch(IDENTIFIER, name):
            raise InputError(f"expected a plain Verilog identifier, found '{printable(name[:80])}'")
    if not (command := _find_yosys()):
        raise ToolError(f"{why}: put yosys on PATH, or pip install pyosys")
    with during("Yosys was elaborating the Verilog"), scratch_directory() as directory:
        flat = _elaborate(command, Path(directory), sources, top, parameters)
        # Not every version of Yosys writes the ports' signs into Verilog.
        signed = re.findall(
            r"^ *wire .* signed \\(\S+)$", "\n".join(_lines(Path(directory, "ports.txt"))), re.M
        )
    try:
        module = Module(_Elaborated(sources[0].name, flat), is_verilog=True)
    except NotFlat as error:
        raise InputError(
            f"{error}. Only inputs, outputs and combinational logic have a meaning here."
        ) from None
    if module.buses:
        module.buses = {name: bus._replace(signed=name in signed) for name, bus in module.buses.items()}
    return module


def _find_yosys() -> list[str] | None:
    if path := find_tool("yosys"):
        return [path, "-q", "-s", "script.ys"]
    return [sys.executable, "-P", "-c", _WITH_PYOSYS] if find_spec("pyosys") else None


def _elaborate(
    command: Sequence[str],
    directory: Path,
    sources: Sequence[Input],
    top: str | None,
    parameters: Mapping[str, int],
) -> bytes:
    for index, source in enumerate(sources):
        (directory / f"file{index}.v").write_bytes(source.data)
        (directory / f"folder{index}").symlink_to(os.path.dirname(os.path.abspath(source.path or "-")))
    (directory / "undefined.v").write_text(_UNDEFINED)

    def run(top: str | None, *dialects: str) -> list[str]:
        """Gives the warnings. If no dialect does, the error is that of the one that got furthest."""
        values = "".join(f" -chparam {name} {_constant(value)}" for name, value in parameters.items())
        failures = []
        for dialect in dialects:
            reads = "".join(_READ.format(index, dialect) for index in range(len(sources)))
            (directory / "script.ys").write_text(
                reads + _ELABORATE.format(f"-top {top}{values}" if top else "-auto-top")
            )
            done = run_tool(command, directory=str(directory))
            said = _in_users_terms((done.stdout + done.stderr).decode(errors="replace"), sources).splitlines()
            if not done.returncode:
                return [line for line in said if "Warning: " in line]
            failures += [line for line in said if "ERROR: " in line][-1:]
        if not failures:
            raise ToolError(
                f"{sources[0].name}: Yosys ended with status {done.returncode}, and gave no reason"
            )
        place, _, problem = max(failures, key=_line_of).partition("ERROR: ")
        raise InputError(printable(f"{place or f'{sources[0].name}: '}Yosys says: {problem}"))

    is_systemverilog = any(".sv" in os.path.basename(source.name) for source in sources)
    dialects = ("-sv",) if is_systemverilog else ("", "-sv")
    said = run(top, *dialects)
    if top is None:
        _, *tops = (line.strip() for line in _lines(directory / "tops.txt") or [""])
        if len(tops) != 1:
            found = (
                f"any of {printable(', '.join(tops))} could be the top module; choose with --top"
                if tops
                else "there is no module"
            )
            raise InputError(f"{sources[0].name}: {found}")
        if parameters:
            if not re.fullmatch(IDENTIFIER, tops[0]):
                raise InputError(f"{sources[0].name}: to take parameters, the top module needs a plain name")
            said = run(tops[0], *dialects)
    _require_combinational(directory, sources[0].name, said)
    return (directory / "flat.v").read_bytes()


def _require_combinational(directory: Path, name: str, said: Sequence[str]) -> None:
    def signals(file: str) -> str:
        found = sorted(
            (line.partition("/")[2] for line in _lines(directory / file)), key=lambda net: "$" in net
        )
        return printable(", ".join(found[:10]))

    if flip_flops := signals("flip-flops.txt"):
        raise InputError(f"{name}: there are flip-flops, for {flip_flops}. {SEQUENTIAL}")
    if latches := signals("latches.txt"):
        remedy = "Assign it on every path through its 'always' block, or give it a default at the top."
        raise InputError(f"{name}: a latch is inferred for {latches}. {remedy}")
    for line in dict.fromkeys(said):
        place, _, warning = printable(line).partition("Warning: ")
        if "conflicting drivers" in warning:
            raise InputError(f"{name}: Yosys says: {warning.rstrip(':')}. Drive each net from one place.")
        if not re.match(
            "Wire .* has no driver|found logic loop|Replacing memory", warning
        ):  # judged bit by bit later
            warnings.warn(f"{place or f'{name}: '}Yosys says: {warning}", InputWarning, stacklevel=2)


def _lines(path: Path) -> list[str]:
    return [line for line in path.read_text(errors="replace").split("\n") if line]


def _constant(value: int) -> str:
    """Yosys takes no minus sign."""
    width = max(32, value.bit_length() + 1)
    return f"{width}'sh{value % 2**width:x}"


def _line_of(error: str) -> float:
    """An error that is not one of syntax came after all lines were read."""
    place = re.search(r":(\d+): ERROR: syntax", error)
    return int(place[1]) if place else float("inf")


def _in_users_terms(text: str, sources: Sequence[Input]) -> str:
    for index, source in reversed(list(enumerate(sources))):
        folder = os.path.join(os.path.dirname(source.name), "")
        text = text.replace(f"folder{index}/", folder).replace(f"file{index}.v", source.name)
    return text
