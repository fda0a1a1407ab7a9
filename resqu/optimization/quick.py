"""What makes a circuit smaller, or shallower, in a small share of the time that it took to find."""

from functools import reduce

from resqu import tuning
from resqu.bdd.certificate import as_circuit
from resqu.hints import routes
from resqu.optimization.balance import balanced
from resqu.optimization.effort import Effort
from resqu.optimization.equivalent import changes
from resqu.validation.chain import follow
from resqu.validation.verdict import Verdict


def shrink_quickly(verdict: Verdict, solving: float | None) -> Verdict:
    """`solving` is the seconds that the solver took. If it is None, work is counted instead of time.

    Every run then gives the same circuit.
    """
    circuit = found = as_circuit(verdict.certificate)
    effort = _counted_effort(circuit.gates)
    if solving is not None:
        effort = Effort(seconds=max(tuning.SHRINK_SHARE * solving, tuning.SHRINK_SECONDS))
    if verdict.report.method == "proof":
        from resqu.optimization.replay import replayed

        shorter = replayed(circuit, verdict.formula, effort.part(0.7))
        circuit = shorter if shorter.gates < tuning.REPLAY_GAIN * circuit.gates else circuit
    is_large = circuit.gates > tuning.LARGE_CIRCUIT
    steps = () if is_large else changes(circuit, verdict.formula.prefix, effort, keep_depth=False)
    links, sizes = [], [circuit.gates]
    for change in steps:
        links.append(change.link)
        sizes.append(change.circuit.gates)
    del links[sizes.index(sizes[-1]) :]  # the last ones gained nothing
    if circuit is not found:
        verdict = routes.searched(verdict.obligation._replace(certificate=circuit))
    return reduce(follow, links, verdict)


def made_shallow(verdict: Verdict) -> Verdict:
    """Balances for as long as that takes off enough depth, and wins back gates at no cost in depth."""
    while (circuit := as_circuit(verdict.certificate)).gates <= tuning.LARGE_CIRCUIT:
        first = balanced(circuit)
        steps = [
            first,
            *changes(first.circuit, verdict.formula.prefix, _counted_effort(circuit.gates), keep_depth=True),
        ]
        if steps[-1].circuit.depth >= tuning.DEPTH_GAIN * circuit.depth:
            break
        verdict = reduce(follow, (step.link for step in steps), verdict)
    return verdict


def _counted_effort(gates: int) -> Effort:
    return Effort(min(tuning.SHRINK_WORK + tuning.SHRINK_WORK_PER_GATE * gates, tuning.MOST_SHRINK_WORK))
