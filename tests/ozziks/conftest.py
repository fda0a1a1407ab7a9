"""Runs `ozziks` inside the test's process, which has the BDD library loaded already."""

import shutil
import signal
import sys
from typing import NamedTuple

import pytest
from support.tools import CASES

from resqu.ozziks.main import main
from resqu.system.signals import STOPPERS


class Result(NamedTuple):
    status: int
    output: str
    errors: str


@pytest.fixture
def ozziks(tmp_path, monkeypatch, capfd):
    """The command, in a folder that holds the manual's example with its certificate and a trace."""
    import resqu.ozziks.session  # noqa: F401
    from resqu.bdd.manager import Manager

    Manager()
    monkeypatch.chdir(tmp_path)
    shutil.copy(CASES / "manual.qdimacs", "example.qcnf")
    shutil.copy(CASES / "manual.qrp", "example.qrp")
    certificate = (CASES / "manual.qdimacs.qbm").read_text()
    (tmp_path / "example.qcnf.qbm").write_text(certificate.replace("manual.qdimacs", "example.qcnf"))
    handlers = {number: signal.getsignal(number) for number in STOPPERS}

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["ozziks", *map(str, words)])
        return Result(main(), *capfd.readouterr())

    yield run
    for number, handler in handlers.items():
        signal.signal(number, handler)
