"""The winner's first move, in the output syntax of QDIMACS."""

import re

from resqu.bdd.certificate import Certificate
from resqu.circuit.circuit import Circuit
from resqu.circuit.player import player_of
from resqu.formats.table import Target
from resqu.formats.varnames import varname_lines
from resqu.literals import FALSE, TRUE
from resqu.system.input import Input


def qdc_text(certificate: Certificate, target: Target) -> str:
    """The solution line, then a value for each variable of the outermost block if that is the winner's.

    A don't-care is stated too, since a reader cannot tell it from an omission. Only a partial
    certificate leaves variables out.
    """
    formula, prefix = target.formula, target.prefix
    assert prefix is not None
    skolem = player_of(certificate, prefix)
    block = prefix.first_move(skolem)
    values = certificate.select(set(block).intersection(certificate.outputs)).evaluate({})
    if formula is None:
        lines = [f"s cnf {skolem:d} {max(prefix.variables, default=0)} 0"]
        lines.insert(0, "c Without the formula the number of clauses is unknown, and given as 0.")
    else:
        lines = [f"s cnf {skolem:d} {formula.encoding.max_variable} {len(formula.encoding.clauses)}"]
    lines += (f"V {v if values.get(v) else -v} 0" for v in block if v in values or not certificate.partial)
    return varname_lines(target.names, "c") + "\n".join(lines) + "\n"


def read_first_move(source: Input) -> Circuit:
    """The values, as constant functions."""
    found = re.fullmatch(rb"(?:c .*\n)*s cnf ([01]) \d+ \d+\n((?:V -?[1-9]\d* 0\n)*)", source.data)
    if found is None:
        raise source.error(1, "expected a solution line, and a line for each value")
    literals = list(map(int, found[2].split()[1::3]))
    values = {abs(literal): TRUE if literal > 0 else FALSE for literal in literals}
    if len(values) < len(literals):
        raise source.error(1, "a variable has two values")
    return Circuit((), b"", values, found[1] == b"1")
