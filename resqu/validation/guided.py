"""Refutes a miter along a proof. The proof is only a hint: the verdict is the core's RUP checker's."""

from collections.abc import Callable

from resqu.formula.formula import Formula
from resqu.proof.proof import Proof, against, trace_of
from resqu.proof.trace import Trace
from resqu.system.errors import ProofError
from resqu.system.input import Path
from resqu.system.ledger import during
from resqu.system.output import Outputs
from resqu.validation.miter import Miter

_OTHER_CIRCUIT = "the circuit is not the one that this trace gives; it may be optimised, or another tool's"
_OBSTACLES = (None, _OTHER_CIRCUIT, "the checker refused a lemma that the trace suggests")


def refute(miter: Miter, proof: Callable[[], Proof], cnf: Path | None, lrat: Path | None) -> str | None:
    """None if the miter is refuted; only then are `cnf` and `lrat` written. Else what stood in the way."""
    formula = miter.formula
    try:
        trace = trace_of(against(proof(), formula))
        if trace.answer != miter.skolem:
            return "the trace is a proof for the other player"
        with during("validating along the proof"), Outputs() as outputs:
            file = None if lrat is None else outputs.open(lrat)
            write = None if file is None else file.write
            obstacle = _attempt(miter, trace, write)
            if obstacle == _OTHER_CIRCUIT and (traced := _as_traced(trace, formula)) != formula:
                obstacle = _attempt(miter, Trace(trace.outline, traced, trace.core), write)
            if obstacle and file is not None:
                outputs.discard(file)
            if not obstacle and cnf is not None:
                miter.write(outputs.open(cnf))
        return obstacle
    except ProofError as error:
        return f"the trace is no proof of this formula ({error.problem})"


def _attempt(miter: Miter, trace: Trace, write: Callable[[bytes], object] | None) -> str | None:
    return _OBSTACLES[trace.run(lambda core, game: miter.cnf.refute(core, game, write))]


def _as_traced(trace: Trace, formula: Formula) -> Formula:
    """The formula under the trace's prefix, whose order shapes a circuit extracted without the formula."""
    blocks = trace.outline.prefix.blocks
    return Formula(
        ((kind, [v for v in block if v in formula.prefix]) for kind, block in blocks), formula.clauses
    )
