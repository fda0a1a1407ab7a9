"""The table of file formats. The content of an input picks its row, and the extension that of an output.

`readers.py` and `writers.py` have the code for each row.
"""

import importlib
import os
from collections.abc import Collection
from typing import Any, Literal, NamedTuple

from resqu.formula.formula import Formula
from resqu.formula.names import NO_NAMES, Names
from resqu.formula.prefix import Prefix
from resqu.system.errors import InputError, printable
from resqu.system.output import is_stream

FORMULA, PROOF, CERTIFICATE, BASE, BDDS, MAP = "formula", "proof", "certificate", "base", "bdds", "map"


class Format(NamedTuple):
    name: str
    holds: str
    description: str
    openings: tuple[bytes, ...] = ()
    """How the first line that is no comment starts, in lower case."""
    extension: str = ""
    """Of an output; empty if the format is not written that way."""
    form: Literal["circuit", "bdd", "either"] = "circuit"
    """The kind of certificate that the writer takes."""
    needs_prefix: bool = False
    is_first_move: bool = False
    """Whether it holds just the outermost block's values, whichever functions the user chose."""


class Target(NamedTuple):
    """An output for a certificate."""

    path: str
    format: Format
    layout: str = "named"
    names: Names = NO_NAMES
    """Those that the ports carry."""
    variables: Collection[int] | None = None
    """Those whose functions are kept; None for all."""
    formula: Formula | None = None
    prefix: Prefix | None = None
    module: str | None = None
    """The name of a module or model."""


_VERILOG = tuple(b"// /* (* ` module package interface typedef import function localparam parameter".split())
_BLIF = (b".model", b".inputs", b".outputs")

FORMATS = (
    Format("qdimacs", FORMULA, "a QDIMACS formula", (b"p cnf",), ".qdimacs"),
    Format("qcir", FORMULA, "a QCIR formula", (b"#qcir", b"free", b"exists", b"forall", b"output"), ".qcir"),
    Format("qrp", PROOF, "a proof trace", (b"p qrp", b"p bqrp", b"r ")),
    Format("qlog", PROOF, "an inference log", (b"p qlog",)),
    Format("qlb", BASE, "a literal base", (b"p qlb",)),
    Format("qmap", MAP, "a map of a simplification", (b"p qmap",)),
    Format("dddmp", BDDS, "a DDDMP file of BDDs", (b".ver ",)),
    Format("aig", CERTIFICATE, "an AIGER certificate", (b"aig ",), ".aig"),
    Format("aag", CERTIFICATE, "an AIGER certificate", (b"aag ",), ".aag"),
    Format("qaiger", FORMULA, "a QAIGER formula", (b"aag ", b"aig "), ".qaig"),
    Format("qbm", CERTIFICATE, "a QBM certificate", (b"# qbm",), ".qbm", "bdd", needs_prefix=True),
    Format("verilog", CERTIFICATE, "Verilog", _VERILOG, ".v"),
    Format("blif", CERTIFICATE, "BLIF", _BLIF, ".blif"),
    Format("netlist", FORMULA, "a netlist", (*_VERILOG, *_BLIF)),
    Format("smt2", CERTIFICATE, "a strategy in SMT-LIB", (b"; resqu: ",), ".smt2", needs_prefix=True),
    Format("smtlib", FORMULA, "an SMT-LIB formula", (b"(", b";")),
    Format("cnf", CERTIFICATE, "clauses", (), ".cnf"),
    Format("dot", CERTIFICATE, "a picture", (), ".dot", "either"),
    Format("qdc", CERTIFICATE, "the first move", (), ".qdc", "either", needs_prefix=True, is_first_move=True),
)
LAYOUTS = ("named", "indexed", "qaiger", "quabs")
GAME_LAYOUT = "syntcomp"


def module_of(name: str) -> Any:
    """For the tables of readers and writers, so that a run loads only the formats that it meets."""
    return importlib.import_module(f"resqu.formats.{name}")


def check_layout(layout: str) -> None:
    if layout == GAME_LAYOUT:
        raise InputError(f"the layout {layout!r} is for games, which 'resqu synthesize' solves")
    if layout not in LAYOUTS:
        raise InputError(f"there is no layout {layout!r}; choose from {', '.join(LAYOUTS)}")


def extensions(holds: str = CERTIFICATE) -> dict[str, Format]:
    """The formats that can be written, by extension."""
    return {row.extension: row for row in FORMATS if row.holds == holds and row.extension}


def format_for(output: str, holds: str = CERTIFICATE) -> Format:
    """The format of an output. A stream without an extension gets ASCII AIGER, or QDIMACS."""
    extension, known = os.path.splitext(output)[1].lower(), extensions(holds)
    if extension in known:
        return known[extension]
    if output == "-" or (not extension and is_stream(output)):
        return known[".qdimacs" if holds == FORMULA else ".aag"]
    raise InputError(f"{printable(output)}: the extension picks the format; use one of {' '.join(known)}")
