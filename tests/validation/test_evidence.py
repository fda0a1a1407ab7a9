"""The DRAT refutations, replayed by unit propagation."""

import random

import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22
from support.tools import CASES

import resqu
from resqu.circuit.builder import CircuitBuilder
from resqu.solvers.circuit import cofactors


def propagates_to_conflict(clauses, true):
    while True:
        open_ = [{x for x in clause if -x not in true} for clause in clauses if true.isdisjoint(clause)]
        if not all(open_):
            return True
        units = {x for clause in open_ if len(clause) == 1 for x in clause}
        if not units or any(-x in units for x in units):
            return bool(units)
        true |= units


def refutes(drat, cnf):
    clauses = CNF(from_file=str(cnf)).clauses
    for line in drat.read_text().splitlines():
        if not line.startswith("d"):
            lemma = list(map(int, line.split()))[:-1]
            if not propagates_to_conflict(clauses, {-x for x in lemma}):
                return False
            clauses.append(lemma)
    return [] in clauses


def random_specification(rng):
    clauses = [
        [v * rng.choice((1, -1)) for v in rng.sample(range(1, 9), 4)] for _ in range(rng.randint(1, 30))
    ]
    return resqu.Formula([("a", range(1, 5)), ("e", range(5, 9))], clauses)


@pytest.mark.parametrize("where_possible", [False, True])
def test_the_refutation_checks(tmp_path, where_possible):
    rng, cnf, drat, lengths = random.Random(4), tmp_path / "m.cnf", tmp_path / "m.drat", []
    for _ in range(25):
        formula = random_specification(rng)
        if where_possible:
            circuit = cofactors.synthesize(formula, None).certificate
        else:
            circuit = resqu.solve(formula, solver="abstraction", simplify=False).certificate
        assert resqu.validate(formula, circuit, cnf=cnf, drat=drat, where_possible=where_possible)
        assert refutes(drat, cnf)
        lengths.append(len(drat.read_text().splitlines()))
    assert max(lengths) > 5


def test_the_miter_where_possible_has_a_model_just_if_the_functions_fail(tmp_path):
    rng, verdicts, drat = random.Random(5), set(), tmp_path / "m.drat"
    for _ in range(200):
        formula, builder = random_specification(rng), CircuitBuilder(range(1, 5))
        circuit = builder.finish({v: rng.randrange(10) for v in range(5, 9)}, True)
        drat.unlink(missing_ok=True)
        valid = resqu.validate(formula, circuit, cnf=tmp_path / "m.cnf", drat=drat, where_possible=True).valid
        with Minisat22(CNF(from_file=str(tmp_path / "m.cnf")).clauses) as solver:
            assert solver.solve() != valid
        assert drat.exists() == valid
        verdicts.add(valid)
    assert verdicts == {False, True}


def test_a_refutation_needs_its_miter(tmp_path):
    formula = CASES / "partial-spec.qdimacs"
    with pytest.raises(resqu.InputError, match="miter"):
        resqu.validate(formula, resqu.solve(formula).certificate, drat=tmp_path / "m.drat")
