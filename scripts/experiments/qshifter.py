"""The qshifter table of the ozziKs manual: solves each formula symbolically, then runs ozziks -report."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from experiments.results import panels, parser_for, save
from resqu import LimitError, generate, run_limited
from resqu.solvers.symbolic.solve import solve_symbolic

# Example 5 of the manual: seconds to solve, reconstruct and verify, steps of the log, BDD nodes.
MANUAL = {
    3: (0.00, 0.00, 0.00, 10, 33),
    4: (0.00, 0.00, 0.01, 18, 81),
    5: (0.03, 0.02, 0.01, 34, 193),
    6: (0.19, 0.09, 0.07, 66, 449),
    7: (1.10, 0.45, 0.33, 130, 1025),
    8: (8.40, 2.32, 1.54, 258, 2305),
}
STAGES = ("solve", "reconstruct", "verify")
OZZIKS = [sys.executable, "-P", "-c", "from resqu.ozziks.main import main; raise SystemExit(main())"]


def main():
    parser = parser_for("qshifter", __doc__, "--sizes 3 4 5")
    parser.add_argument(
        "--sizes", type=int, nargs="+", default=list(MANUAL), metavar="N", help="default: 3 to 8"
    )
    options = parser.parse_args()
    solve_symbolic(generate("qshifter", 1))  # loads the libraries before any clock runs
    table = [measure(n, options) for n in sorted(options.sizes)]
    shown = [beside_the_manual(row) for row in table]
    save(options, table, plot(table), shown, shown[-1:])


def measure(n, options):
    formula = generate("qshifter", n)
    row = {"n": n, "variables": len(formula.prefix.variables), "clauses": len(formula.clauses)}
    row |= dict.fromkeys((*STAGES, "steps", "nodes", "outcome"))
    with tempfile.TemporaryDirectory() as scratch:
        (folder := Path(scratch, "qshifter")).mkdir()
        try:
            row["solve"] = run_limited(
                lambda: solving_seconds(formula, folder / "f.qlog"),
                timeout=options.timeout,
                memory=options.memory,
            )
        except LimitError as error:
            return row | {"outcome": f"out of {error.resource}"}
        subprocess.run([*OZZIKS, "-v", "0", "-report", folder, str(options.timeout)], check=False)
        *_, reconstruct, verify, steps, nodes, row["outcome"] = (
            (folder / "qshifter.qbm.txt").read_text().split()
        )
    print(f"qshifter {n}: {row['outcome']}", file=sys.stderr)
    if row["outcome"] == "VALID":
        row |= {
            "reconstruct": float(reconstruct),
            "verify": float(verify),
            "steps": int(steps),
            "nodes": int(nodes),
        }
    return row


def solving_seconds(formula, log):
    start = time.process_time()
    with log.open("wb") as file:
        solve_symbolic(formula, file)
    return time.process_time() - start


def beside_the_manual(row):
    *times, steps, nodes = MANUAL.get(row["n"], (None, None))
    cell = " / ".join(f"{seconds:.2f}" for seconds in times) or None
    return row | {"manual: times": cell, "manual: steps": steps, "manual: nodes": nodes}


def plot(table):
    figure, (times, nodes) = panels(2)
    rows = [row for row in table if row["outcome"] == "VALID"]
    sizes = [row["n"] for row in rows]
    for index, stage in enumerate(STAGES):
        style = {"color": f"C{index}", "markersize": 3.5, "linewidth": 0.9}
        times.plot(sizes, [row[stage] for row in rows], "o-", label=stage, **style)
        times.plot(list(MANUAL), [figures[index] for figures in MANUAL.values()], "x:", **style)
    times.plot([], [], "x:", color="grey", label="the manual")
    times.set_yscale("symlog", linthresh=0.01)
    times.set(title="CPU seconds", ylim=(-0.001, None))
    nodes.plot(sizes, [row["nodes"] for row in rows], "o-", label="resqu")
    nodes.plot(
        list(MANUAL), [figures[-1] for figures in MANUAL.values()], "x:", color="grey", label="the manual"
    )
    nodes.set(title="BDD nodes", yscale="log")
    for axes in figure.axes:
        axes.set(xlabel="n")
        axes.xaxis.get_major_locator().set_params(integer=True)
        axes.legend(fontsize=7)
    return figure
