"""Every way to a circuit gives evidence that the auditor accepts."""

import json
import random
import shutil
from pathlib import Path

import pytest
from support.audit import audited, confirmed
from support.brute import random_formula, truth
from support.circuits import random_qcir
from support.tools import CASES, PROOFS, need, run

import resqu
from resqu import tuning
from resqu.evidence import search
from resqu.system.errors import InternalError
from resqu.system.input import open_input

ARBITER = PROOFS / "arbiter.qdimacs"


@pytest.fixture
def files(tmp_path):
    return tmp_path / "f", tmp_path / "c.aig", tmp_path / "e.lrat"


@pytest.mark.parametrize("solver", ["portfolio", "abstraction", "cofactors", "symbolic", "search"])
def test_random_formulas(files, solver):
    path, circuit, evidence = files
    for seed in range(40):
        formula = random_formula(random.Random(seed), 8, 3 + seed % 12, 4)
        path.write_text(formula.to_qdimacs())
        resqu.solve(path, solver=solver, outputs=circuit, evidence=evidence, simplify=bool(seed % 2))
        assert f"formula is {str(truth(formula)).lower()}" in confirmed(*files)


@pytest.mark.slow
def test_random_circuit_formulas(files):
    path, circuit, evidence = files
    direct = 0
    for seed in range(150):
        lines = random_qcir(random.Random(seed), nested=seed % 3 == 0)[0].splitlines(keepends=True)
        if seed % 4:  # each gate before its use
            lines.sort(key=lambda line: int(line.split()[0][1:]) if "=" in line else -1)
        path.write_text("".join(lines))
        result = resqu.solve(path, outputs=circuit, evidence=evidence)
        if result.notes:
            assert "as 'resqu encode' writes it" in result.notes[0] and audited(*files)[0] == 2
        else:
            direct += bool(confirmed(*files))
        resqu.encode(path, encoded := path.with_suffix(".qaig"))
        if not result.notes:
            evidence.unlink()
            resqu.validate(encoded, circuit, evidence=evidence)
        assert f"formula is {str(result.answer).lower()}" in confirmed(encoded, circuit, evidence)
    assert 20 < direct < 150


@pytest.mark.parametrize("layout", ["named", "indexed", "qaiger", "quabs"])
@pytest.mark.parametrize("ending", [".aig", ".aag"])
@pytest.mark.parametrize("name", ["arbiter", "example-2", "cube-merge"])
def test_each_layout(tmp_path, name, ending, layout):
    files = PROOFS / f"{name}.qdimacs", tmp_path / f"c{ending}", tmp_path / "e"
    resqu.certify(files[0], proof=PROOFS / f"{name}.qrp", outputs=files[1], evidence=files[2], layout=layout)
    confirmed(*files)


@pytest.mark.parametrize("shallow", [False, True])
@pytest.mark.parametrize("family", ["kbkf", "parity", "equality", "qshifter"])
def test_along_a_proof_nothing_is_searched(files, monkeypatch, family, shallow):
    need("depqbf")
    files[0].write_text(resqu.generate(family, 3).to_qdimacs())
    monkeypatch.setattr("resqu.evidence.search.logged_search", None)
    resqu.certify(
        files[0], solver="depqbf", long_distance=False, shallow=shallow, outputs=files[1], evidence=files[2]
    )
    confirmed(*files)


@pytest.mark.parametrize("family", ["kbkf", "parity", "equality"])
def test_decision_lists_without_their_trace(files, monkeypatch, family):
    need("depqbf")
    files[0].write_text(resqu.generate(family, 6).to_qdimacs())
    resqu.certify(files[0], solver="depqbf", long_distance=False, outputs=files[1])
    monkeypatch.setattr(tuning, "EASY_GATES", 0)
    monkeypatch.setattr(tuning, "LIST_LENGTH", 2)
    assert resqu.validate(files[0], files[1], evidence=files[2], sat="minisat")
    confirmed(*files)


@pytest.mark.slow
@pytest.mark.parametrize("family", ["kbkf", "parity", "equality"])
def test_after_shrinking_and_optimising(files, monkeypatch, family):
    need("depqbf")
    monkeypatch.setattr(tuning, "REWRITTEN_DISJUNCTS", 0)
    files[0].write_text(resqu.generate(family, 4).to_qdimacs())
    for options in ({}, {"optimize": True, "budget": 1}):
        resqu.solve(files[0], solver="depqbf", simplify=False, outputs=files[1], evidence=files[2], **options)
        confirmed(*files)


@pytest.mark.slow
def test_a_chain_of_changes(files):
    formula = resqu.Netlist(PROOFS / "root.v", controlled="r")
    need("yosys")
    result = resqu.solve(formula, solver="cofactors", outputs=files[1], evidence=files[2])
    resqu.encode(formula, encoded := files[0].with_suffix(".qaig"))
    assert result.validation.changes > 1
    confirmed(encoded, *files[1:])


@pytest.mark.slow
def test_the_optimum_is_confirmed_on_the_formula_itself(files):
    need("yosys")
    formula = resqu.Netlist(PROOFS / "margin.v", prefix=[("e", "k"), ("a", "x")])
    resqu.solve(formula, maximize="k", outputs=files[1], evidence=files[2])
    resqu.encode(formula, encoded := files[0].with_suffix(".qaig"))
    confirmed(encoded, *files[1:])


@pytest.mark.parametrize(("name", "always"), [("difference.qcir", False), ("arbiter.qdimacs", True)])
@pytest.mark.parametrize("optimize", [False, True])
def test_where_possible(files, name, always, optimize):
    resqu.synthesize(PROOFS / name, outputs=files[1], evidence=files[2], optimize=optimize, budget=0.3)
    assert "wherever any outputs do" in confirmed(PROOFS / name, *files[1:], "--where-possible")
    assert (audited(PROOFS / name, *files[1:])[0] == 0) == always
    assert resqu.validate(PROOFS / name, files[1], proof=files[2], where_possible=True).method == "evidence"


def test_lift_and_convert(tmp_path):
    formula = PROOFS / "kbkf-10.qdimacs"
    for words in (
        ["simplify", formula, "-o", "small.qdimacs", "--map", "m.qmap"],
        ["certify", "small.qdimacs", "--solver", "symbolic", "-o", "small.qbm"],
        ["lift", "small.qbm", "--formula", formula, "--map", "m.qmap", "-o", "c.aig", "--evidence", "c.lrat"],
        ["certify", formula, "--solver", "symbolic", "-o", "d.qbm"],
        ["convert", "d.qbm", "--formula", formula, "-o", "d.aag", "--evidence", "d.lrat"],
    ):
        assert (done := run(*words, cwd=tmp_path)).returncode == 0, done.stderr
    confirmed(formula, tmp_path / "c.aig", tmp_path / "c.lrat")
    confirmed(formula, tmp_path / "d.aag", tmp_path / "d.lrat")


@pytest.mark.parametrize("ending", [".v", ".blif", ".qbm"])
def test_another_format_is_audited_as_convert_writes_it(files, ending):
    written = files[1].with_suffix(ending)
    result = resqu.certify(ARBITER, solver="symbolic", outputs=written, evidence=files[2])
    assert "as 'resqu convert' writes it" in result.notes[-1]
    resqu.convert(written, ARBITER, files[1])
    confirmed(ARBITER, *files[1:])
    assert resqu.validate(ARBITER, written, proof=files[2]).method == (
        "bdd" if ending == ".qbm" else "evidence"
    )


@pytest.mark.parametrize(
    ("ending", "magic"), [(".gz", b"\x1f\x8b"), (".xz", b"\xfd7zXZ"), (".bz2", b"BZh"), (".zst", b"\x28\xb5")]
)
def test_compression(files, ending, magic):
    evidence = files[2].with_suffix(f".lrat{ending}")
    resqu.solve(ARBITER, outputs=files[1], evidence=evidence)
    assert evidence.read_bytes().startswith(magic)
    assert resqu.validate(ARBITER, files[1], proof=evidence).method == "evidence"
    confirmed(ARBITER, files[1], evidence)
    evidence.write_bytes(evidence.read_bytes()[:40] + b"damaged")
    assert audited(ARBITER, files[1], evidence)[0] == 2


@pytest.mark.slow
def test_batch(tmp_path):
    (formulas := tmp_path / "formulas").mkdir()
    for name in ("arbiter.qdimacs", "arbiter.qrp", "manual.qdimacs", "difference.qcir"):
        shutil.copy(PROOFS / name, formulas)
    assert run("batch", formulas, "-o", tmp_path, "--evidence").returncode == 0
    for path in (*formulas.glob("*.qdimacs"), *formulas.glob("*.qcir")):
        confirmed(path, tmp_path / f"{path.stem}.aig", tmp_path / f"{path.stem}.lrat")


@pytest.mark.parametrize("options", [[], ["--sat", "minisat"]])
def test_validate_checks_what_fits_and_keeps_what_does_not(files, options):
    resqu.solve(ARBITER, outputs=files[1], evidence=files[2])
    arguments = "validate", ARBITER, files[1], "--evidence", files[2], "--json", *options
    whole, report = files[2].read_bytes(), json.loads(run(*arguments).stdout)
    assert report["method"] == ("sat" if options else "evidence") and "evidence" not in report
    assert files[2].read_bytes() == whole
    files[2].write_bytes(part := b"".join(whole.splitlines(keepends=True)[:3]))
    report = json.loads(run(*arguments).stdout)
    assert report["exit_status"] == 2 and "e.lrat:4: the evidence ends before" in report["error"]
    assert files[2].read_bytes() == part


@pytest.mark.parametrize("ending", [".aag", ".v", ".qbm"])
def test_validate_replaces_no_file_but_an_empty_one(files, ending):
    resqu.solve(ARBITER, outputs=(written := files[1].with_suffix(ending)))
    files[2].write_text("my thesis\n")
    with pytest.raises(resqu.InputError, match="holds something else"):
        resqu.validate(ARBITER, written, evidence=files[2])
    assert files[2].read_text() == "my thesis\n"
    files[2].write_text("")
    assert resqu.validate(ARBITER, written, evidence=files[2])
    assert resqu.validate(ARBITER, written, evidence=files[2])
    resqu.convert(written, ARBITER, files[1])
    confirmed(ARBITER, *files[1:])


@pytest.mark.parametrize("start", [b"a\x9c\x01\x04\x00\x02\x00", b"d\x06\x00", b"a\n\x00", b"a\x0c\x00"])
def test_binary_lrat_is_named(files, start):
    resqu.solve(ARBITER, outputs=files[1])
    files[2].write_bytes(start)
    status, said = audited(ARBITER, *files[1:])
    assert status == 2 and "binary LRAT" in said and "--no-binary" in said
    assert "binary LRAT" in resqu.validate(ARBITER, files[1], proof=files[2]).notes[0]


def test_stored_evidence_counts_only_on_the_miter_of_the_claim(files, monkeypatch):
    """The miter comes from the auditor, which validation does not trust."""
    right, wrong = CASES / "copy.named.aag", CASES / "copy.wrong.aag"
    assert resqu.validate(CASES / "copy.qdimacs", right, evidence=files[2])
    monkeypatch.setattr("resqu.pipeline.evidence._in_aiger", lambda claimed, _: (claimed, open_input(right)))
    assert resqu.validate(CASES / "copy.qdimacs", right, proof=files[2]).method == "evidence"
    report = resqu.validate(CASES / "copy.qdimacs", wrong, proof=files[2])
    assert not report and "its miter is not that of" in report.notes[0]


@pytest.mark.parametrize("solver", ["abstraction", "portfolio"])
def test_the_miter_is_searched_once(files, monkeypatch, solver):
    searches, run_search = [], search._Search.run
    monkeypatch.setattr("resqu.tuning.EASY_SECONDS", 60)
    monkeypatch.setattr("resqu.validation.circuit.find_loss", None)
    monkeypatch.setattr(search._Search, "run", lambda *given: searches.append(run_search(*given)))
    resqu.solve(ARBITER, solver=solver, outputs=files[1], evidence=files[2])
    assert len(searches) == 1
    confirmed(ARBITER, *files[1:])


def test_wrong_evidence_replaces_nothing(files, monkeypatch):
    class Liar:
        def write(self, write, *_):
            write(b"1000000 0 1 0\n")

    monkeypatch.setattr("resqu.pipeline.evidence.refuted", lambda *_: Liar())
    files[2].write_text("old")
    with pytest.raises(InternalError, match="the evidence is wrong"):
        resqu.solve(ARBITER, outputs=files[1], evidence=files[2])
    assert files[2].read_text() == "old" and not files[1].exists()


def test_what_has_no_evidence_is_refused(files):
    resqu.solve(ARBITER, outputs=files[1])
    for message, attempt in {
        "whole strategy": lambda: resqu.solve(ARBITER, variables=[5], evidence=files[2]),
        "assumptions": lambda: resqu.solve(ARBITER, assumptions=[1], evidence=files[2]),
        "not validated": lambda: resqu.convert(files[1], ARBITER, (), validate=False, evidence=files[2]),
        "add such an output": lambda: resqu.solve(ARBITER, outputs=f"{files[0]}.dot", evidence=files[2]),
        "is an input too": lambda: resqu.validate(ARBITER, files[1], evidence=files[1]),
    }.items():
        with pytest.raises(resqu.InputError, match=message):
            attempt()
    assert "without its circuit" in run("solve", ARBITER, "--evidence", files[2]).stderr


@pytest.mark.parametrize(
    ("name", "where_possible"),
    [("difference.qcir", True), ("arbiter.qdimacs", False), ("example-2.qdimacs", False)],
)
def test_released_evidence_still_fits_its_miter(name, where_possible):
    """The miter's definition is part of the format."""
    stored = Path(__file__).parents[1] / "released" / "06b901f" / name
    files = [PROOFS / name, stored.with_suffix(".aag"), stored.with_suffix(".lrat")]
    confirmed(*files, *["--where-possible"] * where_possible)
    assert resqu.validate(*files[:2], proof=files[2], where_possible=where_possible).method == "evidence"
