"""Runs resqu or a peer on one formula, and keeps the outcomes so that a later run need not repeat them."""

import json
import lzma
import shutil
import subprocess
import sys
import threading
from typing import NamedTuple

from benchmarks.processes import Job, measure

_THEN_CAQE = 's=$?; if [ $s = 10 -o $s = 20 ]; then (exit $s); else caqe "$1.small"; fi'
PEERS = {  # shell commands, with the formula as $0 and the circuit to write as $1
    "quabs": 'quabs -c "$0" > "$1"',
    "cadet": 'cadet -c "$1" "$0"',
    "cadet-f": 'cadet -f "$1" "$0"',
    "bloqqer-caqe": f'bloqqer --keep=0 "$0" > "$1.small"; {_THEN_CAQE}',
    "hqspre-caqe": f'hqspre -o "$1.small" "$0"; {_THEN_CAQE}',
    "depqbf6": 'depqbf6 "$0"',
}
_PEER_KIB = 6 << 20


class Outcome(NamedTuple):
    """All None if the tool did not finish."""

    seconds: float | None = None
    answer: bool | None = None
    gates: int | None = None
    engine: str | None = None


class Runs:
    """Outcomes by tool and formula, each with the time limit of its run."""

    def __init__(self, path):
        self._path, self._lock = path, threading.Lock()
        self._saved = json.loads(path.read_text()) if path and path.exists() else {}

    def outcome(self, tool, formula, timeout, run):
        """Calls `run` unless an earlier run finished, or failed to in at least this time."""
        limit, fields = self._saved.get(tool, {}).get(formula.name, (0, ()))
        outcome = Outcome(*fields)
        if outcome.seconds is None and limit < timeout:
            outcome = run()
            with self._lock:
                self._saved.setdefault(tool, {})[formula.name] = timeout, outcome
                if self._path:
                    self._path.write_text(json.dumps(self._saved))
        return outcome if (outcome.seconds or 0) <= timeout else Outcome()


def unpacked(path, scratch):
    target = scratch / path.name.removesuffix(".xz")
    target.write_bytes(lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes())
    return target


def run_resqu(command, formula, circuit, timeout):
    report = formula.with_suffix(".json")
    words = [sys.executable, "-P", "-m", "resqu", command, formula, "-o", circuit, "--json"]
    run = measure(Job([*words, f"--timeout={timeout}"], stdout=report), 2 * timeout + 5)
    if run.failure:
        if not run.failure.startswith("exit status 3"):
            print(f"{formula.name}: {run.failure}", file=sys.stderr)
        return Outcome()
    fields = json.loads(report.read_text())
    for note in fields.get("notes", ()):
        print(f"{formula.name}: {note}", file=sys.stderr)
    return Outcome(run.seconds, fields["answer"], fields["gates"], fields["solver"])


def missing_programs(peer):
    return [name for name in peer.split("-") if len(name) > 1 and not shutil.which(name)]


def run_peer(peer, formula, timeout):
    circuit = formula.with_suffix(f".{peer}.aag")
    script = f'ulimit -v {_PEER_KIB}; {PEERS[peer]}; status=$?; echo $status > "$1.status"; exit $status'
    run = measure(Job(["sh", "-c", script, formula, circuit], statuses=(10, 20)), timeout)
    if run.failure:
        return Outcome()
    is_true = circuit.with_suffix(".aag.status").read_text().strip() == "10"
    header = subprocess.run(["grep", "-a", "-m1", "^aag ", circuit], capture_output=True).stdout.split()
    return Outcome(run.seconds, None if peer == "cadet-f" else is_true, int(header[5]) if header else None)
