"""The verdict by stored evidence. It refutes the canonical miter, which must prove to be the obligation's."""

from collections.abc import Iterable, Sequence
from graphlib import TopologicalSorter
from typing import TypeAlias

from resqu._core._native import Aig, LratChecker
from resqu.literals import FALSE, TRUE, node_of, signed_like
from resqu.system.errors import ProofError
from resqu.system.faults import translated
from resqu.system.input import Input
from resqu.system.progress import progress
from resqu.validation.claims import Obligation
from resqu.validation.miter import Miter
from resqu.validation.seal import SEAL
from resqu.validation.structure import report_on, require_structure
from resqu.validation.verdict import Verdict

Parts: TypeAlias = tuple[int, bytes, int, int | None]
"""A miter as the core takes it: the number of inputs, the gates, the loss, and perhaps a premise."""

_PIECE = 1 << 20


def by_evidence(obligation: Obligation, canonical: Parts, evidence: Input) -> Verdict:
    """Raises `ProofError`, with the line, unless the evidence refutes the miter."""
    skolem = require_structure(obligation)
    if not _is_same(canonical, Miter(obligation, skolem)):
        raise ProofError(f"{evidence.name}: its miter is not that of this formula and this circuit")
    checker = LratChecker(*canonical)
    with translated(evidence):
        for start in range(0, len(evidence.data), _PIECE):
            progress("checking the evidence", start, len(evidence.data))
            checker.read(evidence.data[start : start + _PIECE])
        checker.finish()
    return Verdict(SEAL, obligation, report_on(obligation, "evidence", skolem))


def _is_same(canonical: Parts, miter: Miter) -> bool:
    """Whether the two fall together once equal gates do. Each lost play then satisfies the canonical one."""
    inputs, gates, lost, premise = canonical
    if inputs != len(miter.unbound):
        return False
    images = copied(miter.aig, gates, miter.unbound, [lost, TRUE if premise is None else premise])
    return images == [miter.lost, miter.premise]


def copied(aig: Aig, gates: bytes, inputs: Sequence[int], roots: Iterable[int]) -> list[int]:
    """As `Aig.graft`, but a gate may read later ones. A cycle anywhere raises `CycleError`."""
    operands = memoryview(gates).cast("I")
    pairs = dict(enumerate(zip(operands[::2], operands[1::2], strict=True), 1 + len(inputs)))
    order: Iterable[int] = pairs
    if any(node_of(max(pair)) >= gate for gate, pair in pairs.items()):
        reads = {gate: list(map(node_of, pair)) for gate, pair in pairs.items()}
        order = filter(pairs.__contains__, TopologicalSorter(reads).static_order())
    images = dict(enumerate([FALSE, *inputs]))

    def image(literal: int) -> int:
        return signed_like(images[node_of(literal)], literal)

    for gate in order:
        left, right = pairs[gate]
        images[gate] = aig.conjoin(image(left), image(right))
    return list(map(image, roots))
