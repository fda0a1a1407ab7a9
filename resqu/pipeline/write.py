"""The last stage: a strategy into files, each through the gate."""

import io
import os
import warnings
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from resqu.bdd.certificate import Certificate, form_of
from resqu.circuit.circuit import Circuit
from resqu.formats.readers import CERTIFICATE_READERS
from resqu.formats.table import Target, check_layout, format_for
from resqu.formats.writers import CERTIFICATE_WRITERS
from resqu.formula.formula import Formula
from resqu.formula.names import NO_NAMES, Names
from resqu.formula.prefix import Prefix
from resqu.system.clock import stage
from resqu.system.errors import InputError, InputWarning, printable
from resqu.system.input import Input, Path
from resqu.system.output import Outputs
from resqu.system.progress import announce
from resqu.validation.fitting import fitted
from resqu.validation.report import Validation
from resqu.validation.structure import require_fit
from resqu.validation.verdict import Outcome, nearest

_AUDITED = ("aig", "aag", "verilog", "blif", "qbm")
"""The formats that the auditor reads, or that `convert` turns into one that it reads."""


class Delivery(NamedTuple):
    """Where a strategy goes, and in what shape. `write_certificate` describes the fields."""

    outputs: Path | Iterable[Path] = ()
    layout: str = "named"
    variables: Iterable[int | range | str] | None = None
    names: bool = False
    module: str | None = None
    evidence: Path | None = None

    @property
    def paths(self) -> list[str]:
        return output_paths(self.outputs)

    def checked(self) -> "Delivery":
        """The same with its outputs as a list, since an iterator can be read only once."""
        paths = self.paths
        for path in paths:
            format_for(path)
        check_layout(self.layout)
        check_module(self.module)
        if self.evidence is not None and self.variables is not None:
            raise InputError("evidence is for a whole strategy, so it cannot go with a choice of variables")
        if (
            self.evidence is not None
            and paths
            and not any(format_for(path).name in _AUDITED for path in paths)
        ):
            raise InputError("evidence is for a circuit in AIGER, Verilog, BLIF or QBM; add such an output")
        return self._replace(outputs=paths)


def check_module(name: str | None) -> None:
    if name is None:
        return
    from resqu.formats.verilog import is_identifier

    if not is_identifier(name):
        rule = "letters, digits and _, with no digit first, and no keyword of Verilog"
        raise InputError(f"'{printable(name)}' cannot name a module; expected {rule}")


def output_paths(outputs: Path | Iterable[Path]) -> list[str]:
    """One output or several as a list."""
    return [os.fspath(path) for path in ([outputs] if isinstance(outputs, str | os.PathLike) else outputs)]


def targets_for(delivery: Delivery, outcome: Outcome, prefix: Prefix | None) -> list[Target]:
    """Standard output comes last, since what is written there cannot be taken back."""
    formula, certificate = outcome.formula, outcome.certificate
    if formula:
        prefix = formula.prefix
    elif prefix is None and not isinstance(certificate, Circuit):
        prefix = certificate.prefix
    names, variables = certificate.names.shown(delivery.names), None
    if delivery.variables is not None:
        variables = within(certificate.outputs, by_number(delivery.variables, certificate.names), names)
    target = partial(
        Target,
        module=delivery.module,
        layout=delivery.layout,
        names=names,
        variables=variables,
        formula=formula,
        prefix=prefix,
    )
    paths = sorted(delivery.paths, key=lambda path: path == "-")
    return [target(path=path, format=format_for(path)) for path in paths]


def write(
    files: Outputs,
    outcomes: Sequence[Outcome],
    targets: Sequence[Target],
    *,
    read_back: bool = True,
    audited: list[Input] | None = None,
) -> dict[str, Validation | None]:
    """Gives the validation of each output. The outcomes are one strategy in its forms.

    `audited` gets the content of the files that evidence can be for.
    """
    reports: dict[str, Validation | None] = {}
    parts: dict[tuple[str, bool], Certificate] = {}
    for target in targets:
        row = target.format
        outcome = nearest(outcomes, row.form)
        if row.needs_prefix and (row.is_first_move or isinstance(outcome.certificate, Circuit)):
            if target.prefix is None:
                raise InputError(
                    f"{printable(target.path)}: this format needs the quantifier prefix; give the formula"
                )
            require_fit(outcome.certificate, target.prefix)
        if (key := (row.form, row.is_first_move)) not in parts:
            parts[key] = _part(outcome, target)
        reports[target.path] = None
        if row.name == "verilog" and isinstance(circuit := parts[key], Circuit):
            from resqu.formats.verilog import abc_obstacle

            if obstacle := abc_obstacle(circuit, target.names):
                announce(printable(f"ABC cannot read {target.path}, for {obstacle}; it reads BLIF and AIGER"))
        if read_back and row.name in CERTIFICATE_READERS:
            from resqu.validation.gate import pass_through

            CERTIFICATE_WRITERS[row.name](data := io.BytesIO(), parts[key], target)
            with stage("validate"):
                reports[target.path] = pass_through(files, target, outcome, data.getvalue())
            if audited is not None and row.name in _AUDITED:
                audited.append(Input(printable(target.path), data.getvalue()))
        else:
            CERTIFICATE_WRITERS[row.name](files.open(target.path), parts[key], target)
    return reports


def _part(outcome: Outcome, target: Target) -> Certificate:
    """What the writer gets. The selection comes first, so that only the chosen functions are converted."""
    from resqu.bdd.convert import other_form, reordered

    part = outcome.certificate
    if target.variables is not None and not target.format.is_first_move:
        part = part.select(target.variables)
        if not isinstance(part, Circuit) and target.format.form != "circuit":
            part = reordered(part)
    if target.format.form not in ("either", form_of(part)):
        part = other_form(part, target.prefix)
    return fitted(part, target.formula or (Formula(target.prefix, ()) if target.prefix else None))


def by_number(variables: Iterable[int | range | str], names: Names) -> list[int | range]:
    """The user's choice of variables, with numbers in place of names."""
    items = [variables] if isinstance(variables, range | str) else variables
    return [x for item in items for x in (names.chosen(item) if isinstance(item, str) else [item])]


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
