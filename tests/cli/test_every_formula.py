"""Every command that takes a formula works on every kind, and writes its outputs where they are meant."""

import os
import subprocess

import pytest
from support.fakes import install
from support.tools import PROOFS, RESQU, need, run

import resqu
from resqu.cli.main import COMMANDS
from resqu.formats.table import FORMULA, extensions
from resqu.solvers.depqbf import trace_with_depqbf

LINES = """
certify F --solver symbolic -o c.aig --log c.qlog
solve F -o c.aag
synthesize F -o c.v --realizable r.v
extract c.qlog --formula F -o e.aig
validate F c.aig --cnf m.cnf --drat m.drat
convert c.aig --formula F -o c.qbm
encode F -o other.qcir
simplify F -o small.qdimacs --map f.qmap
solve small.qdimacs -o small.aig
lift small.aig --formula F --map f.qmap -o l.aig
query c.qbm --formula F --file questions
play F c.aig --random 3
compile F -o f.qlb
moves F --all
batch in -o out --solver abstraction
check T --formula F
explain T --formula F
"""


def test_no_command_is_left_out():
    assert {line.split()[0] for line in LINES.strip().splitlines()} == set(COMMANDS) - {
        "generate",
        "experiment",
    }


@pytest.mark.slow
@pytest.mark.parametrize("extension", extensions(FORMULA))
@pytest.mark.slow
def test_every_command(tmp_path, extension):
    (tmp_path / "in").mkdir()
    resqu.encode(PROOFS / "arbiter.qdimacs", formula := tmp_path / "in" / f"f{extension}")
    (tmp_path / "questions").write_text(f"{max(resqu.read_formula(formula).prefix.existentials)}\n")
    trace = trace_with_depqbf(resqu.read_formula(formula).encoding, str(tmp_path), name=need("depqbf"))
    for line in LINES.strip().splitlines():
        done = run(*({"F": formula, "T": trace}.get(word, word) for word in line.split()), cwd=tmp_path)
        assert done.returncode == 0, f"{line}\n{done.stderr}"


@pytest.mark.parametrize("output", ["/dev/stdout", "/dev/stderr", "/dev/fd/1", "link"])
def test_a_certificate_shares_a_log_with_the_commentary(tmp_path, output):
    (tmp_path / "link").symlink_to("/dev/stdout")
    words = ["certify", PROOFS / "manual.qdimacs", "--proof", PROOFS / "manual.qrp", "-o"]
    with (tmp_path / "log").open("w") as log:
        subprocess.run([*RESQU, *words, output], stdout=log, stderr=log, cwd=tmp_path, check=True)
    text = (tmp_path / "log").read_text()
    assert run(*words, "-").stdout in text and text.endswith("s TRUE\n")


@pytest.mark.slow
@pytest.mark.slow
def test_at_a_time_limit_the_best_circuit_so_far_is_written(tmp_path):
    slow_abc = os.environ | {"PATH": install(tmp_path, "berkeley-abc", "sleep 60")}
    circuit = tmp_path / "c.aig"
    resqu.encode(resqu.generate("qshifter", 6), formula := tmp_path / "f.qdimacs")
    done = run("solve", formula, "--optimize", "--timeout", 6, "-o", circuit, env=slow_abc)
    assert done.returncode == 0 and resqu.validate(formula, circuit), done.stderr
