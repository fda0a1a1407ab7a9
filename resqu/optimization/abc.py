"""Restructures circuits with ABC."""

import os
from collections.abc import Callable
from enum import Enum
from importlib.util import find_spec
from pathlib import Path

from resqu.circuit.circuit import Circuit, packed_gates, with_functions
from resqu.formats.aiger import aiger_bytes
from resqu.formats.ports import read_aiger
from resqu.system.errors import InputError, LimitError, ToolError
from resqu.system.input import open_input
from resqu.system.tools import find_tool, run_tool, scratch_directory


class Script(Enum):
    QUICK = "dc2; ifraig; dc2"
    THOROUGH = "dc2; resub -K 8 -N 2; drf -z; resub -K 10 -N 2 -z; drw -z; resub -K 12 -N 3; dc2 -b; dc2"
    REMAPPED = "dch; if -a -K 4; mfs2 -a; strash; dc2; resub -K 8 -N 2 -z; dc2"


def find_abc() -> str | None:
    """ABC on PATH under any of its names, or else the one that the `abc` extra installs."""
    if path := find_tool("berkeley-abc", "yosys-abc", "abc"):
        return path
    package = find_spec("pyosys")
    directories = (package and package.submodule_search_locations) or ()
    return find_tool(*(os.path.join(directory, "yosys-abc") for directory in directories))


class Abc:
    """An ABC that is missing, fails or is too slow gives no result. `note` hears of the first two."""

    def __init__(self, note: Callable[[str], None]) -> None:
        self._note = note
        self.path = find_abc()
        if not self.path:
            note("ABC's restructuring is left out: put berkeley-abc on PATH, or pip install pyosys")

    def restructure(self, circuit: Circuit, script: Script, timeout: float) -> Circuit | None:
        """What `script` makes of `circuit`, unproved. A function may read inputs that it ignores."""
        with scratch_directory() as directory:
            commands = f"read_aiger 0.aig; {script.value}; write_aiger -s new.aig"
            Path(directory, "0.aig").write_bytes(aiger_bytes(circuit, binary=True))
            if not self._run(commands, directory, timeout):
                return None
            try:
                new = read_aiger(open_input(os.path.join(directory, "new.aig")))
            except InputError:
                new = None
        if new is None or (new.inputs, new.outputs) != (circuit.inputs, circuit.outputs):
            self._failed("it wrote no circuit with the same ports")
            return None
        return with_functions(circuit, packed_gates(new), new.roots.values())

    def _run(self, commands: str, directory: str, timeout: float) -> bool:
        if not self.path:
            return False
        try:
            # With -s, ABC reads no abc.rc, whose aliases could change what the commands mean.
            done = run_tool([self.path, "-s", "-c", commands], directory=directory, timeout=timeout)
        except LimitError as error:
            if error.resource != "time":
                self._failed(str(error))
            return False
        except ToolError as error:
            self._failed(str(error))
            return False
        if status := done.returncode:
            self._failed(
                f"it ended with signal {-status}" if status < 0 else f"it ended with status {status}"
            )
        return not status

    def _failed(self, how: str) -> None:
        self._note(f"a run of ABC is left out: {how}")
