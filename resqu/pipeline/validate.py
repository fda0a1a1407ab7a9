"""From a formula and anyone's certificate to the verdict."""

from resqu.formula.formula import Formula
from resqu.pipeline.formulas import read_formula
from resqu.pipeline.obtain import stored_strategy
from resqu.proof.proof import Proof
from resqu.sat.solver import check_sat
from resqu.strategy.strategy import Certificate
from resqu.strategy.verdict import Validation
from resqu.system.errors import InputError
from resqu.system.input import Path
from resqu.system.output import check_outputs
from resqu.system.record import replaced
from resqu.validation.bdd import validate_bdd
from resqu.validation.evidence import write_drat
from resqu.validation.miter import where_possible_game
from resqu.validation.validate import validate_circuit, validate_where_possible


def validate(
    formula: Path | Formula,
    certificate: Path | Certificate,
    *,
    proof: Path | Proof | None = None,
    sat: str | None = None,
    cnf: Path | None = None,
    lrat: Path | None = None,
    drat: Path | None = None,
    where_possible: bool = False,
) -> Validation:
    """Tells whether a certificate wins. One that does not is a verdict, not an error.

    With the `proof` that a circuit was extracted from, this takes time linear in that proof. Otherwise,
    or if `sat` names a solver (``"minisat"``, ``"glucose"`` or ``"cadical"``), it is SAT search.
    `cnf` gets the miter as DIMACS, `lrat` its refutation along the proof, and `drat` one by search.
    With `where_possible`, Skolem functions need to win only on the inputs for which any outputs do.
    """
    check_sat(sat)
    if proof is not None and (where_possible or drat is not None):
        raise InputError("validation where possible and DRAT refutations come from SAT search: give no proof")
    if drat is not None and cnf is None:
        raise InputError("a DRAT refutation is of no use without its miter: ask for the CNF too")
    if lrat is not None and (proof is None or sat is not None):
        raise InputError("an LRAT refutation is derived from the trace: give the proof, and no SAT solver")
    check_outputs([cnf, lrat, drat], [formula, certificate, proof])
    formula = read_formula(formula)
    strategy = stored_strategy(certificate, formula, proof)
    if where_possible or strategy.form == "circuit":
        circuit = strategy.circuit
        if where_possible:
            verdict = validate_where_possible(formula, circuit, sat, cnf)
        else:
            verdict = validate_circuit(formula, circuit, strategy.proof, sat, cnf, lrat)
        if verdict and drat is not None:
            game = where_possible_game(formula, circuit) if where_possible else formula
            write_drat(game, circuit, where_possible or bool(verdict.answer), drat)
        return verdict
    if cnf is not None or lrat is not None:
        raise InputError("only a circuit has a miter; convert the BDD certificate to AIGER first")
    unused = () if proof is None and sat is None else ("a BDD certificate is checked on its own BDDs",)
    return replaced(validate_bdd(formula, strategy.bdd), notes=unused)
