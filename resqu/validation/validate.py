"""Whether a certificate wins its formula: first its structure, then its miter."""

from collections.abc import Callable, Iterable

from resqu.circuit.circuit import Circuit
from resqu.circuit.player import player_of
from resqu.formula.formula import Formula
from resqu.proof.proof import Proof
from resqu.strategy.lemmas import Lemmas
from resqu.strategy.strategy import Certificate
from resqu.strategy.verdict import Validation
from resqu.system.errors import CertificateError, InputError
from resqu.system.input import Path
from resqu.system.output import Outputs
from resqu.system.progress import announce
from resqu.system.record import replaced
from resqu.validation.dependencies import require_fit
from resqu.validation.guided import refute
from resqu.validation.miter import Miter, where_possible_game
from resqu.validation.search import Question, find_loss


def check_dependencies(formula: Formula, certificate: Certificate) -> Validation:
    """The first half of validation."""
    verdict = Validation(
        valid=True, answer=certificate.skolem, method="structure", partial=certificate.partial
    )
    try:
        require_fit(certificate, formula.prefix)
    except CertificateError as error:
        return replaced(verdict, valid=False, reason=str(error))
    return verdict


def validate_circuit(
    formula: Formula,
    circuit: Circuit,
    proof: Callable[[], Proof] | None = None,
    sat: str | None = None,
    cnf: Path | None = None,
    lrat: Path | None = None,
    lemmas: Lemmas = Lemmas(),
) -> Validation:
    """`proof` reads the proof that may guide it, unless `sat` names a solver."""
    if circuit.skolem is not None or any(v in formula.prefix for v in (*circuit.inputs, *circuit.outputs)):
        return _validate_circuit(
            formula, circuit, player_of(circuit, formula.prefix), proof, sat, cnf, lrat, lemmas
        )
    # A circuit without ports claims that one player wins by any play, and does not say which.
    as_skolem = _validate_circuit(formula, circuit, True, proof, sat, cnf, lrat, lemmas)
    return as_skolem or _validate_circuit(formula, circuit, False, proof, sat, cnf, lrat, lemmas)


def require_specification(formula: Formula) -> None:
    kinds = [kind for kind, _ in formula.prefix.blocks]
    if kinds not in ([], ["a"], ["e"], ["a", "e"]):
        shape = " ".join(kinds[:6]) + " ..." * (len(kinds) > 6)
        raise InputError(
            f"a specification has universal inputs and then existential outputs, but this prefix is {shape} "
            "(free variables count as a first e); 'resqu solve' takes any prefix"
        )


def validate_where_possible(
    formula: Formula,
    circuit: Circuit,
    sat: str | None = None,
    cnf: Path | None = None,
    lemmas: Lemmas = Lemmas(),
) -> Validation:
    """Whether the functions satisfy the matrix on every input for which any outputs do."""
    require_specification(formula)
    verdict = Validation(valid=True, answer=None, method="sat", partial=circuit.partial, where_possible=True)
    try:
        _require_structure(formula, circuit)
        if not set(formula.prefix.universals).isdisjoint(circuit.outputs):
            raise CertificateError("the circuit gives the specification's inputs, not its outputs")
    except CertificateError as error:
        return replaced(verdict, valid=False, method="structure", reason=str(error))
    if cnf is not None:
        _write_miter(where_possible_game(formula, circuit), circuit, True, cnf)
    if (missed := find_loss(Question(formula, circuit, True, where_possible=True), sat, lemmas)) is None:
        return verdict
    (played, better), (outputs, inputs) = missed, formula.prefix.sides(True)
    return replaced(
        verdict,
        valid=False,
        reason="there is an input on which the functions falsify the matrix, and other outputs do not",
        play=_literals(inputs, played),
        reply=_literals(outputs, played),
        better_reply=_literals(outputs, better),
        names=formula.names,
    )


def _require_structure(formula: Formula, circuit: Circuit) -> None:
    if both := set(circuit.inputs).intersection(circuit.outputs):
        raise CertificateError(f"variable {min(both)} is both an input and an output")
    if circuit.skolem is not None or circuit.outputs:
        require_fit(circuit, formula.prefix)


def _write_miter(formula: Formula, circuit: Circuit, skolem: bool, path: Path) -> None:
    """This comes before the search, which may never end."""
    with Outputs() as outputs:
        Miter(formula, circuit, skolem).write(outputs.open(path))


def _literals(variables: Iterable[int], values: dict[int, bool]) -> tuple[int, ...]:
    return tuple(v if values[v] else -v for v in variables)


def _validate_circuit(
    formula: Formula,
    circuit: Circuit,
    skolem: bool,
    proof: Callable[[], Proof] | None,
    sat: str | None,
    cnf: Path | None,
    lrat: Path | None,
    lemmas: Lemmas,
) -> Validation:
    verdict = Validation(valid=True, answer=skolem, method="sat", partial=circuit.partial)
    try:
        _require_structure(formula, circuit)
    except CertificateError as error:
        return replaced(verdict, valid=False, method="structure", reason=str(error))
    if proof is not None and sat is None:
        obstacle = refute(formula, circuit, skolem, proof, cnf, lrat)
        if obstacle is None:
            return replaced(verdict, method="proof")
        unwritten = "" if lrat is None else ", and no LRAT refutation is written"
        verdict = replaced(verdict, notes=(f"{obstacle}; falling back on SAT search{unwritten}",))
        announce(verdict.notes[0])
    if cnf is not None:
        _write_miter(formula, circuit, skolem, cnf)
    loss = find_loss(Question(formula, circuit, skolem), sat, lemmas)
    return verdict if loss is None else _beaten(verdict, formula, circuit, loss.play)


def _beaten(verdict: Validation, formula: Formula, circuit: Circuit, values: dict[int, bool]) -> Validation:
    own, other = formula.prefix.sides(bool(verdict.answer))
    clause = None if formula.has_gates else formula.falsified_clause(values)
    reason = f"the opponent has a play that {'falsifies' if verdict.answer else 'satisfies'} the matrix"
    if clause is not None:
        literals = " ".join(map(str, (*formula.clauses[clause], 0)))
        reason = f"the opponent has a play that falsifies clause {clause + 1} ({literals})"
    concerned = set(own if clause is None else map(abs, formula.clauses[clause]))
    if omitted := [v for v in own if v in concerned and v not in circuit.roots]:
        shown = formula.names.shown().spelled(*(v if values[v] else -v for v in omitted[:10]))
        shown += " ..." * (len(omitted) > 10)
        reason += f", when the variables without a function are {shown}"
    play = _literals(other, values)
    return replaced(verdict, valid=False, reason=reason, play=play, clause=clause, names=formula.names)
