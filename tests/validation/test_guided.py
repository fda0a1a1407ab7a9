"""Proof-guided validation: it covers every proof, and its verdict is always that of SAT search."""

import random
import shutil
import subprocess
from array import array

import pytest
from pysat.solvers import Minisat22
from support import brute, lrat
from support.lq_proofs import formula_of, random_proof
from support.mutation import mutate
from support.tools import CASES, run
from support.traces import LONG_DISTANCE, PLAIN, QPUP, depqbf_trace

import resqu
from resqu.circuit.circuit import packed_gates

STEMS = ["example-2", "manual", "cube-merge-1", "cube-merge-3", "partial-reduction", "free-variable"]
DEGENERATE = ["no-clauses", "only-tautology", "empty-clause", "no-prefix"]


def generated(seed, tmp_path, dialect="ascii", **shape):
    rng = random.Random(seed)
    trace = random_proof(rng, cubes=seed % 2 == 1, eager=dialect == "qute", **shape)
    path = tmp_path / f"trace-{seed}"
    path.write_bytes(getattr(trace, dialect)())
    return formula_of(trace, rng), path, trace


def damaged(circuit, rng):
    """The circuit with one operand or output changed, or with an output left out."""
    operands, roots = array("I", packed_gates(circuit)), dict(circuit.roots)
    first = 2 * len(circuit.inputs) + 2
    if operands and rng.random() < 0.6:
        at = rng.randrange(len(operands))
        operands[at] = rng.choice([operands[at] ^ 1, rng.randrange(first + at - at % 2)])
    elif roots:
        variable = rng.choice(list(roots))
        roots[variable] = rng.choice([roots[variable] ^ 1, rng.randrange(first + len(operands))])
        if rng.random() < 0.2:
            del roots[variable]
    return resqu.Circuit(circuit.inputs, operands.tobytes(), roots, circuit.skolem)


@pytest.mark.parametrize("shallow", [False, True])
@pytest.mark.parametrize("dialect", ["ascii", "binary", "qute"])
def test_generated_proofs_give_checkable_refutations(dialect, shallow, tmp_path):
    cnf, refutation = tmp_path / "miter.cnf", tmp_path / "miter.lrat"
    for seed in range(60):
        formula, path, _ = generated(seed, tmp_path, dialect, variables=(6, 12, 70)[seed % 3], leaves=30)
        circuit = resqu.extract(path, formula, shallow=shallow)
        verdict = resqu.validate(formula, circuit, proof=path, cnf=cnf, lrat=refutation)
        assert (verdict.valid, verdict.method, verdict.notes) == (True, "proof", ()), seed
        lrat.assert_refutes(cnf.read_text(), refutation.read_text())


@pytest.mark.parametrize("mode", [PLAIN, LONG_DISTANCE, QPUP])
@pytest.mark.parametrize(("family", "size"), [("kbkf", 6), ("parity", 6), ("equality", 6), ("qshifter", 2)])
def test_depqbf_proofs(family, size, mode, tmp_path):
    formula, path = resqu.generate(family, size), tmp_path / "trace"
    path.write_bytes(depqbf_trace(formula.to_qdimacs().encode(), mode))
    for shallow in (False, True):
        verdict = resqu.validate(formula, resqu.extract(path, shallow=shallow), proof=path)
        assert (verdict.valid, verdict.method) == (True, "proof")


@pytest.mark.parametrize("layout", ["named", "indexed"])
@pytest.mark.parametrize("extension", ["aig", "aag"])
@pytest.mark.parametrize("stem", STEMS + DEGENERATE)
def test_files_in_each_layout(stem, extension, layout, tmp_path):
    formula, trace, path = CASES / f"{stem}.qdimacs", CASES / f"{stem}.qrp", tmp_path / f"c.{extension}"
    resqu.write_certificate(resqu.extract(trace), path, formula=formula, layout=layout)
    cnf, refutation = tmp_path / "miter.cnf", tmp_path / "miter.lrat"
    verdict = resqu.validate(formula, path, proof=trace, cnf=cnf, lrat=refutation)
    assert (verdict.valid, verdict.method) == (True, "proof")
    lrat.assert_refutes(cnf.read_text(), refutation.read_text())
    if outside := shutil.which("lrat-trim"):  # Debian has no package of it, so it is a bonus
        assert b"s VERIFIED" in subprocess.run([outside, cnf, refutation], capture_output=True).stdout


def test_damaged_circuits_get_the_verdict_of_search_and_of_brute_force(tmp_path):
    verdicts = set()
    for seed in range(120):
        formula, path, _ = generated(seed, tmp_path, variables=7)
        proof, rng = resqu.read_proof(path, formula), random.Random(seed)
        for _ in range(4):
            circuit = damaged(resqu.extract(proof, shallow=seed % 3 == 0), rng)
            guided, searched = (resqu.validate(formula, circuit, proof=hint) for hint in (proof, None))
            assert guided.valid == searched.valid, seed
            complete = len(circuit.outputs) + len(circuit.inputs) == len(formula.prefix.variables)
            if complete and guided.method != "structure":
                assert guided.valid == brute.wins(formula, circuit), seed
            verdicts.add((guided.valid, guided.method))
    assert verdicts == {(True, "proof"), (True, "sat"), (False, "sat"), (False, "structure")}


def test_a_damaged_trace_changes_no_verdict(tmp_path):
    """Not even for the circuit that it gives when its leaves are taken on trust."""
    losers = 0
    for seed in range(300):
        formula, path, trace = generated(seed, tmp_path, variables=6, leaves=8)
        circuits = [resqu.extract(path, formula)]
        path.write_bytes(mutate(trace, random.Random(seed)).ascii())
        try:
            circuits.append(resqu.extract(path))
        except resqu.ProofError:
            assert resqu.validate(formula, circuits[0], proof=path)
        for circuit in circuits:
            verdict = resqu.validate(formula, circuit, proof=path)
            assert verdict.valid == resqu.validate(formula, circuit).valid, seed
            losers += not verdict
    assert losers


def test_the_added_definitions_do_not_make_the_miter_unsatisfiable(tmp_path):
    """Without the matrix, the CNF that goes with a refutation has a model."""
    formula, cnf = resqu.read_formula(CASES / "example-2.qdimacs"), tmp_path / "miter.cnf"
    circuit = resqu.extract(CASES / "example-2.qrp")
    resqu.validate(formula, circuit, cnf=cnf)
    plain = lrat.read_cnf(cnf.read_text())
    resqu.validate(formula, circuit, cnf=cnf, proof=CASES / "example-2.qrp")
    extended = lrat.read_cnf(cnf.read_text())
    assert extended[: len(plain)] == plain and len(extended) > len(plain)
    assert Minisat22(bootstrap_with=[extended[0], *extended[1 + len(formula.clauses) :]]).solve()


def test_another_circuit_falls_back_on_search_and_keeps_the_old_refutation(tmp_path):
    certificate, refutation = tmp_path / "c.aig", tmp_path / "old.lrat"
    refutation.write_text("old")
    resqu.certify(CASES / "manual.qdimacs", solver="search", outputs=certificate)
    done = run(
        "validate",
        CASES / "manual.qdimacs",
        certificate,
        "--proof",
        CASES / "example-2.qrp",
        "--lrat",
        refutation,
    )
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "s VERIFIED")
    assert done.stdout.count("falling back on SAT search, and no LRAT refutation is written") == 1
    assert refutation.read_text() == "old"


def test_the_trace_may_order_a_block_differently(tmp_path):
    for seed in range(40):
        formula, path, _ = generated(seed, tmp_path, variables=20, leaves=30)
        reordered = resqu.Formula(
            [(kind, block[::-1]) for kind, block in formula.prefix.blocks], formula.clauses
        )
        for circuit in (resqu.extract(path), resqu.extract(path, reordered)):
            verdict = resqu.validate(reordered, circuit, proof=path)
            assert (verdict.valid, verdict.method) == (True, "proof"), seed


def test_the_note_names_the_wrong_step_whatever_the_trace_is_called(tmp_path):
    trace = shutil.copy(CASES / "example-1.qrp", tmp_path / "no. 1")
    verdict = resqu.validate(CASES / "copy.qdimacs", CASES / "copy.named.aag", proof=trace)
    assert verdict and "no. 1:7: step 3 has no antecedents" in verdict.notes[0]
