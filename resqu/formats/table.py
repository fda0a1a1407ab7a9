"""The table of file formats. The content picks a reader, and the extension a writer.

A row names its code, which is loaded on first use. By what the format holds, the two are:

    FORMULA       reader(file: Input) -> Formula
                  writer(file: BinaryIO, formula: Formula) -> None
    CERTIFICATE   reader(file: Input, formula: Formula | None) -> Strategy
                  writer(file: BinaryIO, strategy: Strategy, target: Target) -> None
    BASE          as the reader of a certificate
    PROOF         the same, with the options of extraction as a third argument
"""

import os
from typing import NamedTuple

from resqu.formula.names import NO_NAMES, Names
from resqu.system.errors import InputError, printable
from resqu.system.output import is_stream

FORMULA, PROOF, CERTIFICATE, BASE, BDDS, MAP = "formula", "proof", "certificate", "base", "bdds", "map"


class Format(NamedTuple):
    name: str
    holds: str
    description: str
    openings: tuple[bytes, ...] = ()
    """How the first line that is no comment starts, in lower case."""
    reader: str = ""
    extension: str = ""
    writer: str = ""
    needs_prefix: bool = False
    selects: bool = True
    """Whether the writer gets only the functions that the user chose."""


class Target(NamedTuple):
    """What a writer knows of its output."""

    path: str
    layout: str = "named"
    names: Names = NO_NAMES
    """Those that the ports carry."""


# fmt: off
FORMATS = (
    Format("qdimacs", FORMULA, "a QDIMACS formula", (b"p cnf",), "resqu.formats.qdimacs:read_qdimacs",
           ".qdimacs", "resqu.formats.qdimacs:write"),
    Format("qcir", FORMULA, "a QCIR formula", (b"#qcir", b"free", b"exists", b"forall", b"output"),
           "resqu.formats.qcir:read_qcir", ".qcir", "resqu.formats.qcir:write"),
    Format("qrp", PROOF, "a proof trace", (b"p qrp", b"p bqrp", b"r "),
           "resqu.extraction.strategy:read_trace"),
    Format("qlog", PROOF, "an inference log", (b"p qlog",), "resqu.solvers.symbolic.reconstruct:read_log"),
    Format("qlb", BASE, "a literal base", (b"p qlb",), "resqu.bases.qlb:read_strategy"),
    Format("qmap", MAP, "a map of a simplification", (b"p qmap",)),
    Format("dddmp", BDDS, "a DDDMP file of BDDs", (b".ver ",)),
    Format("aig", CERTIFICATE, "an AIGER certificate", (b"aig ",), "resqu.formats.aiger:read_strategy",
           ".aig", "resqu.formats.aiger:write_binary"),
    Format("aag", CERTIFICATE, "an AIGER certificate", (b"aag ",), "resqu.formats.aiger:read_strategy",
           ".aag", "resqu.formats.aiger:write_ascii"),
    Format("qaiger", FORMULA, "a QAIGER formula", (b"aag ", b"aig "), "resqu.formats.qaiger:read_qaiger",
           ".qaig", "resqu.formats.qaiger:write"),
    Format("qbm", CERTIFICATE, "a QBM certificate", (b"# qbm",), "resqu.formats.qbm:read_strategy",
           ".qbm", "resqu.formats.qbm:write", needs_prefix=True),
    Format("verilog", CERTIFICATE, "Verilog", extension=".v", writer="resqu.formats.verilog:write"),
    Format("blif", CERTIFICATE, "BLIF", extension=".blif", writer="resqu.formats.blif:write"),
    Format("cnf", CERTIFICATE, "clauses", extension=".cnf", writer="resqu.formats.cnf:write"),
    Format("dot", CERTIFICATE, "a picture", extension=".dot", writer="resqu.formats.dot:write"),
    Format("qdc", CERTIFICATE, "the first move", extension=".qdc", writer="resqu.formats.qdc:write",
           needs_prefix=True, selects=False),
)
# fmt: on
FORMAT_NAMED = {row.name: row for row in FORMATS}


def extensions(holds: str = CERTIFICATE) -> dict[str, Format]:
    """The formats that can be written, by extension."""
    return {row.extension: row for row in FORMATS if row.holds == holds and row.writer}


def format_for(output: str, holds: str = CERTIFICATE) -> Format:
    """The format of an output. A stream without an extension gets ASCII AIGER, or QDIMACS."""
    extension, known = os.path.splitext(output)[1].lower(), extensions(holds)
    if extension in known:
        return known[extension]
    if output == "-" or (not extension and is_stream(output)):
        return known[".qdimacs" if holds == FORMULA else ".aag"]
    raise InputError(f"{printable(output)}: the extension picks the format; use one of {' '.join(known)}")
