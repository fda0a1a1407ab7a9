"""The winner's first move, in the output syntax of QDIMACS."""

from typing import BinaryIO

from resqu.circuit.player import player_of
from resqu.formats.table import Target
from resqu.formats.varnames import varname_lines
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.strategy.strategy import Certificate, Strategy


def write(file: BinaryIO, strategy: Strategy, target: Target) -> None:
    assert strategy.prefix is not None
    text = varname_lines(target.names, "c") + qdc_text(
        strategy.certificate, strategy.prefix, strategy.formula
    )
    file.write(text.encode(errors="surrogateescape"))


def qdc_text(certificate: Certificate, prefix: Prefix, formula: Formula | None = None) -> str:
    """The solution line, then a value for each variable of the outermost block if that is the winner's.

    A don't-care is stated too, since a reader cannot tell it from an omission. Only a partial
    certificate leaves variables out.
    """
    skolem = player_of(certificate, prefix)
    quantifier, block = prefix.blocks[0] if prefix.blocks else ("", ())
    if (quantifier == "e") != skolem:
        block = ()
    values = certificate.select(set(block).intersection(certificate.outputs)).evaluate({})
    if formula is None:
        lines = [f"s cnf {skolem:d} {max(prefix.variables, default=0)} 0"]
        lines.insert(0, "c Without the formula the number of clauses is unknown, and given as 0.")
    else:
        lines = [f"s cnf {skolem:d} {formula.encoding.max_variable} {len(formula.encoding.clauses)}"]
    lines += (f"V {v if values.get(v) else -v} 0" for v in block if v in values or not certificate.partial)
    return "\n".join(lines) + "\n"
