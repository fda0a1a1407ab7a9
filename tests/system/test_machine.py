"""The limits of a container and of the system, and Ctrl-Z."""

import os
import resource
import signal
import subprocess
import time

import pytest
from support.fakes import announced_process, install, state_of, wait_until
from support.tools import CASES, PROOFS, RESQU, run

import resqu
from resqu.system import machine

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")

ENDLESS_DEPQBF = 'case "$1" in --help) echo --dep-man; exit;; esac; echo $$ > "{}"; while :; do :; done'


def limited(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        ("0::/a/b", {"a/cpu.max": "50000 100000", "a/b/cpu.max": "max 100000", "a/b/memory.max": "4096"}),
        ("0::/outside", {"cpu.max": "100000 100000", "memory.max": "4096"}),
        (
            "4:memory:/a\n3:cpu,cpuacct:/",
            {
                "cpu/cpu.cfs_quota_us": "9",
                "cpu/cpu.cfs_period_us": "10",
                "memory/a/memory.limit_in_bytes": "4096",
            },
        ),
    ],
)
def test_the_limits_of_a_container(tmp_path, monkeypatch, membership, files):
    monkeypatch.delenv("RESQU_JOBS", raising=False)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(machine, "MEMBERSHIPS", str(tmp_path / "cgroup"))
    monkeypatch.setattr(machine, "CONTROL_GROUPS", str(tmp_path))
    assert machine.usable_cores() == 64 and machine.usable_memory() > 4096
    for name, text in {"cgroup": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert (machine.usable_cores(), machine.usable_memory()) == (1, 4096)


@pytest.mark.skipif(not os.path.exists("/proc/self/smaps_rollup"), reason="shared pages cannot be told here")
def test_shared_pages_count_once():
    def nested(depth):
        return resqu.run_limited(lambda: nested(depth - 1)) if depth else time.sleep(0.2) or "fits"

    def work():
        held = b"x" * (100 << 20)
        return nested(4), len(held)

    assert resqu.run_limited(work, memory=machine.resident_bytes(os.getpid()) + (150 << 20))[0] == "fits"


@pytest.mark.slow
@pytest.mark.slow
def test_a_cpu_limit_that_strikes_depqbf(tmp_path):
    environment = os.environ | {"PATH": install(tmp_path, "depqbf", ENDLESS_DEPQBF.format(os.devnull))}
    done = run(
        "certify", PROOFS / "manual.qdimacs", env=environment, preexec_fn=limited(resource.RLIMIT_CPU, 2)
    )
    assert done.returncode == 3 and "depqbf reached the system's limit on CPU time" in done.stderr


@pytest.mark.slow
@pytest.mark.skipif("ASAN_OPTIONS" in os.environ, reason="ASan needs all the address space")
@pytest.mark.parametrize("mebibytes", [60, 100, 150, 200])
@pytest.mark.slow
def test_cadical_under_a_limit_on_the_address_space(tmp_path, mebibytes):
    resqu.encode(resqu.generate("parity", 200_000), formula := tmp_path / "f.qdimacs")
    (tmp_path / "c.aag").write_text("aag 0 0 0 1 0\n0\no0 200001\n")
    limit = limited(resource.RLIMIT_AS, mebibytes << 20)
    done = run("validate", formula, tmp_path / "c.aag", "--sat", "cadical", preexec_fn=limit)
    assert done.returncode == 3 and "Traceback" not in done.stderr, done.stderr


def test_a_proof_that_does_not_fit_is_not_written(tmp_path):
    (tmp_path / "none.aag").write_text("aag 0 0 0 0 0\nc\nresqu: Herbrand functions\n")
    (tmp_path / "m.cnf").write_text("old")
    words = ["validate", CASES / "php7.qdimacs", "none.aag", "--cnf", "m.cnf", "--drat", "-"]
    done = run(*words, cwd=tmp_path, preexec_fn=limited(resource.RLIMIT_FSIZE, 100 << 10))
    assert (done.returncode, done.stdout, (tmp_path / "m.cnf").read_text()) == (3, "", "old")
    assert len(run(*words, cwd=tmp_path).stdout) > 100 << 10


@pytest.mark.parametrize("words", [["certify", "f.qdimacs"], ["batch", ".", "-o", "out"]])
def test_ctrl_z_stops_depqbf_too(tmp_path, words):
    (tmp_path / "f.qdimacs").write_text("p cnf 1 1\n1 0\n")
    environment = os.environ | {"PATH": install(tmp_path, "depqbf", ENDLESS_DEPQBF.format(tmp_path / "pid"))}
    options = {"process_group": 0, "preexec_fn": lambda: signal.signal(signal.SIGTSTP, signal.SIG_DFL)}
    with subprocess.Popen([*RESQU, *words], cwd=tmp_path, env=environment, **options) as process:
        try:
            solver = announced_process(tmp_path / "pid")
            os.killpg(process.pid, signal.SIGTSTP)
            wait_until(lambda: state_of(solver) == state_of(process.pid) == "T", 20)
            os.killpg(process.pid, signal.SIGCONT)
            wait_until(lambda: state_of(solver) == "R", 20)
        finally:
            process.terminate()
            os.killpg(process.pid, signal.SIGCONT)
