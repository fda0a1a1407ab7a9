"""How commands report a proof, a certificate and a validation."""

from resqu.cli.console import Console
from resqu.formula.names import Names
from resqu.proof.summary import ProofSummary
from resqu.strategy.strategy import Certificate, Strategy

METHODS = {
    "proof": "an LRAT refutation of the miter, guided by the proof",
    "sat": "SAT search on the miter",
    "bdd": "the check of its BDDs",
    "structure": "the check of its structure",
}


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def report_proof(summary: ProofSummary, console: Console) -> None:
    console.record(**vars(summary))
    kind = "cubes" if summary.answer else "clauses"
    steps = f"{summary.steps} of {counted(summary.traced_steps, 'step')}"
    console.comment(f"checked a proof of {kind}: {steps}, with {counted(summary.merges, 'merge')}")
    console.detail(
        f"leaves: {summary.leaves}, resolutions: {summary.resolutions}, reductions: {summary.reductions}"
    )
    if not summary.leaves_checked:
        leaves = "initial cubes" if summary.answer else "input clauses"
        console.caveat(f"the prefix and the {leaves} were taken on trust; --formula checks them")


def sizes(certificate: Certificate) -> dict[str, int]:
    strategy = Strategy.of(certificate)
    if strategy.form == "bdd":
        return {"nodes": strategy.bdd.nodes}
    return {"gates": strategy.circuit.gates, "depth": strategy.circuit.depth}


def report_certificate(certificate: Certificate, outputs: list[str], console: Console) -> None:
    kind = "Skolem" if certificate.skolem else "Herbrand"
    console.record(
        answer=certificate.skolem, kind=kind.lower(), functions=len(certificate.outputs), outputs=outputs
    )
    console.record(**(figures := sizes(certificate)))
    if "gates" in figures:
        size = f"{counted(figures['gates'], 'gate')}, depth {figures['depth']}"
    else:
        size = counted(figures["nodes"], "BDD node")
    console.comment(f"{counted(len(certificate.outputs), f'{kind} function')}: {size}")
    if files := [path for path in outputs if path != "-"]:
        console.comment(f"wrote {', '.join(files)}")


def report_literals(
    key: str, caption: str, literals: tuple[int, ...], names: Names, console: Console
) -> None:
    numbers = " ".join(map(str, (*literals, 0)))
    console.comment(f"{caption}: {names.spelled(*literals) if names.by_default else numbers}")
    console.record(**{key: literals})
    if names:
        console.record(**{f"named_{key}": {names.label(abs(literal)): literal > 0 for literal in literals}})
        if not names.by_default:
            console.comment(f"by name: {names.spelled(*literals)}")
