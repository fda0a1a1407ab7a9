"""What evidence costs, for each formula of a folder that resqu finishes. cake_lpr is found on PATH."""

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.bench import ROOT, megabytes
from benchmarks.processes import Job, measure
from benchmarks.tables import Table, ratio
from benchmarks.tools import unpacked

_CHECKING_SECONDS = 300
_RESQU = [sys.executable, "-P", "-m", "resqu"]
_AUDITOR = [sys.executable, ROOT / "resqu" / "audit.py"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="of formulas, plain or .xz")
    parser.add_argument("--synthesize", action="store_true", help="in place of solve")
    parser.add_argument("--timeout", type=float, default=10, help="seconds without evidence (default: 10)")
    arguments = parser.parse_args()
    if not shutil.which("cake_lpr"):
        sys.exit("put cake_lpr on PATH")
    columns = ["formula", "s", "with evidence s", "ratio", "MB", "resqu-audit s", "cake_lpr s"]
    table, rows = (
        Table(arguments.folder.name, f"Formulas that take up to {arguments.timeout:g} s.", columns),
        [],
    )
    for path in sorted(arguments.folder.iterdir()):
        with tempfile.TemporaryDirectory() as scratch:
            if row := _measured(unpacked(path, Path(scratch)), arguments):
                table.add(path.name, *row)
                rows.append(row)
    whole = [row for row in rows if None not in row]
    print(f"\nOf {len(rows)} formulas, {len(whole)} have evidence that both checkers accept.")
    for name, values in zip(columns[3:], list(zip(*whole, strict=True))[2:], strict=False):
        mean, median = statistics.geometric_mean(values), statistics.median(values)
        print(f"{name}: geometric mean {mean:.3g}, median {median:.3g}, largest {max(values):.3g}")
    return int(len(whole) < len(rows))


def _measured(formula, arguments):
    circuit, evidence, cnf, said = map(formula.with_name, ("c.aig", "e.lrat", "miter.cnf", "said"))
    command = [*_RESQU, "synthesize" if arguments.synthesize else "solve", formula, "-o", circuit]
    seconds = arguments.timeout
    plain = measure(Job([*command, f"--timeout={seconds}"]), 2 * seconds)
    if plain.failure:
        return None
    proved = measure(Job([*command, "--evidence", evidence, f"--timeout={10 * seconds}"]), 11 * seconds)
    if proved.failure:
        print(f"{formula.name}: {proved.failure}", file=sys.stderr)
        return plain.seconds, *[None] * 5
    rest = [circuit, evidence, "--cnf", cnf, *["--where-possible"] * arguments.synthesize]
    audited = measure(Job([*_AUDITOR, formula, *rest]), _CHECKING_SECONDS)
    if not cnf.exists():
        print(f"{formula.name}: the auditor gets it through 'resqu encode'", file=sys.stderr)
        subprocess.run(
            [*_RESQU, "encode", formula, "-qo", plain_form := formula.with_name("f.qaig")], check=True
        )
        audited = measure(Job([*_AUDITOR, plain_form, *rest]), _CHECKING_SECONDS)
    verified = measure(Job(["cake_lpr", cnf, evidence], stdout=said), _CHECKING_SECONDS)
    cake_seconds = verified.seconds if "s VERIFIED UNSAT" in said.read_text() else None
    return (
        plain.seconds,
        proved.seconds,
        ratio(proved.seconds, plain.seconds),
        megabytes(evidence),
        audited.seconds,
        cake_seconds,
    )
