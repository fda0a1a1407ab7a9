"""Part a of the outline: reconstructs or loads a certificate, checks its consistency, and verifies it."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass

from resqu._errors import CertificateError, InputError
from resqu.bases._work import finish
from resqu.batch._folders import stem_of
from resqu.bdd._certificate import BddCertificate, certificate_of
from resqu.bdd._check import check_bdd
from resqu.bdd._convert import from_rfao
from resqu.bdd._manager import Manager, growing
from resqu.bdd._qbm import read_qbm
from resqu.cli._ozziks._arguments import Arguments
from resqu.cli._ozziks._names import QBM_ENDINGS, formula_beside, output_stem
from resqu.cli._ozziks._report import Figures
from resqu.cli._ozziks._screen import PARTS, REORDERING, Screen
from resqu.extraction._native import rfao_arrays
from resqu.formula._formula import Formula
from resqu.formula._qdimacs import read_formula
from resqu.proof._read import read_proof
from resqu.solvers._log import Log
from resqu.solvers._model import model_of
from resqu.solvers._qlog import LogFile
from resqu.solvers._reconstruct import refuse_skizzo_log
from resqu.system._input import Input, open_input
from resqu.system._sniff import kind_of, unexpected

_KINDS = ("qbm", "log", "trace", None)  # Qute's traces have no header


@dataclass(frozen=True)
class Certified:
    certificate: BddCertificate
    formula: Formula | None
    stem: str
    """Of the outputs' paths."""
    reconstructed: bool
    verified: bool


class Certifier:
    """`keep` gets the figures whenever they have grown, since a timeout may end the work at any point."""

    def __init__(self, arguments: Arguments, screen: Screen, keep: Callable[[Figures], None]) -> None:
        self._arguments = arguments
        self._screen = screen
        self._keep = keep
        self._figures = Figures()

    def certify(self, path: str) -> Certified:
        """Raises `ProofError` or `CertificateError` if the certificate is invalid."""
        file = open_input(path)
        refuse_skizzo_log(file)
        if (kind := kind_of(file)) not in _KINDS:
            raise unexpected(file, "an inference log, a trace or a QBM certificate")
        title = "Certification" if kind == "qbm" else "Model reconstruction and certification."
        with self._screen.item(title, PARTS) as part:
            result = self._load(path, file) if kind == "qbm" else self._reconstruct(path, file)
            self._figures.nodes = result.certificate.nodes
            self._keep(self._figures)
            with self._screen.item("Consistency check", percentages=True):
                result.certificate._check_consistency()
            if result.verified:
                assert result.formula is not None
                self._verify(result.formula, result.certificate)
            part.remark = "Certificate is VALID" if result.verified else "Verification skipped as requested"
        return result

    def _load(self, path: str, file: Input) -> Certified:
        arguments, certificate = self._arguments, read_qbm(file)
        named = certificate._formula_path
        formula_path = arguments.formula or (
            named if named and os.path.isfile(named) else formula_beside(path)
        )
        required = arguments.check or (arguments.expression is None and not arguments.dumps)
        if formula_path is None and (required or "qdc" in arguments.dumps):
            raise _no_formula(file)
        possible = formula_path is not None and not certificate.partial
        verified = required or (possible and arguments.expression is None)
        wanted = verified or "qdc" in arguments.dumps or arguments.formula is not None
        formula = self._described(read_formula(formula_path)) if formula_path and wanted else None
        stem = stem_of(path, QBM_ENDINGS) or path
        return Certified(certificate, formula, stem, reconstructed=False, verified=verified)

    def _reconstruct(self, path: str, file: Input) -> Certified:
        formula_path = self._arguments.formula or formula_beside(path)
        formula = self._described(read_formula(formula_path)) if formula_path else None
        sifting = self._arguments.dynamic_reordering
        self._screen.say(f"Dynamic reordering: {'sifting' if sifting else 'off'}", REORDERING)
        with self._screen.item("Inductive reconstruction", percentages=True) as step:
            if kind_of(file) == "log":
                log = LogFile(file).log
                formula = formula or self._described(log.formula)
                self._figures.steps = len(log.entries)
                certificate = _model(log, sifting)
            else:
                proof = read_proof(file, formula)
                if formula is None:
                    raise _no_formula(file)
                self._figures.steps = proof._core.steps
                certificate = from_rfao(rfao_arrays(proof), formula, reordering=sifting)
        self._figures.reconstruction_seconds = step.seconds
        stem = output_stem(path, formula._path)
        return Certified(certificate, formula, stem, reconstructed=True, verified=True)

    def _verify(self, formula: Formula, certificate: BddCertificate) -> None:
        with self._screen.item("Validity check", percentages=True) as step:
            if not (verdict := check_bdd(formula, certificate)):
                raise CertificateError(verdict.reason)
        self._figures.verification_seconds = step.seconds
        self._keep(self._figures)

    def _described(self, formula: Formula) -> Formula:
        self._figures.describe(formula)
        self._keep(self._figures)
        return formula


def _model(log: Log, sifting: bool) -> BddCertificate:
    """Reconstruction starts from the log's order, so without sifting the prefix's order is restored."""
    with growing("reconstructing the model"):
        certificate = finish(model_of(log), "reconstructing")
        if sifting:
            return certificate
        prefix = log.formula.prefix
        manager = Manager(prefix._sides(log.answer)[1], reordering=False)
        return certificate_of(manager, prefix, log.answer, certificate._load(manager))


def _no_formula(file: Input) -> InputError:
    return InputError(f"{file.name}: its formula is not to be found; name it with -qbf")
