"""How commands report a proof, a certificate and a validation."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from resqu.bdd.certificate import Certificate
from resqu.circuit.circuit import Circuit
from resqu.cli.console import Console
from resqu.formula.names import Names
from resqu.validation.report import Validation

if TYPE_CHECKING:
    from resqu.proof.summary import ProofSummary

_MOST_CYCLES, _MOST_VALUES = 40, 16
METHODS = {
    "proof": "an LRAT refutation of the miter, guided by the proof",
    "sat": "SAT search on the miter",
    "evidence": "the stored evidence, an LRAT refutation of the miter",
    "all plays": "simulation of all plays",
    "miter bdds": "BDDs of the miter",
    "bdd": "the check of its BDDs",
    "structure": "the check of its structure",
}


def method_of(report: Validation) -> str:
    if not report.converted:
        return METHODS[report.method]
    if report.method == "bdd":
        return "the check of its BDDs, and a proof that the circuit follows them"
    return f"{METHODS[report.method]}, and a proof that the BDDs follow the circuit"


def report_validation(main: Validation, written: Mapping[str, Validation | None], console: Console) -> None:
    """Says how the result was validated, and each output for which that differs."""
    console.comment(f"validated by {method_of(main)}")
    if main.changes:
        console.detail(f"{counted(main.changes, 'later change')} proved to keep the functions")
    for path, report in written.items():
        if report is None:
            console.comment(f"{path} is not validated itself, since its format cannot be read back")
        elif method_of(report) != method_of(main):
            console.comment(f"{path} is validated by {method_of(report)}")
    unvalidated = [path for path, report in written.items() if report is None]
    console.record(verified=True, method=main.method, unvalidated_outputs=unvalidated)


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
    if isinstance(certificate, Circuit):
        return {"gates": certificate.gates, "depth": certificate.depth}
    return {"nodes": certificate.nodes}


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
    console.wrote(outputs)


def report_evidence(path: str | None, console: Console, *, has_circuit: bool = True) -> None:
    if path is None:
        return
    console.record(evidence=path)
    console.comment(f"wrote the evidence to {path}")
    if not has_circuit:
        console.warning("evidence cannot be checked without its circuit; add an output, such as -o OUT.aig")


def report_literals(
    key: str, caption: str, literals: tuple[int, ...], names: Names, console: Console
) -> None:
    numbers = " ".join(map(str, (*literals, 0)))
    console.comment(f"{caption}: {names.told(literals) if names.by_default else numbers}")
    console.record(**{key: literals})
    if names:
        console.record(**{f"named_{key}": {names.label(abs(literal)): literal > 0 for literal in literals}})
        if names.in_words:
            console.record(**{f"{key}_values": names.words(literals)})
        if not names.by_default:
            console.comment(f"by name: {names.spelled(*literals)}")


def report_cycles(cycles: Sequence[Mapping[str, int]], console: Console) -> None:
    """A play of a game. Only -v shows all of a large one."""
    if not cycles:
        return
    console.record(cycles=list(map(dict, cycles)))
    console.comment("a play that the environment wins, with the error in its last cycle:")
    is_whole = console.verbosity > 0
    for number, values in enumerate(cycles):
        words = [f"{name} = {value}" for name, value in values.items()]
        if words[_MOST_VALUES:] and not is_whole:
            words[_MOST_VALUES:] = ["... (-v shows all)"]
        if is_whole or not _MOST_CYCLES < 2 * number < 2 * len(cycles) - _MOST_CYCLES:
            console.comment(f"cycle {number}: {', '.join(words)}")
        elif number == _MOST_CYCLES // 2 + 1:
            console.comment("... (-v shows all)")
