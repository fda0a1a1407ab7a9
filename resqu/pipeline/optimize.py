"""From a certificate to a smaller circuit within a budget, alone or as a stage."""

from functools import partial

from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit, with_functions
from resqu.circuit.player import player_of
from resqu.formula.formula import Formula
from resqu.optimization.incumbent import Terms
from resqu.optimization.optimize import shrink
from resqu.optimization.result import Optimization
from resqu.pipeline.check import chain_checked
from resqu.pipeline.formulas import read_formula
from resqu.pipeline.obtain import stored_strategy
from resqu.pipeline.plan import Clock, Plan
from resqu.proof.proof import Proof
from resqu.solvers import portfolio
from resqu.solvers.table import SolverOptions
from resqu.strategy.chain import Chain
from resqu.strategy.lemmas import Lemmas
from resqu.strategy.realizable import where_realizable
from resqu.strategy.strategy import Certificate, Strategy, named
from resqu.strategy.verdict import Validation
from resqu.system.errors import LimitError, ResquError
from resqu.system.input import Path
from resqu.system.limits import run_limited
from resqu.system.progress import announce

_LEAST_SECONDS_TO_CONFIRM = 30.0


def optimize(
    certificate: Path | Certificate,
    formula: Path | Formula | None = None,
    *,
    proof: Path | Proof | None = None,
    budget: float = 30.0,
) -> Optimization:
    """The smallest circuit with the same ports that can be found and proved in `budget` seconds.

    With `formula`, the functions may change as long as the strategy wins, and the `proof` that it came
    from lets nodes of its RFAO arrays be dropped. Without `formula`, the result is equivalent.
    """
    strategy = stored_strategy(certificate, None if formula is None else read_formula(formula), proof)
    chain, notes, wins = shrink(strategy.circuit, _terms(strategy, strategy.formula), budget)
    return Optimization(named(chain.end, strategy.names), notes, wins)


def optimized(
    strategy: Strategy, verdict: Validation | None, plan: Plan, clock: Clock
) -> tuple[Strategy, Validation | None]:
    """A validated strategy gives way only to one that is validated too."""
    assert plan.budget is not None
    with clock.stage("optimize"):
        formula = None if plan.check == "dependencies" else strategy.formula
        if formula and verdict and verdict.where_possible:
            formula = where_realizable(formula, strategy.circuit)
        terms = _terms(strategy, formula)._replace(keep_depth=plan.keep_depth)
        chain, notes, _ = shrink(strategy.circuit, terms, plan.budget)
    for note in notes:
        announce(note)
    smaller = strategy.with_circuit(chain.end)
    if strategy.form == "circuit" and chain.end is strategy.circuit:
        return smaller, verdict
    if verdict is None or plan.check not in ("win", "where possible"):
        return smaller, None
    try:
        with clock.stage("validate"):
            timeout = max(plan.budget, _LEAST_SECONDS_TO_CONFIRM)
            return smaller, run_limited(
                partial(chain_checked, chain, strategy, verdict, plan), timeout=timeout
            )
    except LimitError as error:
        announce(f"the optimised circuit is dropped, as it could not be validated: {error}")
        return strategy, verdict


def _terms(strategy: Strategy, formula: Formula | None) -> Terms:
    rival = None if formula is None else partial(_rival, strategy.circuit, formula)
    return Terms(formula, strategy.arrays, rival=rival)


def _rival(like: Circuit, formula: Formula, seconds: float) -> Chain | None:
    """What the portfolio finds in that time, behind the same ports. Plain proofs shrink the most."""
    options = SolverOptions(long_distance=False, simplification="full")

    def solve() -> tuple[Circuit, Lemmas]:
        strategy = portfolio.solve(formula, options)
        return strategy.circuit, strategy.lemmas

    try:
        found, lemmas = run_limited(solve, timeout=seconds)
    except ResquError:
        return None
    if found.skolem != player_of(like, formula.prefix) or set(found.inputs) != set(like.inputs):
        return None
    builder = CircuitBuilder(like.inputs)
    roots = builder.graft(found, builder.inputs, [found.roots[variable] for variable in like.outputs])
    circuit = with_functions(like, *builder.aig.cones(roots))
    return Chain(circuit, circuit, lemmas=lemmas)
