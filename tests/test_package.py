"""The public API, and what `resqu extract` may import."""

import ast
import subprocess
import sys

import pytest
from support.tools import PROOFS, ROOT, run

import resqu


def test_each_public_name_is_typed_documented_and_in_the_manual():
    tree = ast.parse((ROOT / "resqu" / "__init__.py").read_text())
    typed = [
        alias.asname for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) for alias in node.names
    ]
    assert sorted(filter(None, typed)) == resqu.__all__
    manual = (ROOT / "docs" / "python.md").read_text()
    for name in resqu.__all__:
        assert getattr(resqu, name).__doc__, name
        assert f"`{name}" in manual, name
    with pytest.raises(AttributeError):
        _ = resqu.nothing


@pytest.mark.parametrize(
    "words",
    [
        ["extract", "example-2.qrp", "--formula", "example-2.qdimacs"],
        ["validate", "example-2.qdimacs", "-", "--proof", "example-2.qrp"],
    ],
)
def test_the_timed_commands_import_nothing_heavy(words):
    command = [sys.executable, "-P", "-X", "importtime", "-m", "resqu", *words]
    circuit = run("extract", PROOFS / "example-2.qrp").stdout
    listing = subprocess.run(command, cwd=PROOFS, input=circuit, capture_output=True, text=True)
    imported = {line.rpartition("|")[2].strip() for line in listing.stderr.splitlines()}
    assert listing.returncode == 0 and "resqu.proof._read" in imported
    assert not imported & {
        "aiger",
        "argparse",
        "dataclasses",
        "dd",
        "lark",
        "networkx",
        "pysat",
        "subprocess",
        "tqdm",
    }
