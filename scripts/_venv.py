"""Builds the checkout into .venv, as an editable install. `_venv.sh` calls it when that is out of date.

Usage: _venv.py EXTRA STATE. On success the stamp .venv/ready-EXTRA holds STATE.
"""

import fcntl
import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
HOME = VENV / "checkout"  # says where .venv was made, since it does not survive a move
TOOL_FAILED = 4


def run(*command: str | Path, remedy: str) -> None:
    """Runs one step. Of its output it shows the compiler's progress, and the rest only if it fails."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["PATH"] = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', os.defpath)}"
    lines = []
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as step:
        for line in step.stdout or ():
            lines.append(line)
            if sys.stdout.isatty() and (count := re.match(rb" *\[(\d+)/(\d+)] (Building|Linking)", line)):
                done, total = int(count[1]), int(count[2])
                print(f"\rresqu: compiled {done} of {total}", end="\n" * (done == total), flush=True)
    if step.returncode:
        print(b"".join(lines).decode(errors="replace"), f"resqu: the set-up failed. {remedy}", sep="\n")
        sys.exit(TOOL_FAILED)


def install(*arguments: str, remedy: str) -> None:
    run(PYTHON, "-I", "-m", "pip", "install", "--disable-pip-version-check", *arguments, remedy=remedy)


def requirements(project: dict[str, Any], extras: str) -> Iterator[str]:
    for extra in extras.split(","):
        for requirement in project["optional-dependencies"].get(extra, ()):
            own = re.fullmatch(rf"{project['name']}\[(.*)]", requirement)
            yield from requirements(project, own[1]) if own else [requirement]


def create() -> None:
    if VENV.exists() and (HOME.exists() or not PYTHON.exists()):  # one that its user made is kept
        shutil.rmtree(VENV)
    if not VENV.exists() or subprocess.run([PYTHON, "-m", "pip", "-V"], capture_output=True).returncode:
        remedy = "Python needs its venv module (on Debian: apt install python3-venv)."
        run(sys.executable, "-m", "venv", VENV, remedy=remedy)
    HOME.write_bytes(bytes(ROOT))


def build(extra: str) -> None:
    # The build tools stay in .venv, so that a later build compiles only what changed, and works offline.
    pyproject = tomllib.loads((ROOT / "pyproject.toml").read_text())
    tools = [*pyproject["build-system"]["requires"], "cmake", "ninja"]
    print("resqu: fetching the build tools", flush=True)
    install(*tools, remedy="pip could not fetch the build tools.")
    os.chdir(ROOT)
    print("resqu: compiling the core, and fetching the libraries meanwhile", flush=True)
    libraries = [*pyproject["project"]["dependencies"], *requirements(pyproject["project"], extra)]
    with ThreadPoolExecutor(1) as pool:
        fetched = pool.submit(install, *libraries, remedy="pip could not install a dependency.")
        install(
            "--verbose",
            "--no-build-isolation",
            "--config-settings=build-dir=.venv/build",
            "--no-deps",
            "--editable=.",
            remedy="It needs a C++17 compiler and Python's headers (on Debian: apt install g++ python3-dev).",
        )
        fetched.result()
    # Where Python is told to write no bytecode, every start would compile the sources anew.
    run(PYTHON, "-I", "-m", "compileall", "-q", "resqu", remedy="A source file does not compile.")


def main(extra: str, state: str) -> None:
    stamps = [VENV / f"ready-{name}" for name in (extra, *extra.split(","), "run")]
    arrived = time.time()
    fcntl.flock(os.open(ROOT, os.O_RDONLY), fcntl.LOCK_EX)
    if stamps[0].exists() and stamps[0].stat().st_ctime > arrived:
        return  # another script did it meanwhile
    print(f"resqu: setting up {VENV}; the first time takes about a minute", flush=True)
    started = time.time()
    if not (PYTHON.exists() and HOME.exists() and HOME.read_bytes() == bytes(ROOT)):
        create()
    build(extra)
    for stamp in stamps:
        stamp.write_bytes(os.fsencode(state) + b"\n")
        os.utime(stamp, (started, started))  # a file edited during the build is newer


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        print(f"resqu: the set-up failed: {error}")
        sys.exit(TOOL_FAILED)
