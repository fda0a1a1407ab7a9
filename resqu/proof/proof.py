"""A proof: the empty step of a trace, with its ancestors."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from typing import Any

from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.proof.step import Step, outline_of
from resqu.proof.trace import Trace


class Proof:
    """A Q-resolution proof, long-distance or not. Reading one checks no step; `check` and `extract` do.

    `answer` is True for a proof of cubes, which shows the formula true, and False for one of clauses.
    The steps stay in the trace's file, which must not change while the proof is in use.
    """

    def __init__(self, trace: Trace) -> None:
        """Private. Proofs come from `read_proof`, `from_steps` and `from_networkx`."""
        self.answer = trace.answer
        self._trace = trace

    @property
    def prefix(self) -> Prefix:
        """The formula's prefix. Without a formula it is the trace's, with the proof's free variables."""
        return self._trace.prefix

    def steps(self) -> Iterator[Step]:
        """The steps, each after its antecedents.

        Qute's chains come link by link, under new ids. So do all steps, once a check against the formula
        has had to complete a reduced initial cube.
        """
        lines = io.BytesIO()
        self._trace.write_steps(lines.write)
        lines.seek(0)
        for line in lines:
            numbers = list(map(int, line.split()))
            zero = numbers.index(0)
            yield Step(numbers[0], tuple(numbers[1:zero]), tuple(numbers[zero + 1 : -1]))

    @staticmethod
    def from_steps(
        prefix: Prefix, answer: bool, steps: Iterable[tuple[int, Iterable[int], Iterable[int]]]
    ) -> Proof:
        """The proof of the last empty step. If the ids do not rise, the steps are numbered anew."""
        return Proof(Trace(outline_of(prefix, answer, steps), None))

    def to_networkx(self) -> Any:
        """The DAG as a `networkx.DiGraph`: ids with `literals` and `antecedents`, edges towards the root."""
        from resqu.proof.graph import graph_of

        return graph_of(self.prefix, self.answer, self.steps())

    @staticmethod
    def from_networkx(graph: Any) -> Proof:
        """The inverse of `to_networkx`. The graph needs the attributes `prefix` and `answer`."""
        from resqu.proof.graph import steps_of

        return Proof.from_steps(*steps_of(graph))

    def __len__(self) -> int:
        return self._trace.core.steps

    def __repr__(self) -> str:
        return f"<Proof: {len(self)} {'cubes' if self.answer else 'clauses'}>"


def trace_of(proof: Proof) -> Trace:
    return proof._trace


def against(proof: Proof, formula: Formula | None) -> Proof:
    """The same steps, to be checked against `formula` if one is given."""
    trace = proof._trace
    same = formula is None or formula is trace.formula
    return proof if same else Proof(Trace(trace.outline, formula, trace.core))
