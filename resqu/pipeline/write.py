"""The last stage: a strategy into files, all of them or none."""

import os
import warnings
from collections.abc import Iterable, Sequence

from resqu.circuit.circuit import Circuit
from resqu.formats.aiger import aiger_bytes, read_aiger
from resqu.formats.table import Target, format_for
from resqu.formula.names import NO_NAMES, Names
from resqu.strategy.strategy import Strategy
from resqu.system.deferred import load
from resqu.system.errors import InputError, InputWarning, printable
from resqu.system.input import Input, Path
from resqu.system.output import Outputs
from resqu.validation.dependencies import require_fit


def output_paths(outputs: Path | Iterable[Path]) -> list[str]:
    """One output or several as a list."""
    return [os.fspath(path) for path in ([outputs] if isinstance(outputs, str | os.PathLike) else outputs)]


def write(
    strategy: Strategy,
    paths: Sequence[str],
    layout: str,
    variables: Iterable[int | range] | None,
    names: Names = NO_NAMES,
) -> None:
    with Outputs() as files:
        write_into(files, strategy, paths, layout, variables, names)


def write_into(
    files: Outputs,
    strategy: Strategy,
    paths: Sequence[str],
    layout: str,
    variables: Iterable[int | range] | None,
    names: Names,
) -> None:
    chosen = strategy.select(
        None if variables is None else within(strategy.certificate.outputs, variables, names)
    )
    for path in sorted(paths, key=lambda path: path == "-"):  # stdout cannot be taken back, so it is last
        row = format_for(path)
        part = chosen if row.selects else strategy
        if row.needs_prefix and not (row.name == "qbm" and part.has_own_bdd):
            if part.prefix is None:
                problem = "this format needs the quantifier prefix; give the formula"
                raise InputError(f"{printable(path)}: {problem}")
            require_fit(part.certificate, part.prefix)
        load(row.writer)(files.open(path), part, Target(path, layout, names))


def as_written(circuit: Circuit, paths: Sequence[str], layout: str, names: Names) -> Circuit:
    """The circuit as it reads back from the first AIGER output, so that the writer is validated too."""
    name = next((row.name for row in map(format_for, paths) if row.name in ("aig", "aag")), None)
    if name is None:
        return circuit
    data = aiger_bytes(circuit, binary=name == "aig", layout=layout, names=names)
    return read_aiger(Input("the certificate", data), names=names)


def by_number(variables: Iterable[int | range | str], names: Names) -> list[int | range]:
    """The user's choice of variables, with numbers in place of names."""
    items = [variables] if isinstance(variables, range | str) else variables
    return [names.variable(item) if isinstance(item, str) else item for item in items]


def within(own: Iterable[int], variables: Iterable[int | range], names: Names = NO_NAMES) -> set[int]:
    """Those of `own` among the numbers and ranges, none of which is spelled out."""
    known = set(own)
    chosen: set[int] = set()
    idle = []
    for item in [variables] if isinstance(variables, range) else variables:
        span = item if isinstance(item, range) else range(item, item + 1)
        found = {v for v in known if v in span} if span[len(known) :] else known.intersection(span)
        chosen |= found
        if span and not found:
            idle.append(f"{span[0]}-{span[-1]}" if span[1:] else names.spelled(span[0]))
    if not chosen:
        raise InputError(f"the strategy has no function for the chosen variables {','.join(idle)}".rstrip())
    if idle:
        warnings.warn(f"the strategy has no function for {','.join(idle)}", InputWarning, stacklevel=4)
    return chosen
