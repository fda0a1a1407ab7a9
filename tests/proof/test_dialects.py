"""One proof gives one strategy, whatever its dialect and however the core is told to read it."""

import os
import random

import pytest
from support.containers import SPELLINGS
from support.lq_proofs import formula_of, random_proof
from support.strategies import game
from support.tools import PROOFS, run
from support.traces import PLAIN, Trace, depqbf_trace

from resqu.circuit.circuit import packed_gates
from resqu.formula.families import generate
from resqu.pipeline.extract import extract

SETTINGS = [
    {"RESQU_THREADS": "1"},
    {"RESQU_CHUNK": "64"},
    {"RESQU_CHUNK": "1"},
    {"RESQU_CHUNK": "997", "RESQU_THREADS": "1"},
]
LAYOUTS = SPELLINGS | {
    "comments-between-steps": lambda data: data.replace(b"\n", b"\nc 1 0 0 \xe9\n"),
    "lower-case-result": lambda data: data.replace(b"r UNSAT", b"r unsat"),
    "result-first": lambda data: b"r UNSAT\n" + data.replace(b"r UNSAT\n", b""),
}


@pytest.fixture
def strategy_of(tmp_path):
    """Extracts from the bytes of a trace, under a name that says nothing of its dialect."""

    def extracted(data, formula=None, **how):
        (tmp_path / "trace").write_bytes(data)
        return extract(tmp_path / "trace", formula, **how)

    return extracted


def structure(circuit):
    return circuit.inputs, bytes(packed_gates(circuit)), circuit.roots, circuit.skolem


@pytest.mark.parametrize("engine", ["native", "reference"])
def test_generated_proofs_in_three_dialects(engine, strategy_of):
    for seed in range(24):
        rng = random.Random(seed)
        trace = random_proof(rng, variables=11, cubes=seed % 2 == 1, eager=True, sparse=seed % 5 == 0)
        formula = formula_of(trace, rng)
        ascii_, binary, qute = (
            strategy_of(data, formula, engine=engine)
            for data in (trace.ascii(), trace.binary(), trace.qute())
        )
        assert structure(binary) == structure(ascii_), seed
        assert game(qute) == game(ascii_), seed


@pytest.mark.parametrize(("family", "size"), [("kbkf", 6), ("parity", 5), ("qshifter", 2)])
def test_depqbf_writes_one_proof_in_ascii_and_in_binary(family, size, strategy_of):
    formula = generate(family, size).to_qdimacs().encode()
    ascii_, binary = (strategy_of(depqbf_trace(formula, dialect=dialect)) for dialect in ("qrp", "bqrp"))
    assert structure(binary) == structure(ascii_)


@pytest.mark.parametrize("dialect", [Trace.ascii, Trace.binary, Trace.qute], ids=lambda write: write.__name__)
def test_settings_of_the_core_change_no_gate(dialect, strategy_of, monkeypatch):
    for seed in range(12):
        rng = random.Random(seed)
        variables = rng.choice((9, 40, 150))
        eager, sparse = dialect is Trace.qute, seed % 3 == 0
        trace = random_proof(rng, variables=variables, cubes=seed % 2 == 1, eager=eager, sparse=sparse)
        data, formula = dialect(trace), formula_of(trace, rng)
        expected = structure(strategy_of(data, formula))
        for settings in SETTINGS:
            with monkeypatch.context() as patch:
                for name, value in settings.items():
                    patch.setenv(name, value)
                assert structure(strategy_of(data, formula)) == expected, (seed, settings)


def test_settings_of_the_core_change_no_byte_of_the_output(tmp_path):
    trace = tmp_path / "kbkf.qrp"
    trace.write_bytes(depqbf_trace(generate("kbkf", 10).to_qdimacs().encode(), PLAIN))
    outputs = {run("extract", trace, env=os.environ | settings).stdout for settings in [{}, *SETTINGS]}
    assert len(outputs) == 1
    assert outputs.pop().startswith("aag ")


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("chunk", ["100", "1000000"])
def test_layout_of_the_text_changes_no_gate(layout, chunk, strategy_of, monkeypatch):
    data = (PROOFS / "kbkf-10.qrp").read_bytes()
    expected = structure(strategy_of(data))
    monkeypatch.setenv("RESQU_CHUNK", chunk)
    assert structure(strategy_of(LAYOUTS[layout](data))) == expected


@pytest.mark.parametrize("dialect", [Trace.ascii, Trace.binary, Trace.qute], ids=lambda write: write.__name__)
@pytest.mark.parametrize("cubes", [False, True], ids=["clauses", "cubes"])
def test_the_core_is_the_same_proof_and_its_own_core(dialect, cubes, tmp_path):
    rng = random.Random(3)
    trace = random_proof(rng, variables=12, leaves=40, cubes=cubes, eager=True)
    formula = formula_of(trace, rng)
    whole, core, again = (tmp_path / name for name in ("whole", "core.qrp", "again.qrp"))
    whole.write_bytes(dialect(trace))
    assert run("check", whole, "--core", core).returncode == 0
    assert run("check", core, "--core", again).returncode == 0
    assert again.read_bytes() == core.read_bytes()
    written = Trace.parse(core.read_bytes())
    assert written.steps == written.used_steps()
    assert len(written.steps) == len(trace.used_steps()) < len(trace.steps)
    assert game(extract(core, formula)) == game(extract(whole, formula))
