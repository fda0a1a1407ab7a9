"""Part a of the outline: reconstructs or loads a certificate, checks its consistency, and verifies it."""

import dataclasses
import os
from collections.abc import Callable
from dataclasses import dataclass

from resqu.batch.folders import stem_of
from resqu.bdd.certificate import BddCertificate, as_bdds, check_consistency, named_formula
from resqu.extraction.strategy import Extraction
from resqu.formats.qbm import read_qbm
from resqu.formats.readers import read_formula
from resqu.formats.sniff import kind_of, refuse_skizzo_log, unexpected
from resqu.formula.formula import Formula
from resqu.hints.routes import validated
from resqu.ozziks.arguments import Arguments
from resqu.ozziks.names import QBM_ENDINGS, formula_beside, output_stem
from resqu.ozziks.report import Figures
from resqu.ozziks.screen import PARTS, REORDERING, Screen
from resqu.pipeline.forms import bdds_of_proof, in_form
from resqu.pipeline.obtain import proved_strategy
from resqu.strategy.strategy import Strategy
from resqu.system.clock import timing
from resqu.system.errors import CertificateError, InputError
from resqu.system.input import Input, open_input
from resqu.validation.claims import Wins
from resqu.validation.report import Refuted
from resqu.validation.verdict import Outcome, Unvalidated, Verdict

_KINDS = ("qbm", "qlog", "qrp", None)  # Qute's traces have no header


@dataclass(frozen=True)
class Certified:
    certificate: BddCertificate
    formula: Formula | None
    stem: str
    """Of the outputs' paths."""
    reconstructed: bool
    verified: bool
    verdict: Verdict | None = None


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
                check_consistency(result.certificate)
            if result.verified:
                result = dataclasses.replace(result, verdict=self._verify(result))
            part.remark = "Certificate is VALID" if result.verified else "Verification skipped as requested"
        return result

    def _load(self, path: str, file: Input) -> Certified:
        arguments, certificate = self._arguments, read_qbm(file)
        named = named_formula(certificate)
        found = named if named and os.path.isfile(named) else formula_beside(path)
        formula_path = arguments.formula or found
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
        with self._screen.item("Inductive reconstruction", percentages=True) as step, timing() as seconds:
            strategy, formula = proved_strategy(file, formula, Extraction(reordering=sifting))
            if formula is None:
                raise _no_formula(file)
            formula, self._figures.steps = self._described(formula), strategy.steps
            outcomes: list[Outcome] = [Unvalidated(formula=formula, certificate=strategy.certificate)]
            outcomes += bdds_of_proof(strategy, outcomes[0], reordering=sifting)
            certificate = as_bdds(in_form(outcomes, "bdd", formula.prefix).certificate)
        # A log is verified as soon as it is read, and the report gives that time a column of its own.
        self._figures.verification_seconds = verifying = min(seconds.get("validate", 0.0), step.seconds)
        self._figures.reconstruction_seconds = step.seconds - verifying
        stem = output_stem(path, formula.path)
        return Certified(
            certificate, formula, stem, reconstructed=True, verified=True, verdict=strategy.verdict
        )

    def _verify(self, result: Certified) -> Verdict:
        assert result.formula is not None
        strategy = Strategy(result.certificate, verdict=result.verdict)
        with self._screen.item("Validity check", percentages=True) as step:
            try:
                verdict = validated(Wins(result.formula), strategy)
            except Refuted as refuted:
                raise CertificateError(refuted.report.reason) from None
        self._figures.verification_seconds += step.seconds
        self._keep(self._figures)
        return verdict

    def _described(self, formula: Formula) -> Formula:
        self._figures.describe(formula)
        self._keep(self._figures)
        return formula


def _no_formula(file: Input) -> InputError:
    return InputError(f"{file.name}: its formula is not to be found; name it with -qbf")
