"""The qshifter table of the ozziKs manual: solves each formula symbolically, then runs ozziks -report."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.tables import Table

from experiments.common import parser_for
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
    rows = [beside_the_manual(measure(n, options)) for n in sorted(options.sizes)]
    table = Table("qshifter", "Times are CPU seconds.", list(rows[0]))
    for row in rows:
        table.add(*row.values())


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
