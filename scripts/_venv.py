"""Builds the checkout into .venv, as an editable install. `_venv.sh` calls it when that is out of date.

Usage: _venv.py EXTRA STATE. On success the stamp .venv/ready-EXTRA holds STATE.
"""

import fcntl
import os
import shutil
import subprocess
import sys
import time
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
HOME = VENV / "checkout"  # says where .venv was made, since it does not survive a move
TOOL_FAILED = 4


def run(*command: str | Path, remedy: str) -> None:
    """Runs one step, and shows its output only if it fails."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["PATH"] = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', os.defpath)}"
    result = subprocess.run(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if result.returncode:
        print(result.stdout.decode(errors="replace"), f"resqu: the set-up failed. {remedy}", sep="\n")
        sys.exit(TOOL_FAILED)


def install(*arguments: str, remedy: str) -> None:
    run(PYTHON, "-I", "-m", "pip", "install", "--disable-pip-version-check", *arguments, remedy=remedy)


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
    install(*tools, remedy="pip could not fetch the build tools.")
    os.chdir(ROOT)
    install(
        "--no-build-isolation",
        "--config-settings=build-dir=.venv/build",
        "--no-deps",
        "--editable=.",
        remedy="It needs a C++17 compiler and Python's headers (on Debian: apt install g++ python3-dev).",
    )
    # The project is there now, so this adds only its dependencies. Any that need building are isolated.
    name = pyproject["project"]["name"]
    install(name if extra == "run" else f"{name}[{extra}]", remedy="pip could not install a dependency.")
    # Where Python is told to write no bytecode, every start would compile the sources anew.
    run(PYTHON, "-I", "-m", "compileall", "-q", "resqu", remedy="A source file does not compile.")


def main(extra: str, state: str) -> None:
    stamps = [VENV / f"ready-{name}" for name in (extra, *extra.split(","), "run")]
    arrived = time.time()
    fcntl.flock(os.open(ROOT, os.O_RDONLY), fcntl.LOCK_EX)
    if stamps[0].exists() and stamps[0].stat().st_ctime > arrived:
        return  # another script did it meanwhile
    print(f"resqu: setting up {VENV}; the first time takes a minute or two", flush=True)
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
