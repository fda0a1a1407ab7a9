"""The stage that validates. It raises unless the strategy passes."""

from resqu.circuit.circuit import Circuit
from resqu.formats.table import format_for
from resqu.formula.formula import Formula
from resqu.pipeline.plan import Clock, Plan
from resqu.pipeline.write import as_written
from resqu.strategy.chain import Chain
from resqu.strategy.strategy import Strategy, fitted
from resqu.strategy.verdict import Validation
from resqu.system.deferred import load
from resqu.system.errors import CertificateError
from resqu.system.progress import announce
from resqu.validation.chain import validate_chain
from resqu.validation.validate import check_dependencies, validate_circuit, validate_where_possible


def checked(strategy: Strategy, plan: Plan, clock: Clock) -> Validation | None:
    """The verdict on the main form. Each other form that the source gives is validated if it is written."""
    formula = strategy.formula
    assert formula is not None
    as_qbm = any(format_for(path).name == "qbm" for path in plan.outputs)
    with_bdd = strategy.has_own_bdd and (as_qbm or strategy.form == "bdd")
    with_circuit = "circuit" in (strategy.form, plan.form) or plan.sat is not None
    with clock.stage("extract"):
        bdd = strategy.bdd if with_bdd else None
        circuit = strategy.circuit if with_circuit else None
    verdict = None
    with clock.stage("validate"):
        if plan.check == "dependencies" or strategy.certificate.partial:
            _required(check_dependencies(formula, strategy.certificate), strategy)
            why = "the certificate is partial, so" if strategy.certificate.partial else "as asked,"
            announce(f"{why} it was not validated; only its players and dependencies were checked")
            return None
        if bdd:
            verdict = _required(load("resqu.validation.bdd:validate_bdd")(formula, bdd), strategy)
        if circuit:
            verdict = _circuit_checked(formula, circuit, strategy, plan)
    return verdict


def chain_checked(chain: Chain, strategy: Strategy, verdict: Validation, plan: Plan) -> Validation:
    """The verdict on the chain's end, given that on `strategy`. Any other start is validated first."""
    formula = strategy.formula
    assert formula is not None
    if chain.start != strategy.circuit or verdict.method == "bdd":
        start = strategy.with_circuit(chain.start)
        start.lemmas = chain.lemmas
        verdict = _circuit_checked(formula, chain.start, start, plan)
    end = strategy.with_circuit(chain.end)
    end.validation = _required(validate_chain(formula, chain, verdict), end)
    return _circuit_checked(formula, chain.end, end, plan._replace(sat=None))


def _circuit_checked(formula: Formula, circuit: Circuit, strategy: Strategy, plan: Plan) -> Validation:
    """What counts is the circuit as a reader will find it in the output."""
    circuit = fitted(circuit, formula)
    written = as_written(circuit, plan.outputs, plan.layout, formula.names.shown(plan.names))
    if strategy.validation and written == circuit and not plan.sat:
        return strategy.validation
    if plan.check == "where possible":
        return _required(validate_where_possible(formula, written, lemmas=strategy.lemmas), strategy)
    return _required(
        validate_circuit(formula, written, strategy.proof, plan.sat, lemmas=strategy.lemmas), strategy
    )


def _required(verdict: Validation, strategy: Strategy) -> Validation:
    if verdict:
        return verdict
    if strategy.blame:
        raise strategy.blame(verdict.reason, verdict.clause)
    raise CertificateError(f"the strategy does not win, so nothing is written: {verdict.reason}")
