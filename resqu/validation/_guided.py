"""Refutes a miter along a proof. The proof is only a hint: the verdict is the core's RUP checker's."""

from __future__ import annotations

from typing import TYPE_CHECKING

from resqu._errors import ProofError
from resqu.proof._proof import Proof, faults_in
from resqu.proof._read import read_proof
from resqu.system._ledger import during
from resqu.system._output import Outputs
from resqu.validation._miter import Miter

if TYPE_CHECKING:
    from resqu.system._input import Input, Path

_OBSTACLES = (
    None,
    "the circuit is not the one that this trace gives; it may be optimised, or another tool's",
    "the checker refused a lemma that the trace suggests",
)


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
            with faults_in(proof._outline):
                obstacle = _OBSTACLES[proof._run(lambda core, game: miter.cnf.refute(core, game, write))]
            if obstacle and file is not None:
                outputs.discard(file)
            if not obstacle and cnf is not None:
                miter.write(outputs.open(cnf))
        return obstacle
    except ProofError as error:
        return f"the trace is no proof of this formula ({str(error).partition('. ')[0]})"
