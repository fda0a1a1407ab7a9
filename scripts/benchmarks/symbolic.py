"""Runs `resqu certify` with a built-in solver on each formula, and prints a Markdown table.

Times are CPU seconds of the whole process, validation included, and so is the limit: the figures hold on
a busy machine. The exit status is 1 if a run fails for another reason than a limit, or contradicts
--answers.
"""

import argparse
import csv
import json
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.bench import ROOT
from benchmarks.tables import Table

_LIMIT_REACHED = 3
_EXAMPLE = "example:\n  scripts/benchmark symbolic --qshifter 3 4 5 formulas/*.qdimacs --seconds 20"


def parse():
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=_EXAMPLE, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("formulas", metavar="FORMULA", nargs="*", type=Path)
    add("--qshifter", metavar="SIZE", nargs="+", default=[], help="also these generated barrel shifters")
    add("--solver", choices=["symbolic", "search"], default="symbolic", help="default: symbolic")
    add("--seconds", type=int, default=20, help="for each formula; default: 20")
    add("--answers", type=Path, metavar="TSV", help="a table with the columns file and answer")
    add("--resqu", default=ROOT / "scripts" / "resqu", help="the command; default: the checkout's")
    return parser.parse_intermixed_args()


def cpu_seconds():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def certify(options, formula, log):
    """The command's JSON object, with the seconds that it took and the method that its log names."""
    command = [options.resqu, "certify", formula, "--solver", options.solver, "--json"]
    start = cpu_seconds()
    run = subprocess.run(
        command + ["--log", log] * (options.solver == "symbolic"),
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (options.seconds, options.seconds)),
    )
    seconds = cpu_seconds() - start
    if run.returncode == _LIMIT_REACHED or seconds > options.seconds:
        return {}
    if run.returncode:
        return {"error": run.stderr.strip() or f"exit status {run.returncode}"}
    method = options.solver
    if options.solver == "symbolic":
        with log.open() as lines:
            method = next(line.split()[-1] for line in lines if line.startswith("c method:"))
    return json.loads(run.stdout) | {"seconds": seconds, "method": method}


def run_all(options, scratch):
    subprocess.run([options.resqu, "--version"], stdout=sys.stderr, check=True)
    shifters = [scratch / f"qshifter-{size}.qdimacs" for size in options.qshifter]
    for size, path in zip(options.qshifter, shifters, strict=True):
        subprocess.run([options.resqu, "generate", "qshifter", size, "-o", path], check=True)
    rows = csv.DictReader(options.answers.read_text().splitlines(), delimiter="\t") if options.answers else ()
    expected = {row["file"]: row["answer"] for row in rows}
    columns = ["formula", "answer", "method", "BDD nodes", "CPU seconds"]
    table = Table(f"--solver {options.solver}", f"At most {options.seconds} CPU seconds each.", columns)
    methods, failures = Counter(), []
    for formula in (formulas := shifters + options.formulas):
        result = certify(options, formula, scratch / "log")
        answer = json.dumps(result["answer"]) if "answer" in result else None
        table.add(formula.stem, answer, *map(result.get, ("method", "nodes", "seconds")))
        if "error" in result or (answer and expected.get(formula.name, answer) != answer):
            failures.append(f"{formula.name}: {result.get('error', 'wrong answer')}")
        elif answer:
            methods[result["method"]] += 1
    shares = ", ".join(f"{count} by {method}" for method, count in methods.most_common())
    print(f"\nCertified {methods.total()} of {len(formulas)}: {shares or 'none'}.", *failures, sep="\n- ")
    return int(bool(failures))


def main():
    with tempfile.TemporaryDirectory(prefix="resqu-benchmark-") as folder:
        return run_all(parse(), Path(folder))
