"""The whole pipeline, by each solver and from each kind of proof."""

import json

import pytest
from support import brute
from support.tools import CASES, PROOFS, need, run

import resqu
from resqu.circuit.circuit import packed_gates
from resqu.proof.trace import Trace

MANUAL = CASES / "manual.qdimacs"


def test_without_depqbf_the_symbolic_solver_runs_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    done = run("certify", MANUAL)
    assert done.stdout.count("the built-in symbolic solver runs") == 1 and done.stdout.endswith("s TRUE\n")
    missing = run("certify", MANUAL, "--solver", "depqbf")
    assert missing.returncode == 4 and "depqbf is not on PATH" in missing.stderr


def test_a_log_serves_as_a_proof(tmp_path):
    log = tmp_path / "manual.qlog"
    assert resqu.certify(MANUAL, log=log).solver == "symbolic"
    assert resqu.certify(MANUAL, proof=log).answer
    assert brute.wins(resqu.read_formula(MANUAL), resqu.extract(log))
    assert run("extract", log, "-o", tmp_path / "c.qbm").returncode == 0
    assert resqu.validate(MANUAL, tmp_path / "c.qbm")


def test_a_fault_in_extraction_is_caught_before_anything_is_written(tmp_path, monkeypatch):
    def negated(proof, *, shallow):
        right = extract_native(proof, shallow=shallow)
        wrong = {variable: root ^ 1 for variable, root in right.roots.items()}
        return resqu.Circuit(right.inputs, packed_gates(right), wrong, right.skolem)

    extract_native = Trace.extract
    monkeypatch.setattr(Trace, "extract", negated)
    with pytest.raises(resqu.CertificateError, match="nothing is written"):
        resqu.certify(MANUAL, proof=CASES / "manual.qrp", outputs=tmp_path / "c.aig")
    assert not list(tmp_path.iterdir())


def test_json_reports_the_circuit_that_was_written(tmp_path):
    need("berkeley-abc", "yosys-abc", "abc")  # only ABC shrinks this circuit
    path = tmp_path / "c.aig"
    for options, method in (([], "proof"), (["--sat", "glucose"], "sat"), (["--optimize"], "sat")):
        done = run(
            "certify",
            PROOFS / "arbiter.qdimacs",
            "--proof",
            PROOFS / "arbiter.qrp",
            "-o",
            path,
            "--json",
            *options,
        )
        fields, written = json.loads(done.stdout), resqu.read_certificate(path)
        assert (fields["answer"], fields["method"]) == (True, method)
        assert (fields["gates"], fields["depth"]) == (written.gates, written.depth)


def test_optimize_takes_paths_and_ignores_the_other_players_proof(tmp_path):
    need("berkeley-abc", "yosys-abc", "abc")
    formula, trace, path = PROOFS / "arbiter.qdimacs", PROOFS / "arbiter.qrp", tmp_path / "c.aig"
    plain = resqu.certify(formula, proof=trace, outputs=path).certificate
    circuit = resqu.optimize(path, formula, proof=trace).circuit
    assert circuit.gates < plain.gates and brute.wins(resqu.read_formula(formula), circuit)
    assert resqu.optimize(plain, formula, proof=PROOFS / "example-1.qrp").circuit.gates < plain.gates


@pytest.mark.parametrize(("stem", "status"), [("manual", 10), ("example-1", 20)])
def test_solver_exit_codes(stem, status):
    done = run("certify", CASES / f"{stem}.qdimacs", "--proof", CASES / f"{stem}.qrp", "--solver-exit-codes")
    assert done.returncode == status


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solver": "caqe"}, "one of auto"),
        ({"solver": "qute", "proof": CASES / "manual.qrp"}, "not both"),
        ({"solver": "search", "log": "x"}, "only the symbolic"),
        ({"engine": "reference", "shallow": True}, "only the native"),
        ({"outputs": "c.txt"}, "extension"),
    ],
)
def test_options_are_refused_before_any_work(options, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(resqu.InputError, match=message):
        resqu.certify("absent.qdimacs", **options)


def test_extract_says_what_it_took_on_trust_and_keeps_stdout_for_the_circuit():
    trusting = run("extract", CASES / "manual.qrp")
    assert trusting.stdout.startswith("aag ") and "initial cubes were taken on trust" in trusting.stderr
    fields = json.loads(run("extract", CASES / "manual.qrp", "--formula", MANUAL, "--json").stdout)
    assert fields["leaves_checked"] and "notes" not in fields and fields["aiger"] == trusting.stdout
