"""Whether a certificate wins its formula: first its structure, then its miter."""

from __future__ import annotations

from resqu._certificates import read_certificate
from resqu._errors import CertificateError, InputError
from resqu._progress import announce
from resqu._verdict import Validation
from resqu.bdd._fit import player_of, require_fit
from resqu.circuit._circuit import Circuit
from resqu.formula._formula import Formula
from resqu.formula._qdimacs import read_formula
from resqu.proof._proof import Proof
from resqu.system._input import open_input
from resqu.system._output import Outputs, check_outputs
from resqu.validation._guided import refute
from resqu.validation._miter import Miter
from resqu.validation._search import SAT_SOLVERS, beating_play

TYPE_CHECKING = False
if TYPE_CHECKING:
    from resqu._certificates import Certificate
    from resqu.system._input import Input, Path


def validate(
    formula: Path | Formula,
    certificate: Path | Certificate,
    *,
    proof: Path | Proof | None = None,
    sat: str | None = None,
    cnf: Path | None = None,
    lrat: Path | None = None,
) -> Validation:
    """Tells whether a certificate wins. One that does not is a verdict, not an error.

    With the `proof` that a circuit was extracted from, this takes time linear in that proof. Otherwise,
    or if `sat` names a solver (``"minisat"``, ``"glucose"`` or ``"cadical"``), it is SAT search.
    `cnf` gets the miter as DIMACS, and `lrat` its refutation along the proof.
    """
    check_sat(sat)
    if lrat is not None and (proof is None or sat is not None):
        raise InputError("an LRAT refutation is derived from the trace: give the proof, and no SAT solver")
    check_outputs([cnf, lrat], [formula, certificate, proof])
    formula = read_formula(formula)
    strategy = read_certificate(certificate, formula)
    if not isinstance(strategy, Circuit):
        from resqu.bdd._check import check_bdd

        if cnf is not None or lrat is not None:
            raise InputError("only a circuit has a miter; convert the BDD certificate to AIGER first")
        unused = () if proof is None and sat is None else ("a BDD certificate is checked on its own BDDs",)
        verdict = check_bdd(formula, strategy)
        return verdict._with(notes=(*verdict.notes, *unused))
    trace = proof if proof is None or isinstance(proof, Proof) else open_input(proof)
    if strategy.skolem is not None or any(v in formula.prefix for v in (*strategy.inputs, *strategy.outputs)):
        return _validate_circuit(
            formula, strategy, player_of(strategy, formula.prefix), trace, sat, cnf, lrat
        )
    # A circuit without ports claims that one player wins by any play, and does not say which.
    as_skolem = _validate_circuit(formula, strategy, True, trace, sat, cnf, lrat)
    return as_skolem or _validate_circuit(formula, strategy, False, trace, sat, cnf, lrat)


def check_sat(sat: str | None) -> None:
    if sat is not None and sat not in SAT_SOLVERS:
        raise InputError(f"the SAT solver is one of {', '.join(SAT_SOLVERS)}, not {sat!r}")


def _validate_circuit(
    formula: Formula,
    circuit: Circuit,
    skolem: bool,
    trace: Input | Proof | None,
    sat: str | None,
    cnf: Path | None,
    lrat: Path | None,
) -> Validation:
    verdict = Validation(valid=True, answer=skolem, method="sat", partial=circuit.partial)
    try:
        if both := set(circuit.inputs).intersection(circuit.outputs):
            raise CertificateError(f"variable {min(both)} is both an input and an output")
        if circuit.skolem is not None or circuit.outputs:
            require_fit(circuit, formula.prefix)
    except CertificateError as error:
        return verdict._with(valid=False, method="structure", reason=str(error))
    if trace is not None and sat is None:
        obstacle = refute(Miter(formula, circuit, skolem), trace, cnf, lrat)
        if obstacle is None:
            return verdict._with(method="proof")
        unwritten = "" if lrat is None else ", and no LRAT refutation is written"
        verdict = verdict._with(notes=(f"{obstacle}; falling back on SAT search{unwritten}",))
        announce(verdict.notes[0])
    miter = Miter(formula, circuit, skolem)
    if cnf is not None:
        with Outputs() as outputs:  # before the search, which may never end
            miter.write(outputs.open(cnf))
    values = beating_play(miter, sat or "minisat")
    return verdict if values is None else _beaten(verdict, formula, circuit, values)


def _beaten(verdict: Validation, formula: Formula, circuit: Circuit, values: dict[int, bool]) -> Validation:
    own, other = formula.prefix._sides(bool(verdict.answer))
    clause = formula.falsified_clause(values)
    reason = "the opponent has a play that satisfies the matrix"
    if clause is not None:
        literals = " ".join(map(str, (*formula.clauses[clause], 0)))
        reason = f"the opponent has a play that falsifies clause {clause + 1} ({literals})"
    concerned = set(own if clause is None else map(abs, formula.clauses[clause]))
    if omitted := [v for v in own if v in concerned and v not in circuit._roots]:
        shown = " ".join(str(v if values[v] else -v) for v in omitted[:10]) + " ..." * (len(omitted) > 10)
        reason += f", when the variables without a function are {shown}"
    play = tuple(v if values[v] else -v for v in other)
    return verdict._with(valid=False, reason=reason, play=play, clause=clause)
