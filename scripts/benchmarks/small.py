"""What a small formula costs: as a command, as a call in Python, and in a program that calls a solver."""

import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks.bench import ROOT
from benchmarks.processes import Job
from benchmarks.tables import Table, ratio

_REPEATS = 20
_FORMULA = ROOT / "proofs" / "arbiter.qdimacs"
_CALLS = f"""
import resqu, timeit
formula = resqu.read_formula({str(_FORMULA)!r})
blocks, clauses = formula.prefix.blocks, formula.clauses
print(min(timeit.repeat(lambda: resqu.solve(resqu.Formula(blocks, clauses)), number=20)) / 20)
"""
_ADDER_BITS = 3


def startup(bench):
    """small formulas beside `python -c pass`"""
    python = shutil.which(bench.resqu.resolve().with_name("python")) or sys.executable
    jobs = {
        "python -c pass": Job([python, "-c", "pass"]),
        "resqu-solver": Job([bench.resqu.with_name("resqu-solver"), _FORMULA], statuses=(10,)),
        "resqu solve": Job([bench.resqu, "solve", _FORMULA]),
        "resqu extract": bench.extraction(ROOT / "proofs" / "example-2.qrp"),
    }
    seconds = {name: run.seconds for name, run in bench.compare("start-up", jobs, _REPEATS).items()}
    seconds["resqu.solve() in Python"] = float(subprocess.check_output([python, "-P", "-c", _CALLS]))
    table = Table(
        "Start-up", f"The best of {_REPEATS} runs, on the examples in proofs/.", ["command", "ms", "ratio"]
    )
    for name, time in seconds.items():
        table.add(name, ratio(time, 1e-3), ratio(time, seconds["python -c pass"]))


def caller(bench):
    """ciops, whose reduce.py is on PATH, with its own qfun and with resqu-solver"""
    table = Table(
        "A caller", "ciops replaces ten parts of an adder by smallest ones.", ["solver", "s", "ratio"]
    )
    if not (script := shutil.which("reduce.py")) or not (qfun := shutil.which("qfun")):
        print("ciops or QFUN is not on PATH.")
        return
    (specification := bench.scratch / "adder.blif").write_text(_adder(_ADDER_BITS))
    jobs = {}
    for name, solver in (("QFUN", qfun), ("resqu-solver", bench.resqu.with_name("resqu-solver"))):
        folder = shutil.copytree(
            Path(script).parent, bench.scratch / name, ignore=shutil.ignore_patterns("QBF-Solver")
        )
        (folder / "QBF-Solver").mkdir()
        (folder / "QBF-Solver" / "qfun").symlink_to(solver)
        options = ["--it", "10", "--size", "4", "--seed", "1"]
        jobs[name] = Job(
            [sys.executable, folder / "reduce.py", specification, folder / "out.blif", "600", *options]
        )
    runs = bench.compare("ciops", jobs)
    for name, run in runs.items():
        table.add(name, run.seconds, ratio(run.seconds, runs["QFUN"].seconds))


def _adder(bits):
    """In BLIF, with gates of two inputs."""
    gates = []
    for i in range(bits):
        gates += [f"a{i} b{i} half{i}\n01 1\n10 1", f"half{i} c{i} s{i}\n01 1\n10 1"]
        gates += [f"a{i} b{i} both{i}\n11 1", f"half{i} c{i} late{i}\n11 1"]
        gates += [f"both{i} late{i} c{i + 1}\n01 1\n10 1\n11 1"]
    inputs, outputs = (" ".join(f"{x}{i}" for x in letters for i in range(bits)) for letters in ("ab", "s"))
    ports = f".model adder\n.inputs c0 {inputs}\n.outputs c{bits} {outputs}\n"
    return ports + "".join(f".names {gate}\n" for gate in gates) + ".end\n"
