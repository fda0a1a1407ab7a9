"""What makes a circuit smaller in a small share of the time that it took to find."""

from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.optimization.effort import Effort
from resqu.optimization.equivalent import changes
from resqu.optimization.replay import replayed
from resqu.strategy.chain import Chain
from resqu.validation.chain import holds

_MOST_REWRITTEN_GATES = 300_000
_WORTH_A_SEARCH = 0.7  # a replayed circuit needs SAT search to validate it
_SHARE, _LEAST_SECONDS = 0.15, 0.1
_LEAST_WORK, _WORK_PER_GATE, _MOST_WORK = 500_000, 100, 5_000_000


def shrink_quickly(circuit: Circuit, formula: Formula, solving: float | None, *, from_proof: bool) -> Chain:
    """`solving` is the seconds that it took. Without them work is counted, so every run gives the same."""
    effort = Effort(min(_LEAST_WORK + _WORK_PER_GATE * circuit.gates, _MOST_WORK))
    if solving is not None:
        effort = Effort(seconds=max(_SHARE * solving, _LEAST_SECONDS))
    if from_proof:
        shorter = replayed(circuit, formula, effort.part(0.7))
        circuit = shorter if shorter.gates < _WORTH_A_SEARCH * circuit.gates else circuit
    return _chain(circuit, formula.prefix, effort)


def shrink_function(circuit: Circuit) -> Circuit:
    """For a circuit that is no strategy. The changes are proved here."""
    chain = _chain(circuit, Prefix(), Effort(seconds=_LEAST_SECONDS))
    return chain.end if holds(chain) else circuit


def _chain(circuit: Circuit, prefix: Prefix, effort: Effort) -> Chain:
    chain = Chain(circuit, circuit)
    if circuit.gates <= _MOST_REWRITTEN_GATES:
        for change in changes(circuit, prefix, effort, keep_depth=False):
            chain = chain.then(*change)
    return chain
