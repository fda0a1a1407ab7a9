"""Stand-ins for outside programs, and a view of what a run leaves behind."""

import os
import subprocess
import time
from types import SimpleNamespace


def install(directory, name, script):
    """Writes a shell script as the program `name`, and returns a PATH that finds it first."""
    directory.mkdir(exist_ok=True)
    program = directory / name
    program.write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)
    return f"{directory}{os.pathsep}{os.environ['PATH']}"


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return outcome


def run_out_of_time_when(monkeypatch, path):
    """Every time limit of `run_limited` is reached once the work has made `path`, however long that took."""
    looks = []

    def monotonic():
        looks.append(path.exists())
        # The supervisor gets one more round, in which it reads what the work has told it.
        return time.monotonic() + (10**6 if sum(looks) > 1 else 0)

    monkeypatch.setattr("resqu.system.limits.time", SimpleNamespace(monotonic=monotonic, sleep=time.sleep))


def announced_process(path):
    """The process id that a stand-in writes to `path`, once it has."""
    return int(wait_until(lambda: path.exists() and path.read_text().strip()))


def state_of(process):
    """The letter that `ps` gives it, or "" if it is gone."""
    if os.path.exists("/proc/self/stat"):
        try:
            with open(f"/proc/{process}/stat") as file:
                return file.read().rpartition(")")[2].split()[0]
        except OSError:
            return ""
    listing = subprocess.run(["ps", "-o", "stat=", "-p", str(process)], capture_output=True, check=False)
    return listing.stdout.decode().strip()[:1]


def is_running(process):
    """False for a process that has ended, even if nobody has reaped it yet."""
    return state_of(process) not in ("", "Z")
