"""A damaged proof is refused, or else still gives a winning strategy."""

import random
from collections import Counter

import pytest
from support.lq_proofs import formula_of, random_proof
from support.mutation import mutate, mutate_bytes
from support.rules import checked_reference
from support.strategies import beats_leaves, respects_prefix, wins_formula
from support.tools import CASES, PROOFS
from support.traces import Trace

from resqu.formats.readers import read_formula
from resqu.pipeline.extract import extract
from resqu.pipeline.proofs import read_proof
from resqu.system.errors import ProofError, ResquError

REAL = [
    PROOFS / "kbkf-10",
    *(CASES / name for name in ("example-2", "manual", "cube-merge-1", "cube-merge-3")),
]
pytestmark = pytest.mark.filterwarnings("ignore::resqu.system.errors.InputWarning")


def real(stem):
    return Trace.parse(stem.with_suffix(".qrp").read_bytes()), read_formula(stem.with_suffix(".qdimacs"))


def outcome(path, formula):
    """Whether the trace is accepted; if so, its strategy must win."""
    try:
        circuit = extract(path, formula)
    except ResquError as error:
        assert path.name in str(error)
        return "refused"
    assert wins_formula(circuit, formula), path.read_bytes()
    return "accepted"


@pytest.mark.parametrize("stem", REAL, ids=lambda stem: stem.name)
def test_damaged_steps_of_real_proofs(stem, tmp_path):
    (trace, formula), rng, path = real(stem), random.Random(0), tmp_path / "damaged.qrp"
    outcomes = Counter()
    for _ in range(80):
        path.write_bytes(mutate(trace, rng).ascii())
        outcomes[outcome(path, formula)] += 1
    assert outcomes["refused"] > outcomes["accepted"] > 0


@pytest.mark.parametrize("dialect", [Trace.ascii, Trace.binary, Trace.qute], ids=lambda write: write.__name__)
@pytest.mark.parametrize("stem", REAL[1:], ids=lambda stem: stem.name)
def test_damaged_bytes_of_real_proofs(stem, dialect, tmp_path):
    (trace, formula), rng, path = real(stem), random.Random(0), tmp_path / "damaged"
    data, outcomes = dialect(trace), Counter()
    for _ in range(100):
        path.write_bytes(mutate_bytes(data, rng))
        outcomes[outcome(path, formula)] += 1
    assert outcomes["refused"] > 0 < outcomes["accepted"]


@pytest.mark.parametrize("dialect", [Trace.ascii, Trace.qute], ids=lambda write: write.__name__)
def test_damaged_generated_proofs(dialect, tmp_path):
    path, outcomes = tmp_path / "damaged", Counter()
    for seed in range(40):
        rng = random.Random(seed)
        trace = random_proof(rng, leaves=10, cubes=seed % 2 == 1, eager=dialect is Trace.qute)
        formula = formula_of(trace, rng)
        for _ in range(8):
            path.write_bytes(dialect(mutate(trace, rng)))
            outcomes[outcome(path, formula)] += 1
    assert outcomes["refused"] > outcomes["accepted"] > 0


def test_both_engines_refuse_the_same_step(tmp_path):
    """Without a formula the leaves are free, so more damage gets through to the rules of resolution."""
    path, outcomes = tmp_path / "damaged.qrp", Counter()
    for seed in range(50):
        rng = random.Random(seed)
        original = random_proof(rng, leaves=10, cubes=seed % 2 == 1)
        for _ in range(8):
            path.write_bytes(mutate(original, rng).ascii())
            try:
                proof = read_proof(path)
            except ProofError:
                continue
            leaves = [step.literals for step in proof.steps() if not step.antecedents]
            faulty_steps = []
            for engine in (extract, checked_reference):
                try:
                    circuit = engine(proof)
                except ProofError as error:
                    faulty_steps.append(error.step)
                else:
                    faulty_steps.append(None)
                    assert respects_prefix(circuit, proof.prefix) and beats_leaves(circuit, leaves), seed
            assert faulty_steps[0] == faulty_steps[1], path.read_text()
            outcomes[faulty_steps[0] is None] += 1
    assert min(outcomes[True], outcomes[False]) > 30
