"""Refutes a miter along a proof. The proof is only a hint: the verdict is the core's RUP checker's."""

from __future__ import annotations

from resqu._errors import ProofError
from resqu.formula._formula import Formula
from resqu.proof._proof import Proof, faults_in
from resqu.proof._read import read_proof
from resqu.system._ledger import during
from resqu.system._output import Outputs
from resqu.validation._miter import Miter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from resqu.system._input import Input, Path

_OTHER_CIRCUIT = "the circuit is not the one that this trace gives; it may be optimised, or another tool's"
_OBSTACLES = (None, _OTHER_CIRCUIT, "the checker refused a lemma that the trace suggests")


def refute(miter: Miter, trace: Path | Input | Proof, cnf: Path | None, lrat: Path | None) -> str | None:
    """None if the miter is refuted; only then are `cnf` and `lrat` written. Else what stood in the way."""
    formula = miter.formula
    try:
        proof = read_proof(trace, formula)
        if proof.answer != miter.skolem:
            return "the trace is a proof for the other player"
        with during("validating along the proof"), Outputs() as outputs:
            file = None if lrat is None else outputs.open(lrat)
            write = None if file is None else file.write
            obstacle = _attempt(miter, proof, write)
            if obstacle == _OTHER_CIRCUIT and (traced := _as_traced(proof, formula)) != formula:
                obstacle = _attempt(miter, read_proof(proof, traced), write)
            if obstacle and file is not None:
                outputs.discard(file)
            if not obstacle and cnf is not None:
                miter.write(outputs.open(cnf))
        return obstacle
    except ProofError as error:
        return f"the trace is no proof of this formula ({error._problem})"


def _attempt(miter: Miter, proof: Proof, write: Callable[[bytes], object] | None) -> str | None:
    with faults_in(proof._outline):
        return _OBSTACLES[proof._run(lambda core, game: miter.cnf.refute(core, game, write))]


def _as_traced(proof: Proof, formula: Formula) -> Formula:
    """The formula under the trace's prefix, whose order shapes a circuit extracted without the formula."""
    blocks = proof._outline.prefix.blocks
    return Formula(
        ((kind, [v for v in block if v in formula.prefix]) for kind, block in blocks), formula.clauses
    )
