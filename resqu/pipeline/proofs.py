"""Reads, checks and writes proofs, without building their strategy."""

from resqu.formats.qrp import read_qrp, write_qrp
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.proof.proof import Proof, against, trace_of
from resqu.proof.summary import ProofSummary
from resqu.system.input import Input, Path, open_input
from resqu.system.output import Outputs, check_outputs


def read_proof(trace: Path | Input | Proof, formula: Path | Formula | None = None) -> Proof:
    """Reads ASCII or binary QRP, or a trace from Qute. Later checks of the proof use `formula`."""
    formula = None if formula is None else read_formula(formula)
    return against(trace, formula) if isinstance(trace, Proof) else read_qrp(open_input(trace), formula)


def check(proof: Path | Input | Proof, formula: Path | Formula | None = None) -> ProofSummary:
    """Checks every step, and with `formula` the prefix and the leaves. A wrong one raises `ProofError`."""
    return trace_of(read_proof(proof, formula)).check()


def write_proof(proof: Proof, output: Path) -> None:
    """Writes the empty step and its ancestors as ASCII QRP, with free variables in the first block."""
    trace = trace_of(proof)
    check_outputs([output], [trace.outline.source.path, trace.formula])
    with Outputs() as outputs:
        write_qrp(outputs.open(output), trace)
