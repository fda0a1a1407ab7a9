"""scripts/benchmark optimize reports the sizes and the ratio that it says. Its times are not judged."""

import shlex
import shutil
import subprocess
import sys

import pytest
from support.fakes import install
from support.tools import PROOFS, RESQU, ROOT, need

pytestmark = pytest.mark.slow


def benchmark(folder, resqu):
    need("depqbf")
    (folder / "set").mkdir()
    shutil.copy(PROOFS / "kbkf-10.qdimacs", folder / "set")
    (folder / "set.tsv").write_text("file\tqrpcert_abc_gates\nkbkf-10.qdimacs\t3\nabsent.qdimacs\t\n")
    install(folder, "resqu", resqu)
    command = [sys.executable, ROOT / "scripts" / "benchmark-optimize", folder / "set.tsv"]
    return subprocess.run(
        [*command, "--resqu", folder / "resqu"], capture_output=True, text=True, check=False
    )


def test_the_table_has_a_row_for_each_figure_and_their_mean(tmp_path):
    done = benchmark(tmp_path, f'exec {shlex.join(RESQU)} "$@"')
    assert done.returncode == 0, done.stderr
    row, mean = (line.split(" | ") for line in done.stdout.splitlines()[-2:])
    assert (row[0], row[2:6], mean[4]) == ("| kbkf-10", ["0", "3", "0.250", "0"], "0.250")


def test_a_circuit_that_is_not_valid_has_no_figure(tmp_path):
    done = benchmark(tmp_path, """echo '{"gates": 1, "depth": 1}'; [ "$1" != validate ]""")
    assert done.returncode == 1
    assert "| kbkf-10 | 1 | - | 3 | - |" in done.stdout
