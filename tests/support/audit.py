"""Runs the auditor in this process, so that thousands of runs are quick."""

import contextlib
import io

from resqu import audit


def audited(*words):
    """The exit status, and all that it says."""
    with contextlib.redirect_stdout(said := io.StringIO()), contextlib.redirect_stderr(said):
        return audit.main(list(map(str, words))), said.getvalue()


def confirmed(*words):
    status, said = audited(*words)
    assert status == 0 and said.endswith("s VERIFIED\n"), said
    return said
