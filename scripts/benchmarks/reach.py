"""Runs resqu and a peer over a folder of formulas, and counts what each finishes within the same wall time.

resqu's time includes its validation, and both start from an unpacked file. The peer is found on PATH.
"""

import argparse
import csv
import json
import lzma
import shutil
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from benchmarks.processes import Job, measure
from benchmarks.tables import Table, ratio

PEERS = {  # shell commands, with the formula as $0 and the circuit to write as $1
    "quabs": 'quabs -c "$0" > "$1"',
    "cadet": 'cadet -c "$1" "$0"',
    "cadet-f": 'cadet -f "$1" "$0"',
    "bloqqer-caqe": 'bloqqer --keep=0 "$0" > "$1.small"; caqe "$1.small"',
    "hqspre-caqe": 'hqspre -o "$1.small" "$0"; s=$?; '
    'if [ $s = 10 -o $s = 20 ]; then (exit $s); else caqe "$1.small"; fi',
    "depqbf6": 'depqbf6 "$0"',
}
_LEAST_PEER_GATES = 100


class Outcome(NamedTuple):
    """All None if the tool did not finish."""

    seconds: float | None = None
    answer: bool | None = None
    gates: int | None = None
    engine: str | None = None


def main():
    arguments = _parse()
    with tempfile.TemporaryDirectory() as scratch:
        formulas = [unpacked(path, Path(scratch)) for path in sorted(arguments.folder.iterdir())]
        theirs = _peer_outcomes(formulas, arguments)
        columns = [
            "formula",
            "answer",
            "engine",
            "resqu s",
            "gates",
            "peer s",
            "peer gates",
            "gates / peer's",
        ]
        table = Table(
            arguments.folder.name, f"{arguments.timeout:g} s each, against {arguments.peer}.", columns
        )
        ours, ratios = [], []
        for formula, peer in zip(formulas, theirs, strict=True):
            ours.append(own := _run_resqu(formula, arguments))
            if None not in (own.answer, peer.answer) and own.answer != peer.answer:
                sys.exit(f"{formula.name}: the two answers differ")
            share = ratio(own.gates, peer.gates)
            if own.seconds and (peer.gates or 0) >= _LEAST_PEER_GATES:
                ratios.append(max(own.gates, 1) / peer.gates)
            answer = None if own.answer is None else str(own.answer).lower()
            table.add(
                formula.stem, answer, own.engine, own.seconds, own.gates, peer.seconds, peer.gates, share
            )
    times = {"resqu": _times(ours), arguments.peer: _times(theirs)}
    print(f"\nOf {len(formulas)}:", ", ".join(f"{name} {len(seconds)}" for name, seconds in times.items()))
    if ratios:
        means = (
            f"geometric mean {statistics.geometric_mean(ratios):.3g}, median {statistics.median(ratios):.3g}"
        )
        print(f"Gate ratio, on the {len(ratios)} where it has {_LEAST_PEER_GATES} or more: {means}")
    if arguments.times:
        saved = json.loads(arguments.times.read_text()) if arguments.times.exists() else {}
        saved[f"{arguments.command} on {arguments.folder.name}"] = times
        arguments.times.write_text(json.dumps(saved))
    if arguments.plot:
        _draw(saved if arguments.times else {arguments.folder.name: times}, arguments.timeout, arguments.plot)


def _parse():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="of formulas, plain or .xz")
    parser.add_argument("--peer", choices=PEERS, required=True, help="against cadet-f, resqu runs synthesize")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each run (default: 10)")
    parser.add_argument("--peer-jobs", type=int, default=1, help="runs of the peer at a time (default: 1)")
    parser.add_argument(
        "--table", type=Path, help="a TSV of file, peer_seconds and peer_gates, for a missing peer"
    )
    parser.add_argument("--keep", type=Path, help="a folder for resqu's circuits")
    parser.add_argument("--plot", type=Path, help="draw a cactus plot")
    parser.add_argument(
        "--times", type=Path, help="add the times to this JSON file, all of which --plot draws"
    )
    arguments = parser.parse_args()
    arguments.command = "synthesize" if arguments.peer == "cadet-f" else "solve"
    return arguments


def unpacked(path, scratch):
    target = scratch / path.name.removesuffix(".xz")
    target.write_bytes(lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes())
    return target


def _run_resqu(formula, arguments):
    report, circuit = formula.with_suffix(".json"), (arguments.keep or formula.parent) / f"{formula.name}.aig"
    command = [sys.executable, "-P", "-m", "resqu", arguments.command, formula, "-o", circuit, "--json"]
    run = measure(Job([*command, f"--timeout={arguments.timeout}"], stdout=report), 2 * arguments.timeout + 5)
    if run.failure or run.seconds > arguments.timeout:
        if run.failure and not run.failure.startswith("exit status 3"):
            print(f"{formula.name}: {run.failure}", file=sys.stderr)
        return Outcome()
    fields = json.loads(report.read_text())
    for note in fields.get("notes", ()):
        print(f"{formula.name}: {note}", file=sys.stderr)
    return Outcome(run.seconds, fields["answer"], fields["gates"], fields["solver"])


def _peer_outcomes(formulas, arguments):
    programs = [name for name in arguments.peer.split("-") if len(name) > 1]
    if all(map(shutil.which, programs)):
        with ThreadPoolExecutor(arguments.peer_jobs) as pool:
            return list(pool.map(lambda formula: _run_peer(formula, arguments), formulas))
    if not arguments.table:
        sys.exit(f"put {' and '.join(programs)} on PATH, or give --table")
    print(f"The peer is not on PATH, so its figures are those of {arguments.table.name}, from another run.")
    with arguments.table.open(newline="") as file:
        rows = {row["file"].removesuffix(".xz"): row for row in csv.DictReader(file, delimiter="\t")}
    cells = [(rows[f.name]["peer_seconds"], rows[f.name]["peer_gates"]) for f in formulas]
    return [
        Outcome(float(seconds) if seconds else None, None, int(gates) if gates else None)
        for seconds, gates in cells
    ]


def _run_peer(formula, arguments):
    circuit = formula.with_suffix(".peer.aag")
    script = f'{PEERS[arguments.peer]}; status=$?; echo $status > "$1.status"; exit $status'
    run = measure(Job(["sh", "-c", script, formula, circuit], statuses=(10, 20)), arguments.timeout)
    if run.failure:
        return Outcome()
    is_true = Path(f"{circuit}.status").read_text().strip() == "10"
    header = subprocess.run(["grep", "-a", "-m1", "^aag ", circuit], capture_output=True).stdout.split()
    return Outcome(
        run.seconds,
        None if arguments.command == "synthesize" else is_true,
        int(header[5]) if header else None,
    )


def _times(outcomes):
    return sorted(outcome.seconds for outcome in outcomes if outcome.seconds is not None)


def _draw(panels, timeout, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(3.1 * len(panels) + 0.5, 3.2), layout="constrained")
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (title, times) in zip(row, panels.items(), strict=True):
        for name, seconds in times.items():
            axes.plot(range(1, len(seconds) + 1), seconds, marker=".", label=f"{name}: {len(seconds)}")
        axes.set(
            title=title, xlabel="formulas finished", yscale="log", ylim=(0.004, timeout * 1.2), xlim=(0, None)
        )
        axes.grid(alpha=0.3)
        axes.legend(loc="lower right")
    row[0].set_ylabel("seconds for each")
    figure.savefig(path, dpi=110)
