"""Safety games in SYNTCOMP's format, beside AbsSynthe: what is finished, and how many gates that adds."""

import argparse
import csv
import json
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.processes import Job, measure
from benchmarks.tables import Table
from benchmarks.tools import Outcome, Runs, unpacked

CONFIGURATIONS = ([], ["-a"], ["-c", "1"])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the games; FOLDER.tsv lists them with their records")
    parser.add_argument("--only", default="", metavar="TEXT", help="just the games with this in their names")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each run (default: 10)")
    parser.add_argument("--saved", type=Path, metavar="FILE", help="keeps the outcomes, to resume from")
    parser.add_argument("--judge", metavar="COMMAND", help="gets each game, resqu's solution and its region")
    given = parser.parse_args()
    with given.folder.with_suffix(".tsv").open() as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if given.only in row["file"]]
    tools = {"resqu": lambda game: by_resqu(game, given.timeout, given.judge)}
    if shutil.which("abssynthe"):
        tools["AbsSynthe"] = lambda game: by_abssynthe(game, given.timeout)
    method = f"Each run has {given.timeout:g} s. AbsSynthe tries its three configurations in turn."
    columns = [f"{tool}, {figure}" for tool in tools for figure in ("s", "gates")]
    table, runs = Table("Games", method, ["game", "answer", "record", *columns]), Runs(given.saved)
    with tempfile.TemporaryDirectory() as scratch:
        for row in rows:
            game, cells = unpacked(given.folder / row["file"], Path(scratch)), []
            for tool, run in tools.items():
                row[tool] = outcome = runs.outcome(tool, game, given.timeout, lambda: run(game))  # noqa: B023
                if outcome.seconds and outcome.answer != (row["answer"] == "true"):
                    sys.exit(f"{game.name}: {tool} has the wrong answer")
                cells += (outcome.seconds, outcome.gates)
            table.add(game.stem, row["answer"], row["record_gates"], *cells)
    summarise(rows, tools)


def summarise(rows, tools):
    columns = [f"{tool} {figure}" for figure in ("finishes", "to the record") for tool in tools]
    method = "The ratio is that of the added gates plus one, as a geometric mean over the controllers found."
    table = Table("Families", method, ["family", "games", *columns])
    for family in [*dict.fromkeys(row["family"] for row in rows), "all"]:
        own = [row for row in rows if family in (row["family"], "all")]
        counts = [sum(row[tool].seconds is not None for row in own) for tool in tools]
        ratios = (
            [(row[tool].gates + 1) / (int(row["record_gates"]) + 1) for row in own if row[tool].answer]
            for tool in tools
        )
        table.add(family, len(own), *counts, *(statistics.geometric_mean(x) if x else None for x in ratios))


def added_gates(game, solution):
    """Buffers and constants do not count."""

    def gates(path):
        header, *lines = path.read_text(errors="replace").splitlines()
        *ports, count = map(int, header.split()[2:6])
        return [tuple(map(int, line.split())) for line in lines[sum(ports) :][:count]]

    old = {gate for gate, _, _ in gates(game)}
    return sum(gate not in old and 1 < min(pair) < max(pair) for gate, *pair in gates(solution))


def by_resqu(game, timeout, judge):
    solution, region, report = (
        game.with_name(name) for name in ("solution.aag", "region.aag", "report.json")
    )
    command = [sys.executable, "-P", "-m", "resqu", "synthesize", game, "--layout=syntcomp", "--json"]
    run = measure(
        Job([*command, "-o", solution, "--region", region, f"--timeout={timeout}"], stdout=report), timeout
    )
    if run.failure:
        if not run.failure.startswith(("exit status 3", "not done")):
            print(f"{game.name}: {run.failure}", file=sys.stderr)
        return Outcome()
    fields = json.loads(report.read_text())
    if fields["answer"] and judge:
        subprocess.run([*shlex.split(judge), game, solution, region], check=True, stdout=subprocess.DEVNULL)
    return Outcome(
        run.seconds,
        fields["answer"],
        added_gates(game, solution) if fields["answer"] else None,
        fields["solver"],
    )


def by_abssynthe(game, timeout):
    solution, region = game.with_name("peer.aag"), game.with_name("peer-region.aag")
    for options in CONFIGURATIONS:
        solution.unlink(missing_ok=True)
        run = measure(
            Job(["abssynthe", game, "-o", solution, "-w", region, *options], statuses=(10, 20)), timeout
        )
        if not run.failure:
            return Outcome(
                run.seconds, solution.exists(), added_gates(game, solution) if solution.exists() else None
            )
    return Outcome()
