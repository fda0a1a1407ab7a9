"""The literal base as text, version 1: `p qlb 1`, the prefix, an optional `optimal CHECKSUM`, and the BDDs.

Each variable has two roots, its guards for true and for false, which may read only earlier variables.

With `optimal`, the writer vouches that every allowed move keeps the game won. Without it `moves` tests that
first, which can take exponential time. The checksum makes a damaged file an error instead of a wrong move.
It is the CRC-32, in hexadecimal, of these words joined by single blanks: those of the prefix lines; each
inner node's QDIMACS variable, then-arc and else-arc; and the roots.
"""

import zlib

from resqu.bases.base import LiteralBase, guard_forest
from resqu.bdd.forest import Forest
from resqu.formats.records import Records, forest_text
from resqu.formats.varnames import read_varnames, varname_lines
from resqu.formula.names import Names
from resqu.formula.prefix import Prefix
from resqu.system.input import Input, Path, open_input
from resqu.system.output import write_file

_VERSION = 1


def write_base(base: LiteralBase, path: Path) -> None:
    """Writes a ``.qlb`` file."""
    forest, optimal = guard_forest(base)
    seal = f"optimal {_checksum(base.prefix, forest)}\n" if optimal else ""
    head = f"p qlb {_VERSION}\n{varname_lines(base.names, 'c')}{base.prefix.to_qdimacs()}"
    write_file(path, f"{head}{seal}{forest_text(forest)}".encode(errors="surrogateescape"))


def read_base(source: Path | Input) -> LiteralBase:
    """Reads a ``.qlb`` file."""
    source = open_input(source)
    records = Records(source, "qlb", _VERSION, "a literal base")
    prefix = records.prefix
    seal, seal_line = None, records.line
    if records.keyword == b"optimal":
        seal = b" ".join(records.words).decode(errors="replace").lower()
        records.advance()
    order_line = records.line
    forest = records.forest()
    if len(forest.roots) != 2 * len(prefix.variables):
        expected = f"expected two for each of the {len(prefix.variables)} variables"
        raise source.error(order_line, f"the BDDs have {len(forest.roots)} roots, {expected}")
    if problem := _guard_that_reads_ahead(prefix, forest):
        raise source.error(order_line, problem)
    if seal not in (None, _checksum(prefix, forest)):
        raise source.error(seal_line, "the checksum does not fit; the file is damaged, so compile it again")
    base = LiteralBase(prefix, forest, optimal=seal is not None)
    base.names = Names(read_varnames(source, prefix, "c"), by_default=True)
    return base


def _checksum(prefix: Prefix, forest: Forest) -> str:
    """Optimality takes exponential time to test, so a file vouches for it, and this guards the file."""
    numbers = (*(number for node in forest.nodes for number in node), *forest.roots)
    words = (*prefix.to_qdimacs().split(), *map(str, numbers))
    return f"{zlib.crc32(' '.join(words).encode()):08x}"


def _guard_that_reads_ahead(prefix: Prefix, forest: Forest) -> str | None:
    variables = prefix.variables
    ranks = {variable: rank for rank, variable in enumerate(variables)}
    last_read = [-1, -1]
    for variable, then, otherwise in forest.nodes:
        last_read.append(max(ranks[variable], last_read[then], last_read[abs(otherwise)]))
    for index, root in enumerate(forest.roots):
        if (rank := last_read[abs(root)]) >= index // 2:
            return (
                f"a guard of variable {variables[index // 2]} reads {variables[rank]}, which is not earlier"
            )
    return None
