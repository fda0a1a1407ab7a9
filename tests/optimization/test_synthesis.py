"""The commands with --optimize: from a specification to simulated Verilog, and on public formulas."""

import json
import subprocess
from statistics import geometric_mean

import pytest
from support.tools import PROOFS, PUBLIC, judge, need, rows, run

from resqu.solvers.depqbf import depqbf_command

SAMPLE = ("BEQ-N-10", "CR-N-4", "PARITY-N-10", "mutex-4-s", "s27_d2_s", "counter_4", "toilet_c_08_01.8")


def simulate(verilog):
    program = verilog.with_suffix("")
    subprocess.run([need("iverilog"), "-o", program, verilog, PROOFS / "arbiter-bench.v"], check=True)
    return subprocess.run([need("vvp"), program], capture_output=True, text=True, check=True).stdout


def test_the_synthesised_arbiter_meets_its_specification(tmp_path):
    need("depqbf")
    verilog = tmp_path / "arbiter.v"
    done = run("certify", PROOFS / "arbiter.qdimacs", "--solver=depqbf", "--optimize", "-o", verilog)
    assert done.returncode == 0, done.stderr
    assert verilog.read_text().count("&") <= 6
    assert simulate(verilog) == "16 of 16 patterns meet the specification\n"

    verilog.write_text(verilog.read_text().replace("assign v5 = ", "assign v5 = ~"))
    assert simulate(verilog).endswith("\n0 of 16 patterns meet the specification\n")


@pytest.mark.public
def test_public_circuits_are_valid_and_smaller_than_qrpcert_s_after_abc(tmp_path):
    need("depqbf")
    figures = {row["file"]: row["qrpcert_abc_gates"] for row in rows(PUBLIC / "formulas.tsv")}
    if not figures:
        pytest.skip("../shared/public is absent")
    trace, circuit, ratios = tmp_path / "trace.qrp", tmp_path / "circuit.aig", []
    for name in SAMPLE:
        formula = PUBLIC / "formulas" / f"{name}.qdimacs"
        with trace.open("wb") as file:
            subprocess.run(
                [*depqbf_command(long_distance=False), "--trace", formula], stdout=file, check=False
            )
        done = run("extract", trace, "--formula", formula, "--optimize", "--json", "-o", circuit)
        judge(formula, circuit)
        ratios.append((json.loads(done.stdout)["gates"] + 1) / (int(figures[formula.name]) + 1))
    assert geometric_mean(ratios) <= 0.6
