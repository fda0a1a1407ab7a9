"""The two engines against each other and against brute force, on generated proofs and on DepQBF's."""

import random
from dataclasses import replace

import pytest
from support import brute, strategies
from support.lq_proofs import formula_of, random_proof
from support.tools import CASES
from support.traces import LONG_DISTANCE, PLAIN, QPUP, Trace, depqbf_trace

from resqu.extraction.bdds import rfao_arrays
from resqu.extraction.reference.walk import walk
from resqu.formats.readers import read_formula
from resqu.formula.families import generate
from resqu.pipeline.extract import extract
from resqu.pipeline.proofs import read_proof
from resqu.proof.proof import Proof

SHAPES = {
    "tiny": (60, {"variables": 5, "leaves": 8}),
    "small": (40, {"variables": 11, "leaves": 40}),
    "sparse": (10, {"variables": 11, "leaves": 30, "sparse": True}),
    "over 64 variables": (3, {"variables": 70, "leaves": 60}),
    "over 128 variables": (2, {"variables": 300, "leaves": 60}),
}


def generated(shape, cubes):
    count, options = SHAPES[shape]
    for seed in range(count):
        rng = random.Random(seed)
        trace = random_proof(rng, cubes=cubes, **options)
        yield seed, trace, formula_of(trace, rng)


def agreeing_strategies(proof, formula):
    """The circuits of both engines and the shallow one, once they are seen to follow the same arrays."""
    rfao = rfao_arrays(proof)
    assert (rfao.prefix, rfao.skolem) == (proof.prefix, proof.answer)
    anywhere = strategies.plays(proof.prefix.variables)
    assert strategies.native_decisions(rfao, anywhere) == strategies.reference_decisions(proof, anywhere)
    circuits = [extract(proof, formula, **how) for how in ({}, {"shallow": True}, {"engine": "reference"})]
    for circuit in circuits:
        assert circuit.skolem == proof.answer
        assert strategies.wins_formula(circuit, formula)
        tables = strategies.game(circuit)
        assert strategies.follows(strategies.native_decisions(rfao, tables), tables)
    return circuits


@pytest.mark.parametrize("cubes", [False, True], ids=["clauses", "cubes"])
@pytest.mark.parametrize("shape", SHAPES)
def test_generated_proofs(shape, cubes, tmp_path):
    path = tmp_path / "generated.qrp"
    for seed, trace, formula in generated(shape, cubes):
        path.write_bytes(trace.ascii())
        for circuit in agreeing_strategies(read_proof(path, formula), formula):
            assert strategies.beats_leaves(circuit, trace.leaves()), seed
            assert shape != "tiny" or brute.wins(formula, circuit), seed


@pytest.mark.parametrize("cubes", [False, True], ids=["clauses", "cubes"])
def test_generated_proofs_are_as_awkward_as_intended(cubes):
    seen = set()
    for _, trace, _ in generated("small", cubes):
        vertices, _ = walk(Proof.from_steps(trace.prefix, trace.answer, trace.steps))
        merges = [merge for vertex in vertices for merge in vertex.merges]
        features = {
            "unused step": len(vertices) < len(trace.steps),
            "nested phase": any(not isinstance(merge.if_true, bool) for merge in merges),
            "partial reduction": any(v.reduced.keys() & map(abs, v.literals) for v in vertices),
            "copy": any(len(v.antecedents) == 1 and not v.reduced for v in vertices),
            "merge reduced at once": any(m.variable in v.reduced for v in vertices for m in v.merges),
        }
        seen.update(name for name, present in features.items() if present)
    assert seen == set(features)


@pytest.mark.parametrize("mode", [PLAIN, LONG_DISTANCE, QPUP], ids=["plain", "long-distance", "qpup"])
def test_depqbf_proofs_of_random_formulas(mode, tmp_path):
    path, answers = tmp_path / "random.qrp", set()
    for seed in range(30):
        rng = random.Random(seed)
        formula = brute.random_formula(rng, variables=10, clauses=rng.randint(6, 30), width=6)
        path.write_bytes(depqbf_trace(formula.to_qdimacs().encode(), mode))
        proof = read_proof(path, formula)
        assert proof.answer == brute.truth(formula), seed
        agreeing_strategies(proof, formula)
        answers.add(proof.answer)
    assert answers == {False, True}


@pytest.mark.parametrize("mode", [PLAIN, LONG_DISTANCE], ids=["plain", "long-distance"])
@pytest.mark.parametrize(("family", "size"), [("kbkf", 5), ("parity", 6), ("equality", 5), ("qshifter", 2)])
def test_depqbf_proofs_of_the_families(family, size, mode, tmp_path):
    formula, path = generate(family, size), tmp_path / "family.qrp"
    path.write_bytes(depqbf_trace(formula.to_qdimacs().encode(), mode))
    assert agreeing_strategies(read_proof(path, formula), formula)[0].skolem == (family == "qshifter")


@pytest.mark.parametrize("t", [10, 30, 100])
def test_long_distance_kbkf_has_at_most_t_gates_and_depth_2(t, tmp_path):
    formula, path = generate("kbkf", t), tmp_path / "kbkf.qrp"
    path.write_bytes(depqbf_trace(formula.to_qdimacs().encode()))
    circuit = extract(path, formula)
    assert circuit.gates <= t
    assert circuit.depth <= 2
    assert strategies.wins_formula(circuit, formula)


def test_shallow_circuits_have_logarithmic_depth(tmp_path):
    formula, path = generate("kbkf", 9), tmp_path / "kbkf.qrp"
    path.write_bytes(depqbf_trace(formula.to_qdimacs().encode(), PLAIN))
    chained, shallow = extract(path), extract(path, shallow=True)
    assert shallow.depth < 200 < chained.depth
    assert strategies.wins_formula(shallow, formula)


def without_initial_cubes(trace):
    """The reduct of each initial cube stands in its place, as in traces that print only the reduct."""
    leaves = {step for step, _, antecedents in trace.steps if not antecedents}
    steps = [
        (step, literals, () if len(antecedents) == 1 and antecedents[0] in leaves else antecedents)
        for step, literals, antecedents in trace.steps
    ]
    return replace(trace, steps=steps)


@pytest.mark.parametrize("name", ["manual", "cube-merge-1", "cube-merge-2", "cube-merge-3"])
def test_reduced_initial_cubes_are_completed_from_the_formula(name, tmp_path):
    formula, path = read_formula(CASES / f"{name}.qdimacs"), tmp_path / "reduced.qrp"
    path.write_bytes(without_initial_cubes(Trace.parse((CASES / f"{name}.qrp").read_bytes())).ascii())
    agreeing_strategies(read_proof(path, formula), formula)


@pytest.mark.parametrize("dialect", ["qrp", "bqrp"])
def test_depqbf_proofs_of_degenerate_formulas(dialect, tmp_path):
    """Free variables, tautologies, repeated literals, empty clauses, and no clauses at all."""
    formula_path, path = tmp_path / "odd.qdimacs", tmp_path / "odd.qrp"
    for seed in range(30):
        rng = random.Random(seed)
        blocks = [f"{rng.choice('ea')} {v} 0" for v in rng.sample(range(1, 5), rng.choice((0, 2, 4, 4)))]
        widths = rng.choices(range(5), weights=(1, 5, 10, 10, 5), k=rng.randint(0, 6))
        literals = [f"{sign * v} " for v in range(1, 5) for sign in (1, -1)]
        clauses = ["".join(rng.choices(literals, k=width)) + "0" for width in widths]
        formula_path.write_text("\n".join([f"p cnf 4 {len(clauses)}", *blocks, *clauses, ""]))
        path.write_bytes(depqbf_trace(formula_path.read_bytes(), dialect=dialect))
        formula = read_formula(formula_path)
        for circuit in agreeing_strategies(read_proof(path, formula), formula):
            assert brute.wins(formula, circuit), seed
