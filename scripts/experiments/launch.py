"""Starts an experiment under a Python that has resqu and matplotlib, if need be the checkout's .venv."""

import importlib
import os
import sys
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
_IN_VENV = 'root=$1; shift; . "$root/scripts/_venv.sh"; prepare plot; exec "$root/.venv/bin/python" "$@"'


def launch(name, command):
    """`command` starts the script again."""
    is_complete = find_spec("resqu") and find_spec("matplotlib")
    if os.environ.get("RESQU_PREPARED"):
        if not is_complete:
            sys.exit("experiment: .venv lacks resqu or matplotlib; delete it and try again")
    elif not is_complete or Path(sys.prefix).resolve() == (ROOT / ".venv").resolve():  # its core may be stale
        os.execve(
            "/bin/sh", ["sh", "-c", _IN_VENV, "sh", ROOT, *command], os.environ | {"RESQU_PREPARED": "1"}
        )
    from resqu import ResquError

    try:
        importlib.import_module(f"experiments.{name}").main()
    except ResquError as error:
        print(f"experiment: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except KeyboardInterrupt:
        sys.exit(130)
