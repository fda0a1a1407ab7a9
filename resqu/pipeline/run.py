"""The one pipeline: obtain a strategy, validate it, make it smaller, and write it.

A command or a public function fills in a `Plan`. Paths become objects here and in the plan's source.
A stage's code is loaded only if the plan has it.
"""

from typing import NamedTuple

from resqu.formats.aiger import check_layout
from resqu.formats.table import format_for
from resqu.formula.formula import Formula
from resqu.pipeline.formulas import read_formula
from resqu.pipeline.plan import Clock, Plan
from resqu.pipeline.write import by_number, write
from resqu.proof.proof import trace_of
from resqu.proof.summary import ProofSummary
from resqu.sat.solver import check_sat
from resqu.strategy.strategy import Certificate, Form, Strategy
from resqu.strategy.verdict import Validation
from resqu.system.deferred import load
from resqu.system.input import Path
from resqu.system.output import Outputs, check_outputs
from resqu.system.progress import taking_notes


class Result(NamedTuple):
    strategy: Strategy
    certificate: Certificate
    validation: Validation | None
    solver: str
    proof: ProofSummary | None
    seconds: dict[str, float]
    notes: tuple[str, ...]
    found: Strategy
    """Before it was made smaller."""


def run(plan: Plan) -> Result:
    """Nothing is written unless every stage succeeds."""
    for path in plan.outputs:
        format_for(path)
    check_layout(plan.layout)
    check_sat(plan.sat)
    check_outputs([*plan.outputs, *plan.source.writes], [_path_of(plan.formula), *plan.source.reads])
    clock = Clock()
    with taking_notes() as notes, Outputs() as side_files:
        with clock.stage("read"):
            formula = None if plan.formula is None else read_formula(plan.formula)
        with clock.stage(plan.source.stage):
            first = plan.source.obtain(formula, side_files)
        variables = None if plan.variables is None else by_number(plan.variables, first.names)
        strategy, verdict = first, None
        if first.formula and plan.check != "nothing" and not (plan.check == "steps" and first.proof):
            verdict = load("resqu.pipeline.check:checked")(first, plan, clock)
        if plan.budget is not None:
            strategy, verdict = load("resqu.pipeline.optimize:optimized")(first, verdict, plan, clock)
        elif plan.shrink != "no" and first.circuit.gates:
            strategy, verdict = load("resqu.pipeline.shrink:shrunk")(first, verdict, plan, clock)
        certificate = strategy.in_form(_main_form(strategy, plan))
        with clock.stage("write"):
            write(strategy, plan.outputs, plan.layout, variables, first.names.shown(plan.names))
    summary = trace_of(first.proof()).summary if first.proof and first.steps else None
    return Result(strategy, certificate, verdict, first.solver, summary, clock.seconds, tuple(notes), first)


def _path_of(formula: Path | Formula | None) -> Path | None:
    return formula.path if isinstance(formula, Formula) else formula


def _main_form(strategy: Strategy, plan: Plan) -> Form:
    if plan.form == "own":
        return "circuit" if plan.sat else strategy.form
    if plan.form != "written":
        return plan.form
    names = {format_for(path).name for path in plan.outputs}
    from_bdds = {"qbm", "dot", "qdc"} if strategy.form == "bdd" else {"qbm"}
    return "bdd" if strategy.has_own_bdd and names <= from_bdds else "circuit"
