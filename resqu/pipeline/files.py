"""Reads and writes certificates as they are."""

import os
from collections.abc import Iterable

from resqu.bdd.certificate import Certificate
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.pipeline.obtain import stored_strategy
from resqu.pipeline.plan import Plan, Source
from resqu.pipeline.run import run
from resqu.system.input import Input, Path


def read_certificate(
    source: Path | Input | Certificate, formula: Path | Formula | None = None
) -> Certificate:
    """Reads AIGER, Verilog or BLIF as a `Circuit`, and QBM or a literal base as a `BddCertificate`.

    Nothing is validated. With the `formula`, a circuit whose file does not say whose strategy it is learns
    that from its ports.
    """
    if not isinstance(source, str | os.PathLike | Input):
        return source
    return stored_strategy(source, None if formula is None else read_formula(formula)).certificate


def write_certificate(
    certificate: Certificate,
    outputs: Path | Iterable[Path],
    *,
    formula: Path | Formula | None = None,
    prefix: Prefix | None = None,
    layout: str = "named",
    variables: Iterable[int | range | str] | None = None,
    names: bool = False,
    module: str | None = None,
) -> None:
    """Writes a certificate in the format of each output's extension; ``-`` is ASCII AIGER on stdout.

    The outputs replace their targets together or not at all. `layout` is ``"named"``, ``"indexed"`` or
    ``"qaiger"``, for AIGER. `variables` keeps the winner's functions among these numbers, ranges and
    names. `names` gives ports the names in a QDIMACS formula's comments; those of other formulas are always
    used. `module` names the module in Verilog and BLIF, and makes buses of ports such as ``x[0]``.
    QBM from a circuit and ``.qdc`` need the `formula` or its `prefix`. Nothing is validated.
    """
    source = Source(lambda formula, _: stored_strategy(certificate, formula), "read")
    run(
        Plan(
            source=source,
            formula=formula,
            outputs=outputs,
            check="nothing",
            prefix=None if formula else prefix,
            layout=layout,
            variables=variables,
            names=names,
            module=module,
        )
    )
