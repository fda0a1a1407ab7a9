"""Certificate files: the content picks the reader, and the extension picks the writer."""

from __future__ import annotations

import os

from resqu._errors import InputError, InputWarning, printable
from resqu.circuit._aiger import check_layout, read_aiger, write_aiger
from resqu.circuit._circuit import Circuit
from resqu.system._input import Input, open_input
from resqu.system._output import Outputs, check_outputs, is_stream
from resqu.system._sniff import kind_of, unexpected

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import BinaryIO, TypeAlias

    from resqu.bdd._certificate import BddCertificate
    from resqu.formula._formula import Formula
    from resqu.formula._prefix import Prefix
    from resqu.system._input import Path

    Certificate: TypeAlias = Circuit | BddCertificate

FORMATS = (".aig", ".aag", ".qbm", ".v", ".blif", ".cnf", ".dot", ".qdc")


def read_certificate(
    source: Path | Input | Certificate, formula: Path | Formula | None = None
) -> Certificate:
    """Reads AIGER as a `Circuit` or QBM as a `BddCertificate`. Nothing is validated.

    With the `formula`, a circuit whose file does not say whose strategy it is learns that from its ports.
    """
    if not isinstance(source, str | os.PathLike | Input):
        return source
    file = open_input(source)
    kind = kind_of(file)
    if kind == "qbm":
        from resqu.bdd._qbm import read_qbm

        return read_qbm(file)
    if kind != "aiger":
        raise unexpected(file, "a certificate in AIGER or QBM format")
    formula = _formula(formula)
    return _fitted(read_aiger(file), formula.prefix if formula else None, formula)


def write_certificate(
    certificate: Certificate,
    outputs: Path | Iterable[Path],
    *,
    formula: Path | Formula | None = None,
    prefix: Prefix | None = None,
    layout: str = "named",
    variables: Iterable[int | range] | None = None,
    _bdd: Callable[[], BddCertificate] | None = None,  # a better source of QBM than the circuit
) -> None:
    """Writes a certificate in the format of each output's extension; ``-`` is ASCII AIGER on stdout.

    The outputs replace their targets together or not at all. `layout` is ``"named"`` or ``"indexed"``,
    for AIGER. `variables` keeps the functions of the winner's variables among these numbers and ranges.
    QBM from a circuit and ``.qdc`` need the `formula` or its `prefix`. Nothing is validated.
    """
    paths = output_paths(outputs)
    formula = _formula(formula)
    check_layout(layout)
    check_outputs(paths, [formula and formula._path])
    prefix = formula.prefix if formula else prefix or getattr(certificate, "prefix", None)
    writer = _Writer(certificate, formula, prefix, layout, variables, _bdd)
    with Outputs() as files:
        for path in sorted(paths, key=lambda path: path == "-"):  # stdout cannot be taken back, so it is last
            writer.write(files.open(path), path)


def output_paths(outputs: Path | Iterable[Path]) -> list[str]:
    """One output or several as a list, with their formats checked."""
    paths = [os.fspath(path) for path in ([outputs] if isinstance(outputs, str | os.PathLike) else outputs)]
    check_formats(paths)
    return paths


def check_formats(outputs: Iterable[Path]) -> None:
    """Refuses, before any work is done, an output whose extension names no format."""
    for path in outputs:
        format_of(path)


def format_of(output: Path) -> str:
    """One of `FORMATS`. A stream without an extension gets ASCII AIGER."""
    path = os.fspath(output)
    extension = os.path.splitext(path)[1].lower()
    if extension in FORMATS:
        return extension
    if path == "-" or (not extension and is_stream(path)):
        return ".aag"
    raise InputError(f"{printable(path)}: the extension picks the format; use one of {' '.join(FORMATS)}")


def _formula(source: Path | Formula | None) -> Formula | None:
    if not isinstance(source, str | os.PathLike):
        return source
    from resqu.formula._qdimacs import read_formula

    return read_formula(source)


def _fitted(circuit: Circuit, prefix: Prefix | None, formula: Formula | None) -> Circuit:
    """The circuit with what the formula adds: its player, and the numbers that gates must stay above."""
    if prefix is None:
        return circuit
    skolem = circuit.skolem
    if skolem is None:
        players = {prefix.is_existential(v) for v in circuit.outputs if v in prefix}
        players |= {not prefix.is_existential(v) for v in circuit.inputs if v in prefix}
        skolem = players.pop() if len(players) == 1 else None
    top = max(circuit._top, formula._top if formula else max(prefix.variables, default=0))
    return Circuit(circuit.inputs, circuit._gates, circuit._roots, skolem, partial=circuit.partial, top=top)


def _within(own: Iterable[int], variables: Iterable[int | range]) -> set[int]:
    """Those of `own` among the numbers and ranges, none of which is spelled out."""
    import warnings

    known = set(own)
    chosen: set[int] = set()
    idle = []
    for item in [variables] if isinstance(variables, range) else variables:
        span = item if isinstance(item, range) else range(item, item + 1)
        found = {v for v in known if v in span} if span[len(known) :] else known.intersection(span)
        chosen |= found
        if span and not found:
            idle.append(f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]))
    if not chosen:
        raise InputError(f"the strategy has no function for the chosen variables {','.join(idle)}".rstrip())
    if idle:
        warnings.warn(f"the strategy has no function for {','.join(idle)}", InputWarning, stacklevel=4)
    return chosen


class _Writer:
    """One strategy, converted at most once into each form that a format needs."""

    def __init__(
        self,
        certificate: Certificate,
        formula: Formula | None,
        prefix: Prefix | None,
        layout: str,
        variables: Iterable[int | range] | None,
        make_bdd: Callable[[], BddCertificate] | None,
    ) -> None:
        self.whole = (
            _fitted(certificate, prefix, formula) if isinstance(certificate, Circuit) else certificate
        )
        self.formula = formula
        self.prefix = prefix
        self.layout = layout
        self.chosen = None if variables is None else _within(certificate.outputs, variables)
        self.make_bdd = make_bdd
        self._circuit: Circuit | None = None
        self._bdd: BddCertificate | None = None

    def write(self, file: BinaryIO, path: str) -> None:
        extension = format_of(path)
        if extension in (".aig", ".aag"):
            write_aiger(file, self.circuit(), binary=extension == ".aig", layout=self.layout)
        else:
            file.write(self.text(extension, path).encode(errors="surrogateescape"))

    def text(self, extension: str, path: str) -> str:
        if extension == ".qbm":
            from resqu.bdd._qbm import qbm_text

            formula_path = self.formula._path if self.formula else None
            return qbm_text(self.bdd(path), formula_path=formula_path, output_path=path)
        if extension == ".qdc":
            from resqu.query._qdc import qdc_text

            return qdc_text(self.whole, self.needed_prefix(path), self.formula)
        if extension == ".dot" and not isinstance(self.whole, Circuit):
            from resqu.bdd._dot import bdd_dot

            return bdd_dot(self.bdd(path))
        from resqu.circuit._blif import blif_text
        from resqu.circuit._cnf import cnf_text
        from resqu.circuit._dot import circuit_dot
        from resqu.circuit._verilog import verilog_text

        writers = {".v": verilog_text, ".blif": blif_text, ".cnf": cnf_text, ".dot": circuit_dot}
        return writers[extension](self.circuit())

    def circuit(self) -> Circuit:
        if self._circuit is None:
            part = self.whole if self.chosen is None else self.whole.select(self.chosen)
            circuit = part if isinstance(part, Circuit) else part.to_circuit()
            self._circuit = _fitted(circuit, self.prefix, self.formula)
        return self._circuit

    def bdd(self, path: str) -> BddCertificate:
        from resqu.bdd._convert import from_circuit, reordered

        if self._bdd is None:
            whole = self.make_bdd() if self.make_bdd else self.whole
            if isinstance(whole, Circuit):
                self._bdd = from_circuit(self.circuit(), self.formula or self.needed_prefix(path))
            else:
                self._bdd = whole if self.chosen is None else reordered(whole.select(self.chosen))
        return self._bdd

    def needed_prefix(self, path: str) -> Prefix:
        if self.prefix is None:
            raise InputError(f"{printable(path)}: this format needs the quantifier prefix; give the formula")
        return self.prefix
