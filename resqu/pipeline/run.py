"""The one pipeline: obtain a strategy, validate it, make it smaller, and write it.

A command or a public function fills in a `Plan`. Paths become objects here and in the plan's source.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from resqu.circuit.circuit import Circuit
from resqu.formats.readers import read_formula
from resqu.formats.table import check_layout, format_for
from resqu.pipeline.plan import Plan
from resqu.pipeline.write import check_module, output_paths, targets_for, write
from resqu.sat.solver import check_sat
from resqu.strategy.strategy import Strategy
from resqu.system.clock import stage, timing
from resqu.system.deferred import deferred
from resqu.system.errors import CertificateError, InputError
from resqu.system.input import Input
from resqu.system.output import Outputs, check_outputs
from resqu.system.progress import announce, taking_notes
from resqu.system.record import Record, replaced
from resqu.validation.fitting import fitted
from resqu.validation.report import Refuted, Validation
from resqu.validation.route import routes_kept
from resqu.validation.structure import require_structure
from resqu.validation.verdict import Claim, Outcome, Unvalidated, Verdict, nearest

if TYPE_CHECKING:
    from resqu.hints import routes
    from resqu.pipeline import evidence, forms, optimize, shrink
    from resqu.proof import proof
    from resqu.proof.summary import ProofSummary
else:
    (routes,) = deferred("resqu.hints", "routes")
    evidence, forms, optimize, shrink = deferred("resqu.pipeline", "evidence", "forms", "optimize", "shrink")
    (proof,) = deferred("resqu.proof", "proof")


class Result(Record):
    outcome: Outcome
    found: Strategy
    """As the source gave it."""
    written: Mapping[str, Validation | None]
    """How each output was validated, if it was."""
    seconds: dict[str, float]
    notes: tuple[str, ...]
    aiger: Input | None
    """If evidence is wanted, the first AIGER output."""

    @property
    def verdict(self) -> Verdict:
        assert isinstance(self.outcome, Verdict)
        return self.outcome

    @property
    def proof(self) -> ProofSummary | None:
        return (
            proof.trace_of(self.found.proof).summary if self.found.proof and self.found.is_extracted else None
        )


def run(plan: Plan) -> Result:
    """Nothing is written unless every stage succeeds."""
    with Outputs() as files:
        return run_into(files, plan)


def run_into(files: Outputs, plan: Plan) -> Result:
    paths = output_paths(plan.outputs)
    wanted = {format_for(path).form for path in paths}
    check_layout(plan.layout)
    check_sat(plan.sat)
    check_module(plan.module)
    check_outputs([*paths, plan.evidence, *plan.source.writes], [plan.formula, *plan.source.reads])
    if plan.evidence is not None and plan.variables is not None:
        raise InputError("evidence is for a whole strategy, so it cannot go with a choice of variables")
    aigers: list[Input] | None = None if plan.evidence is None else []
    with taking_notes() as notes, timing() as seconds, routes_kept(plan.evidence is not None):
        with stage("read"):
            formula = None if plan.formula is None else read_formula(plan.formula)
        with stage(plan.source.stage):
            found = plan.source.obtain(formula, files)
        targets = targets_for(paths, found, plan)
        seconds.setdefault("extract", 0.0)
        with stage("validate"):
            outcomes = _checked(found, plan)
        if plan.budget is not None:
            outcomes = [optimize.optimized(_as_circuit(outcomes), plan)]
        elif plan.shrink != "no":
            outcomes = [shrink.shrunk(_as_circuit(outcomes), plan)]
        elif found.is_extracted and "bdd" in (plan.form, *wanted):
            outcomes += forms.bdds_of_proof(found, outcomes[0])
        with stage("write"):
            written = write(files, outcomes, targets, read_back=plan.check != "steps", aigers=aigers)
            if plan.form == "bdd" or (plan.form == "written" and wanted == {"bdd"} and outcomes[1:]):
                outcome = forms.in_form(outcomes, "bdd", found.prefix)
            elif plan.form == "circuit" or plan.sat or (plan.form == "written" and "circuit" in wanted):
                outcome = _as_circuit(outcomes)
            else:
                outcome = outcomes[0]
        aiger = aigers[0] if aigers else None
        if (
            plan.evidence is not None and plan.check != "where possible"
        ):  # `synthesize` first decides the formula
            if not isinstance(verdict := nearest(outcomes, "circuit"), Verdict):
                raise InputError("there is no evidence for a certificate that is not validated")
            assert formula is not None
            evidence.write_evidence(
                files, plan.evidence, Claim(formula, verdict.certificate), verdict.route, aiger
            )
    return Result(
        aiger=aiger, outcome=outcome, found=found, written=written, seconds=seconds, notes=tuple(notes)
    )


def _checked(strategy: Strategy, plan: Plan) -> list[Outcome]:
    """The strategy in its own form. For BDDs that a SAT solver is to judge too, their circuit follows."""
    formula, certificate = strategy.formula, strategy.certificate
    if formula is None or plan.check == "nothing" or (plan.check == "steps" and strategy.is_extracted):
        return [Unvalidated(formula=formula, certificate=certificate)]
    try:
        if plan.check == "dependencies" or certificate.partial:
            require_structure(Claim(formula, certificate))
            why = "the certificate is partial, so" if certificate.partial else "as asked,"
            announce(f"{why} it was not validated; only its players and dependencies were checked")
            return [Unvalidated(formula=formula, certificate=certificate)]
        strategies = [strategy]
        if plan.sat and not isinstance(certificate, Circuit):
            strategies.append(replaced(strategy, certificate=fitted(certificate.to_circuit(), formula)))
        where_possible = plan.check == "where possible"
        return [routes.validated(each, where_possible=where_possible, sat=plan.sat) for each in strategies]
    except Refuted as refuted:
        loser = f"{plan.source.name} is no strategy for {formula.name}: {refuted.report.reason}"
        raise CertificateError(loser if plan.source.name else str(refuted)) from None


def _as_circuit(outcomes: list[Outcome]) -> Outcome:
    return (
        outcomes[0]
        if isinstance(outcomes[0].certificate, Circuit)
        else forms.in_form(outcomes, "circuit", None)
    )
