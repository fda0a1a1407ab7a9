"""Ordinary files, pipes and names give the same result as clean ones."""

import os
import subprocess

import pytest
from support.containers import COMPRESSIONS, PACKINGS, TEXT_VARIANTS
from support.tools import CASES, RESQU, need, run
from support.traces import Trace

from resqu.formats.aiger import aiger_bytes
from resqu.formats.table import extensions
from resqu.pipeline.convert import read_certificate
from resqu.pipeline.extract import extract

FORMULA, TRACE, QBM = (CASES / f"manual.{end}" for end in ("qdimacs", "qrp", "qdimacs.qbm"))
ODD_NAMES = [
    "a b;$(touch hacked)`touch hacked`'\"#^=*%s{0}\\",
    "-new\nline\r.nodes\nendmodule",
    os.fsdecode("証明 é".encode() + b"\xff"),
]


def extracted(trace, formula=FORMULA):
    return aiger_bytes(extract(trace, formula), binary=False)


@pytest.mark.parametrize("variant", TEXT_VARIANTS)
@pytest.mark.parametrize("dialect", [Trace.ascii, Trace.qute], ids=["qrp", "qute"])
def test_traces_as_text(tmp_path, dialect, variant):
    clean = dialect(Trace.parse(TRACE.read_bytes()))
    (tmp_path / "clean").write_bytes(clean)
    (tmp_path / "trace").write_bytes(TEXT_VARIANTS[variant](clean))
    assert extracted(tmp_path / "trace") == extracted(tmp_path / "clean")


@pytest.mark.parametrize("packing", PACKINGS)
def test_binary_traces(tmp_path, packing):
    (tmp_path / "trace").write_bytes(PACKINGS[packing](Trace.parse(TRACE.read_bytes()).binary()))
    assert extracted(tmp_path / "trace") == extracted(TRACE)


@pytest.mark.parametrize("variant", sorted(TEXT_VARIANTS.keys() - {"comments"}))  # QBM has other comments
def test_qbm(tmp_path, variant):
    (tmp_path / "bdds").write_bytes(TEXT_VARIANTS[variant](QBM.read_bytes()))
    circuits = [read_certificate(path).to_circuit() for path in (tmp_path / "bdds", QBM)]
    assert aiger_bytes(circuits[0], binary=True) == aiger_bytes(circuits[1], binary=True)


@pytest.mark.parametrize(
    ("words", "piped", "verdict"),
    [
        (["check", "-", "--formula", FORMULA], TRACE, b"s VERIFIED"),
        (["certify", "-", "--proof", TRACE], FORMULA, b"s TRUE"),
        (["certify", FORMULA, "--proof", "/dev/stdin"], TRACE, b"s TRUE"),
        (["validate", FORMULA, "-"], QBM, b"s VERIFIED"),
        (["validate", CASES / "copy.qdimacs", "-"], CASES / "copy.named.aag", b"s VERIFIED"),
    ],
)
def test_each_kind_of_file_from_a_pipe(words, piped, verdict):
    result = run(*words, input=COMPRESSIONS["zstd"](piped.read_bytes()), text=False)
    assert result.returncode == 0 and verdict in result.stdout.splitlines(), result.stderr


def test_straight_from_the_solver_and_on_to_validation():
    options = ["--trace", "--dep-man=simple", "--traditional-qcdcl", "--no-qbce-dynamic"]
    with (
        subprocess.Popen([need("depqbf"), *options, FORMULA], stdout=subprocess.PIPE) as solver,
        subprocess.Popen([*RESQU, "extract", "-"], stdin=solver.stdout, stdout=subprocess.PIPE) as extractor,
    ):
        assert "s VERIFIED" in run("validate", FORMULA, "-", stdin=extractor.stdout).stdout


@pytest.mark.parametrize("name", ODD_NAMES, ids=["shell", "lines", "bytes"])
def test_names_stay_text(tmp_path, name):
    need("depqbf")
    folder = tmp_path / name
    folder.mkdir()
    (folder / name).write_bytes(FORMULA.read_bytes())
    outputs = [name + extension for extension in extensions()]
    environment = {**os.environ, "TMPDIR": str(folder), "LC_ALL": "C"}
    words = ["certify", *(f"--output={output}" for output in outputs), "--", name]
    result = run(*words, cwd=folder, env=environment)
    assert result.returncode == 0, result.stderr
    assert {line[:2] for line in result.stdout.splitlines()} <= {"c ", "s "}
    assert sorted(os.listdir(folder)) == sorted([name, *outputs])
    assert "s VERIFIED" in run("validate", "--", name, f"{name}.qbm", cwd=folder).stdout
