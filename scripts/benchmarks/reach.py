"""Runs resqu and its peers over a folder of formulas, and counts what each finishes in the same wall time.

resqu's time includes its validation, and all start from an unpacked file. The peers are found on PATH.
"""

import argparse
import csv
import json
import math
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.tables import Table, ratio
from benchmarks.tools import PEERS, Outcome, Runs, missing_programs, run_peer, run_resqu, unpacked

_TOGETHER = "peers together"
_LEAST_PEER_GATES = 100
_COLUMNS = 3  # of the plot; with more, its text is too small at the width of a README
_ALLOWANCE = 0.05  # seconds that are added to a peer's time for the pace, about the start-up of Python


def main():
    arguments = _parse()
    runs = Runs(arguments.runs)
    with tempfile.TemporaryDirectory() as scratch:
        formulas = [unpacked(path, Path(scratch)) for path in sorted(arguments.folder.iterdir())]
        peers = {peer: _peer_outcomes(peer, formulas, runs, arguments) for peer in arguments.peer}
        quickest = [_quickest(outcomes) for outcomes in zip(*peers.values(), strict=True)]
        ours = _own_outcomes(formulas, quickest, runs, arguments)
    together = {_TOGETHER: quickest} if len(peers) > 1 else {}
    times = {name: _times(outcomes) for name, outcomes in ({"resqu": ours} | peers | together).items()}
    print(f"\nOf {len(formulas)}:", ", ".join(f"{name} {len(seconds)}" for name, seconds in times.items()))
    _compare([pair for pair in zip(ours, quickest, strict=True) if all(one.seconds for one in pair)])
    panels = json.loads(arguments.times.read_text()) if arguments.times and arguments.times.exists() else {}
    panels[f"{arguments.command} on {arguments.folder.name}"] = times
    if arguments.times:
        arguments.times.write_text(json.dumps(panels))
    if arguments.plot:
        _draw(panels, arguments.timeout, arguments.plot)


def _parse():
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, help="of formulas, plain or .xz")
    peer = "may be repeated; against cadet-f, resqu runs synthesize"
    add("--peer", choices=PEERS, action="append", required=True, help=peer)
    add("--timeout", type=float, default=10, help="seconds for each run (default: 10)")
    add("--peer-jobs", type=int, default=1, help="runs of a peer at a time (default: 1)")
    add("--runs", type=Path, help="keep the outcomes in this JSON file, and repeat no run that it settles")
    add("--table", type=Path, help="a TSV of file, peer_seconds and peer_gates, for a missing peer")
    add("--keep", type=Path, help="a folder for resqu's circuits")
    add("--plot", type=Path, help="draw a cactus plot")
    add("--times", type=Path, help="add the times to this JSON file, all of which --plot draws")
    arguments = parser.parse_args()
    arguments.command = "synthesize" if "cadet-f" in arguments.peer else "solve"
    return arguments


def _peer_outcomes(peer, formulas, runs, arguments):
    def outcome(formula):
        run = partial(run_peer, peer, formula, arguments.timeout)
        return runs.outcome(peer, formula, arguments.timeout, run)

    if not (missing := missing_programs(peer)):
        with ThreadPoolExecutor(arguments.peer_jobs) as pool:
            return list(pool.map(outcome, formulas))
    if not arguments.table:
        sys.exit(f"put {' and '.join(missing)} on PATH, or give --table")
    print(f"{peer} is not on PATH, so its figures are those of {arguments.table.name}, from another run.")
    with arguments.table.open(newline="") as file:
        rows = {row["file"].removesuffix(".xz"): row for row in csv.DictReader(file, delimiter="\t")}
    cells = [(rows[f.name]["peer_seconds"], rows[f.name]["peer_gates"]) for f in formulas]
    return [
        Outcome(float(seconds) if seconds else None, None, int(gates) if gates else None)
        for seconds, gates in cells
    ]


def _quickest(outcomes):
    return min((one for one in outcomes if one.seconds), key=lambda one: one.seconds, default=Outcome())


def _own_outcomes(formulas, theirs, runs, arguments):
    """Prints a row for each."""
    columns = ["formula", "answer", "engine", "resqu s", "gates", "peer s", "peer gates", "gates / peer's"]
    method = f"{arguments.timeout:g} s each, against {', '.join(arguments.peer)}."
    table, ours = Table(arguments.folder.name, method, columns), []
    for formula, peer in zip(formulas, theirs, strict=True):
        circuit = (arguments.keep or formula.parent) / f"{formula.name}.aig"
        run = partial(run_resqu, arguments.command, formula, circuit, arguments.timeout)
        ours.append(own := runs.outcome(f"resqu {arguments.command}", formula, arguments.timeout, run))
        if None not in (own.answer, peer.answer) and own.answer != peer.answer:
            sys.exit(f"{formula.name}: the two answers differ")
        answer = None if own.answer is None else str(own.answer).lower()
        share = ratio(own.gates, peer.gates)
        table.add(formula.stem, answer, own.engine, own.seconds, own.gates, peer.seconds, peer.gates, share)
    return ours


def _compare(pairs):
    plain = [own.seconds / peer.seconds for own, peer in pairs]
    pace = [own.seconds / (peer.seconds + _ALLOWANCE) for own, peer in pairs]
    gates = [max(own.gates, 1) / peer.gates for own, peer in pairs if (peer.gates or 0) >= _LEAST_PEER_GATES]
    for ratios, name, where in (
        (plain, "Time to the quickest peer's", "that both finish"),
        (pace, f"Pace, the time to the quickest peer's plus {_ALLOWANCE} s", "that both finish"),
        (gates, "Gate ratio", f"where the peer has {_LEAST_PEER_GATES} or more"),
    ):
        if ratios:
            mean, median = statistics.geometric_mean(ratios), statistics.median(ratios)
            print(f"{name}, on the {len(ratios)} {where}: geometric mean {mean:.3g}, median {median:.3g}")


def _times(outcomes):
    return sorted(outcome.seconds for outcome in outcomes if outcome.seconds is not None)


def _draw(panels, timeout, path):
    from matplotlib.figure import Figure

    columns = min(len(panels), _COLUMNS)
    rows = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(2.7 * columns + 0.5, 2.9 * rows), layout="constrained")
    for index, (title, times) in enumerate(panels.items()):
        axes = figure.add_subplot(rows, columns, index + 1)
        for name in ("resqu", _TOGETHER) if _TOGETHER in times else times:
            seconds = times[name]
            axes.plot(range(1, len(seconds) + 1), seconds, marker=".", label=f"{name}: {len(seconds)}")
        axes.set(
            title=title,
            xlabel="formulas finished",
            yscale="log",
            ylim=(0.0003, timeout * 1.2),
            xlim=(0, None),
        )
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
        axes.legend(loc="lower right", fontsize="small")
        if index % columns == 0:
            axes.set_ylabel("seconds for each")
    figure.savefig(path, dpi=150)
