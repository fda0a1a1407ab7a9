"""Refutes a miter along a proof. The proof is only a hint: the verdict is the core's RUP checker's."""

from collections.abc import Callable
from functools import partial

from resqu._core._native import Core, Game
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import FALSE, Circuit
from resqu.formula.formula import Formula
from resqu.proof.proof import Proof, against, trace_of
from resqu.proof.trace import Trace
from resqu.system.errors import ProofError
from resqu.system.input import Path
from resqu.system.ledger import during
from resqu.system.output import Outputs
from resqu.validation.miter import Miter

_OTHER_CIRCUIT = "the circuit is not the one that this trace gives; it may be optimised, or another tool's"
_OBSTACLES = (None, _OTHER_CIRCUIT, "the checker refused a lemma that the trace suggests")


def refute(
    formula: Formula,
    circuit: Circuit,
    skolem: bool,
    proof: Callable[[], Proof],
    cnf: Path | None,
    lrat: Path | None,
) -> str | None:
    """None if the miter is refuted; only then are `cnf` and `lrat` written. Else what stood in the way."""
    try:
        trace = trace_of(against(proof(), encoding := formula.encoding))
        if trace.answer != skolem:
            return "the trace is a proof for the other player"
        if formula.has_gates:
            circuit = _with_witnesses(formula, circuit, trace)
        miter = Miter(encoding, circuit, skolem)
        with during("validating along the proof"), Outputs() as outputs:
            file = None if lrat is None else outputs.open(lrat)
            write = None if file is None else file.write
            obstacle = _attempt(miter, trace, write)
            if obstacle == _OTHER_CIRCUIT and (traced := _as_traced(trace, encoding)) != encoding:
                obstacle = _attempt(miter, Trace(trace.outline, traced, trace.core), write)
            if obstacle and file is not None:
                outputs.discard(file)
            if not obstacle and cnf is not None:
                miter.write(outputs.open(cnf))
        return obstacle
    except ProofError as error:
        return f"the trace is no proof of this formula ({error.problem})"


def _with_witnesses(formula: Formula, circuit: Circuit, trace: Trace) -> Circuit:
    """The circuit's functions for the formula's variables, and the trace's for the encoding's helpers.

    The latter are not trusted: whatever values satisfy the encoding show that the matrix holds. Against
    Herbrand functions, the helpers are the opponent's and stay free.
    """
    own, other = formula.encoding.prefix.sides(trace.answer)
    builder = CircuitBuilder(other)
    roots = {variable: root for variable, root in circuit.roots.items() if variable in formula.prefix}
    inputs = dict.fromkeys(circuit.inputs, FALSE) | builder.inputs  # these functions read no others
    functions = dict(zip(roots, builder.graft(circuit, inputs, list(roots.values())), strict=True))
    if trace.answer:
        for shallow in (False, True):
            _, gates, roots_in_trace = trace.run(partial(_extract, shallow=shallow))
            literals = builder.aig.graft(gates, list(builder.inputs.values()), roots_in_trace)
            witnesses = dict(zip(own, literals, strict=True))
            if functions.items() <= witnesses.items():
                break
        functions |= {v: literal for v, literal in witnesses.items() if v not in formula.prefix}
    return builder.finish(functions, trace.answer)


def _extract(core: Core, game: Game, *, shallow: bool) -> tuple[object, bytes, list[int]]:
    return core.extract(game, shallow)


def _attempt(miter: Miter, trace: Trace, write: Callable[[bytes], object] | None) -> str | None:
    return _OBSTACLES[trace.run(lambda core, game: miter.cnf.refute(core, game, write))]


def _as_traced(trace: Trace, formula: Formula) -> Formula:
    """The formula under the trace's prefix, whose order shapes a circuit extracted without the formula."""
    blocks = trace.outline.prefix.blocks
    return Formula(
        ((kind, [v for v in block if v in formula.prefix]) for kind, block in blocks), formula.clauses
    )
