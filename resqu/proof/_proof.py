"""A proof: the empty step of a trace, with its ancestors."""

from __future__ import annotations

import io

from resqu._core import _native
from resqu._core._faults import translated
from resqu._errors import ProofError
from resqu.formula._formula import Formula
from resqu.formula._prefix import Prefix
from resqu.proof._outline import BINARY, QUTE, Outline
from resqu.proof._prefixes import prefix_difference
from resqu.proof._remedies import QRP_REMEDIES, QUTE_REMEDIES
from resqu.proof._summary import ProofSummary

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any, TypeVar

    from resqu.proof._step import Step

    T = TypeVar("T")


def faults_in(outline: Outline) -> translated:
    """A `with` block that turns the core's faults in a trace into errors with their place and remedy."""
    remedies = QUTE_REMEDIES if outline.dialect == QUTE else QRP_REMEDIES
    return translated(outline.source, binary=outline.dialect == BINARY, remedies=remedies)


class Proof:
    """A Q-resolution proof, long-distance or not. Reading one checks no step; `check` and `extract` do.

    `answer` is True for a proof of cubes, which shows the formula true, and False for one of clauses.
    The steps stay in the trace's file, which must not change while the proof is in use.
    """

    def __init__(self, outline: Outline, core: _native.Core, formula: Formula | None) -> None:
        """Private. Proofs come from `read_proof`, `from_steps` and `from_networkx`."""
        self.answer = core.marked_as_cubes if outline.answer is None else outline.answer
        self._outline = outline
        self._core = core
        self._formula = formula
        self._name = outline.source.name
        self._prefix = formula.prefix if formula else outline.prefix
        self._may_have_free_variables = formula is None and outline.dialect != QUTE
        self._has_reduced_cubes = False
        self._summary: ProofSummary | None = None  # once the steps are checked

    @property
    def prefix(self) -> Prefix:
        """The formula's prefix. Without a formula it is the trace's, with the proof's free variables."""
        if self._may_have_free_variables:
            self._find_free_variables()
        return self._prefix

    def steps(self) -> Iterator[Step]:
        """The steps, each after its antecedents.

        Qute's chains come link by link, under new ids. So do all steps, once a check against the formula
        has had to complete a reduced initial cube.
        """
        from resqu.proof._step import Step

        lines = io.BytesIO()
        self._write_steps(lines.write)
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
        from resqu.proof._qrp import proof_of_steps

        return proof_of_steps(prefix, answer, steps)

    def to_networkx(self) -> Any:
        """The DAG as a `networkx.DiGraph`: ids with `literals` and `antecedents`, edges towards the root."""
        from resqu.proof._graph import to_networkx

        return to_networkx(self)

    @staticmethod
    def from_networkx(graph: Any) -> Proof:
        """The inverse of `to_networkx`. The graph needs the attributes `prefix` and `answer`."""
        from resqu.proof._graph import from_networkx

        return from_networkx(graph)

    def _write_steps(self, write: Callable[[bytes], object]) -> None:
        with faults_in(self._outline):
            self._core.write(self._game(checking=self._has_reduced_cubes), write)

    def _walk(self, job: Callable[[_native.Core, _native.Game], T]) -> T:
        """Runs one of the core's jobs, each of which checks all steps."""
        difference = self._formula and prefix_difference(self._outline.prefix, self._formula)
        try:
            with faults_in(self._outline):
                result = self._run(job)
        except ProofError as error:
            if not difference:
                raise
            raise ProofError(f"{error._problem}. {_mismatch(difference)}", error.step) from None
        if difference:
            raise ProofError(f"{self._name}: no step counts. {_mismatch(difference)}")
        return result

    def _run(self, job: Callable[[_native.Core, _native.Game], T]) -> T:
        """Free variables and reduced initial cubes are rare, so they cost time only once one turns up."""
        try:
            result = job(self._core, self._game())
        except _native.Fault as fault:
            if fault.args[-1] == "unknown-variable" and self._may_have_free_variables:
                self._find_free_variables()
            elif fault.args[-1] == "bad-cube" and not self._has_reduced_cubes:
                self._has_reduced_cubes = True
            else:
                raise
            result = job(self._core, self._game())
        self._may_have_free_variables = False
        return result

    def _game(self, *, checking: bool = True) -> _native.Game:
        clauses = self._formula.clauses if self._formula and checking else None
        return _native.Game(
            self._prefix.blocks, self.answer, clauses, _model if self._has_reduced_cubes else None
        )

    def _find_free_variables(self) -> None:
        with faults_in(self._outline):
            self._prefix = self._prefix._with_free(self._core.variables())
        self._may_have_free_variables = False

    def _summarise(self, counts: tuple[int, int, int, int]) -> ProofSummary:
        core = self._core
        self._summary = ProofSummary(
            self.answer, self._formula is not None, core.steps, core.traced_steps, counts
        )
        return self._summary

    def __len__(self) -> int:
        return self._core.steps

    def __repr__(self) -> str:
        return f"<Proof: {len(self)} {'cubes' if self.answer else 'clauses'}>"


def _mismatch(difference: str) -> str:
    return f"The prefixes differ, so this is a proof of another formula: {difference}."


def _model(literals: list[int]) -> list[int]:
    from resqu.proof._completion import model_of

    return model_of(literals)
