"""How commands report a proof, a certificate and a validation."""

from __future__ import annotations

from resqu.circuit._circuit import Circuit
from resqu.cli._console import Console

TYPE_CHECKING = False
if TYPE_CHECKING:
    from resqu._certificates import Certificate
    from resqu.proof._summary import ProofSummary

METHODS = {
    "proof": "an LRAT refutation of the miter, guided by the proof",
    "sat": "SAT search on the miter",
    "bdd": "the check of its BDDs",
    "structure": "the check of its structure",
}


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def report_proof(summary: ProofSummary, console: Console) -> None:
    console.record(**summary._fields())
    kind = "cubes" if summary.answer else "clauses"
    steps = f"{summary.steps} of {counted(summary.traced_steps, 'step')}"
    console.comment(f"checked a proof of {kind}: {steps}, with {counted(summary.merges, 'merge')}")
    console.detail(
        f"leaves: {summary.leaves}, resolutions: {summary.resolutions}, reductions: {summary.reductions}"
    )
    if not summary.leaves_checked:
        leaves = "initial cubes" if summary.answer else "input clauses"
        console.note(f"the prefix and the {leaves} were taken on trust; --formula checks them")


def report_certificate(certificate: Certificate, outputs: list[str], console: Console) -> None:
    kind = "Skolem" if certificate.skolem else "Herbrand"
    console.record(
        answer=certificate.skolem, kind=kind.lower(), functions=len(certificate.outputs), outputs=outputs
    )
    if isinstance(certificate, Circuit):
        depth = certificate.depth
        console.record(gates=certificate.gates, depth=depth)
        size = f"{counted(certificate.gates, 'gate')}, depth {depth}"
    else:
        console.record(nodes=certificate.nodes)
        size = counted(certificate.nodes, "BDD node")
    console.comment(f"{counted(len(certificate.outputs), f'{kind} function')}: {size}")
    if files := [path for path in outputs if path != "-"]:
        console.comment(f"wrote {', '.join(files)}")
