"""What an experiment compares: the calculi of the outside solvers, and the built-in solvers."""

import shlex
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from resqu.batch.instance import LOG_ENDING, QRP_ENDING, QUTE_ENDING
from resqu.solvers import depqbf, qute
from resqu.solvers.table import SOLVERS
from resqu.system.errors import InputError, ToolError, printable
from resqu.system.progress import detail
from resqu.system.tools import run_tool
from resqu.system.version import __version__

_SECONDS_FOR_VERSION = 30


class System(NamedTuple):
    label: str
    """In the plot and the table."""
    solver: str
    long_distance: bool = True
    proof_ending: str | None = None
    """None if it has no proof to keep."""
    command: Callable[[], list[str]] | None = None
    """Of an outside solver."""


def _depqbf(label: str, *, long_distance: bool) -> System:
    command = partial(depqbf.depqbf_command, long_distance=long_distance)
    return System(label, "depqbf", long_distance, QRP_ENDING, command)


SYSTEMS = {
    "q": _depqbf("Q-resolution", long_distance=False),
    "lq": _depqbf("LQ-resolution", long_distance=True),
    "qute": System("Qute", "qute", proof_ending=QUTE_ENDING, command=qute.qute_command),
    **{
        name: System(name, name, proof_ending=LOG_ENDING if solver.writes_log else None)
        for name, solver in SOLVERS.items()
        if not solver.program
    },
    "portfolio": System("portfolio", "portfolio"),
}


def version_of(name: str) -> str:
    """What the system's solver calls itself. A system that is unknown or not installed is refused."""
    if name not in SYSTEMS:
        raise InputError(f"there is no system {name!r}; choose from {', '.join(SYSTEMS)}")
    system = SYSTEMS[name]
    if system.command is None:
        return f"resqu {__version__}"
    if not SOLVERS[system.solver].is_installed:
        raise ToolError(f"the system {name} needs {system.solver} on PATH; install it, or leave {name} out")
    command = system.command()
    detail(f"{name} runs {shlex.join(command)}, with a trace")
    said = run_tool([command[0], "--version"], timeout=_SECONDS_FOR_VERSION)
    first_line = (said.stdout + said.stderr).strip().partition(b"\n")[0]
    return printable(first_line.decode(errors="replace").strip()[:80])
