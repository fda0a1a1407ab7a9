"""What a small formula costs: as a command, as a call in Python, and in a program that calls a solver."""

import shutil
import subprocess
import sys
from itertools import chain, combinations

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
_ROOKS = 5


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
    """bule, which is on PATH, lists the winning moves of a game with DepQBF and with resqu-solver"""
    table = Table("A caller", "bule calls its solver once for each move.", ["solver", "s", "ratio"])
    if not shutil.which("bule"):
        print("bule is not on PATH.")
        return
    (program := bench.scratch / "rooks.bul").write_text(_rooks(_ROOKS))
    command = ["bule", "--mode", "enumerate", "--models", "0", program, "--solver"]
    solvers = {"DepQBF": "depqbf", "resqu-solver": bench.resqu.with_name("resqu-solver")}
    runs = bench.compare(
        "bule", {name: Job([*command, f"{solver} --qdo"]) for name, solver in solvers.items()}
    )
    for name, run in runs.items():
        table.add(name, run.seconds, ratio(run.seconds, runs["DepQBF"].seconds))


def _rooks(n):
    """Place n rooks so that none attacks another, and then echo the opponent's move."""
    rows = [[f"r{i}c{j}" for j in range(n)] for i in range(n)]
    lines = [
        f"#exists[0] {', '.join(chain(*rows))}",
        "#forall[1] u",
        "#exists[2] echo",
        "u | ~echo",
        "~u | echo",
    ]
    for line in (*rows, *zip(*rows, strict=True)):
        lines += [" | ".join(line), *(f"~{one} | ~{other}" for one, other in combinations(line, 2))]
    return "".join(f"{line}.\n" for line in lines)
