"""A trace, trimmed to its proof. The core reads the steps, and each of its walks checks them all."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import NamedTuple, TypeVar

from resqu._core import _native
from resqu.circuit.circuit import Circuit
from resqu.formula.formula import Formula, clauses_of
from resqu.formula.prefix import Prefix
from resqu.proof.remedies import NO_EMPTY_STEP, QRP_REMEDIES, QUTE_REMEDIES
from resqu.proof.summary import ProofSummary
from resqu.sat.solver import Sat
from resqu.system.errors import InputError, ProofError
from resqu.system.faults import translated
from resqu.system.input import Input

T = TypeVar("T")
Job = Callable[[_native.Core, _native.Rules], T]

ASCII, BINARY, QUTE = 0, 1, 2
_COUNTS = ("leaves", "resolutions", "reductions", "merges", "width", "proof_depth")


class Outline(NamedTuple):
    """What a trace says around its steps, which lie from `begin` to `end`."""

    source: Input
    dialect: int
    begin: int
    end: int
    prefix: Prefix
    answer: bool | None
    """None for Qute, whose last empty step tells it."""
    sizes: tuple[int, int] = (0, 0)
    """The header's counts of variables and clauses, which bound nothing."""

    def faults(self) -> AbstractContextManager[None]:
        """Turns the core's faults in the trace into errors with their place and remedy."""
        remedies = QUTE_REMEDIES if self.dialect == QUTE else QRP_REMEDIES
        return translated(self.source, binary=self.dialect == BINARY, remedies=remedies)


class Trace:
    def __init__(self, outline: Outline, formula: Formula | None, core: _native.Core | None = None) -> None:
        """Checks of the leaves and the prefix use `formula`. The `core` spares trimming the trace again."""
        self.outline = outline
        self.formula = formula = formula and formula.encoding
        self.core = core or _trimmed(outline)
        self.name = outline.source.name
        self.answer = self.core.marked_as_cubes if outline.answer is None else outline.answer
        self.summary: ProofSummary | None = None
        """Once the steps are checked."""
        self._prefix = formula.prefix if formula else outline.prefix
        self._may_have_free_variables = formula is None and outline.dialect != QUTE
        self._has_reduced_cubes = False
        self._known_rules: dict[tuple[bool, bool], _native.Rules] = {}

    @property
    def prefix(self) -> Prefix:
        if self._may_have_free_variables:
            self._find_free_variables()
        return self._prefix

    def check(self) -> ProofSummary:
        return self.summary or self.summarise(self.walk(_native.Core.check))

    def extract(self, *, shallow: bool) -> Circuit:
        """The native engine: the winner's functions, from a walk that checks each step."""
        counts, gates, roots = self.walk(lambda core, rules: core.extract(rules, shallow))
        self.summarise(counts)
        own, other = self.prefix.sides(self.answer)
        top = self.formula.max_variable if self.formula else 0
        return Circuit(other, gates, dict(zip(own, roots, strict=True)), self.answer, top=top)

    def summarise(self, counts: tuple[int, ...]) -> ProofSummary:
        self.summary = ProofSummary(
            answer=self.answer,
            leaves_checked=self.formula is not None,
            steps=self.core.steps,
            traced_steps=self.core.traced_steps,
            **dict(zip(_COUNTS, counts, strict=True)),
        )
        return self.summary

    def write_steps(self, write: Callable[[bytes], object]) -> None:
        """As the lines of ASCII QRP."""
        with self.outline.faults():
            self.core.write(self._rules(checking=self._has_reduced_cubes), write)

    def walk(self, job: Job[T]) -> T:
        """Runs one of the core's jobs, and holds the trace's prefix against the formula's."""
        difference = self.formula and _prefix_difference(self.outline.prefix, self.formula)
        mismatch = f"The prefixes differ, so this is a proof of another formula: {difference}."
        try:
            result = self.run(job)
        except ProofError as error:
            if not difference:
                raise
            raise ProofError(f"{error.problem}. {mismatch}", error.step) from None
        if difference:
            raise ProofError(f"{self.name}: no step counts. {mismatch}")
        return result

    def run(self, job: Job[T]) -> T:
        """Free variables and reduced initial cubes are rare, so they cost time only once one turns up."""
        with self.outline.faults():
            try:
                result = job(self.core, self._rules())
            except _native.Fault as fault:
                if fault.args[-1] == "unknown-variable" and self._may_have_free_variables:
                    self._find_free_variables()
                elif fault.args[-1] == "bad-cube" and not self._has_reduced_cubes:
                    self._has_reduced_cubes = True
                else:
                    raise
                result = job(self.core, self._rules())
        self._may_have_free_variables = False
        return result

    def _rules(self, *, checking: bool = True) -> _native.Rules:
        """Extraction and validation walk by the same rules."""
        if (key := (checking, self._has_reduced_cubes)) not in self._known_rules:
            clauses = clauses_of(self.formula).packed if self.formula and checking else None
            solver = _model_of if self._has_reduced_cubes else None
            self._known_rules[key] = _native.Rules(self._prefix.blocks, self.answer, clauses, solver)
        return self._known_rules[key]

    def _find_free_variables(self) -> None:
        with self.outline.faults():
            self._prefix = self._prefix.with_free(self.core.variables())
        self._may_have_free_variables = False
        self._known_rules.clear()


def _trimmed(outline: Outline) -> _native.Core:
    name, data = outline.source.name, outline.source.data
    with outline.faults():
        mapped = not isinstance(data, bytes)
        core = _native.Core(data, outline.begin, outline.end, outline.dialect, mapped, *_tuning())
        if not outline.answer:
            core.require_printed()
    if core.steps:
        return core
    if outline.dialect == QUTE:
        raise InputError(f"{name}: the trace ends without an empty step. The solver was stopped midway.")
    raise ProofError(f"{name}: the trace has a result, but no empty step that proves it. {NO_EMPTY_STEP}")


def _tuning() -> tuple[bool, int]:
    """Switches for tests and benchmarks: two threads, and the bytes in a chunk."""
    chunk = os.environ.get("RESQU_CHUNK", "")
    chunk_bytes = int(chunk[:10]) if chunk.isascii() and chunk.isdigit() else 0
    return os.environ.get("RESQU_THREADS") != "1", chunk_bytes


def _model_of(literals: list[int]) -> list[int]:
    """Completes a reduced initial cube: a model of these clauses, each closed by 0, or else nothing."""
    variables = sorted(set(map(abs, literals)))  # 0 comes first, so the others are numbered from 1
    numbers = {sign * variable: sign * n for n, variable in enumerate(variables) for sign in (1, -1)}
    solver, clause = Sat(), list[int]()
    for literal in literals:
        if literal:
            clause.append(numbers[literal])
        else:
            solver.add(clause)
            clause = []
    model = solver.model() if solver.solve() else []
    return [variables[n] if n > 0 else -variables[-n] for n in model]


def _prefix_difference(traced: Prefix, formula: Formula) -> str | None:
    """How the two differ on the variables of the matrix. Those that `traced` lacks count as free."""
    if traced == formula.prefix:
        return None
    used = clauses_of(formula).variables()
    ours, theirs = (
        Prefix((quantifier, filter(used.__contains__, block)) for quantifier, block in prefix.blocks)
        for prefix in (traced.with_free(used), formula.prefix)
    )
    for variable in theirs.variables:
        if ours.is_existential(variable) != theirs.is_existential(variable):
            kind = "existential" if ours.is_existential(variable) else "universal"
            here = kind if variable in traced else "not quantified"
            there = "existential" if theirs.is_existential(variable) else "universal"
            return f"variable {variable} is {here} in the trace, and {there} in {formula.name}"
    for variable in theirs.variables:
        if ours.level(variable) != theirs.level(variable):
            return f"variable {variable} is in another block in the trace than in {formula.name}"
    return None
