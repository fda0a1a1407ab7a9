"""The writer of each format of formulas and of certificates. None of them is trusted."""

from collections.abc import Callable
from typing import BinaryIO

from resqu.bdd.certificate import Certificate, as_bdds, as_circuit
from resqu.formats.table import Target, module_of
from resqu.formula.formula import Formula
from resqu.system.errors import InputError

Writer = Callable[[BinaryIO, Certificate, Target], None]

FORMULA_WRITERS: dict[str, Callable[[BinaryIO, Formula], None]] = {
    "qdimacs": lambda file, formula: module_of("qdimacs").write(file, formula),
    "qcir": lambda file, formula: module_of("qcir").write(file, formula),
    "qaiger": lambda file, formula: module_of("qaiger").write(file, formula),
}


def _text(text_of: Callable[[Certificate, Target], str]) -> Writer:
    def write(file: BinaryIO, certificate: Certificate, target: Target) -> None:
        file.write(text_of(certificate, target).encode(errors="surrogateescape"))

    return write


def _aiger(file: BinaryIO, certificate: Certificate, target: Target) -> None:
    binary, names = target.format.name == "aig", target.names
    if target.layout == "qaiger":
        if target.prefix is None:
            raise InputError("the layout 'qaiger' needs the quantifier prefix; give the formula")
        names = module_of("qaiger").port_names(target.prefix, certificate.names)
    module_of("aiger").write_aiger(
        file, as_circuit(certificate), binary=binary, layout=target.layout, names=names
    )


CERTIFICATE_WRITERS: dict[str, Writer] = {
    "aig": _aiger,
    "aag": _aiger,
    "qbm": _text(lambda bdds, to: module_of("qbm").qbm_text(as_bdds(bdds), to)),
    "verilog": _text(
        lambda circuit, to: module_of("verilog").verilog_text(as_circuit(circuit), to.names, to.module)
    ),
    "blif": _text(lambda circuit, to: module_of("blif").blif_text(as_circuit(circuit), to.names, to.module)),
    "smt2": _text(
        lambda circuit, to: module_of("definefun").definitions_text(as_circuit(circuit), to.prefix, to.names)
    ),
    "cnf": _text(lambda circuit, to: module_of("cnf").cnf_text(as_circuit(circuit), to.prefix, to.names)),
    "dot": _text(lambda certificate, to: module_of("dot").picture(certificate, to.names)),
    "qdc": _text(lambda certificate, to: module_of("qdc").qdc_text(certificate, to)),
}
