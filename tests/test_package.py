"""The public API, the rules of the source, and what `resqu extract` may import."""

import ast
import importlib.metadata
import inspect
import re
import subprocess
import sys
import typing

import pytest
from support import api
from support.tools import PROOFS, ROOT, run

import resqu

MODULES = {path: ast.parse(path.read_text()) for path in (ROOT / "resqu").rglob("*.py")}


def test_each_public_name_is_typed_documented_and_in_the_manual():
    tree = ast.parse((ROOT / "resqu" / "__init__.pyi").read_text())
    typed = [
        alias.asname for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) for alias in node.names
    ]
    assert sorted(name for name in typed if name and name[0] != "_") == resqu.__all__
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
    assert listing.returncode == 0 and "resqu.proof.trace" in imported
    assert not imported & {"aiger", "dd", "lark", "networkx", "pysat", "subprocess", "tqdm", "urllib"}
    assert "dataclasses" not in imported or sys.version_info >= (3, 14)  # where argparse imports it


@pytest.mark.slow
def test_all_that_was_released_is_still_there():
    present = set(api.facts())
    for snapshot in (ROOT / "tests" / "released").glob("*.txt"):
        released = snapshot.read_text().splitlines()
        assert len(released) > 500 and [fact for fact in released if fact not in present] == []


@pytest.mark.parametrize("name", resqu.__all__)
def test_annotations_resolve(name):
    value = getattr(resqu, name)
    members = [m for _, m in inspect.getmembers(value, inspect.isfunction)] if inspect.isclass(value) else []
    for annotated in (value, *(member for member in members if member.__module__ == value.__module__)):
        assert typing.get_type_hints(annotated).keys() >= inspect.get_annotations(annotated).keys()


def test_results_compare_by_value():
    formula, trace = PROOFS / "example-2.qdimacs", PROOFS / "example-2.qrp"
    one, other = (resqu.certify(formula, proof=trace) for _ in range(2))
    assert {one.validation, one.proof, one.certificate} == {other.validation, other.proof, other.certificate}
    assert one == other and resqu.extract_bdd(trace) == resqu.extract_bdd(trace)
    different = resqu.certify(PROOFS / "manual.qdimacs", proof=PROOFS / "manual.qrp")
    assert all(
        getattr(one, part) != getattr(different, part) for part in ("validation", "proof", "certificate")
    )


def places(is_wrong):
    """The lines of the source that hold a node for which `is_wrong(node, tree)`."""
    return [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path, tree in MODULES.items()
        for node in ast.walk(tree)
        if is_wrong(node, tree)
    ]


def imported(node):
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{alias.name}" for alias in node.names]
    return [alias.name for alias in node.names] if isinstance(node, ast.Import) else []


def test_no_module_reads_the_private_members_of_another():
    libraries = {"_actions", "_bdd", "_current_frames", "_exit", "_negative_number_matcher", "_replace"}

    def is_foreign(node, tree):
        if not isinstance(node, ast.Attribute) or not re.fullmatch(r"_[a-z]\w*", node.attr):
            return any(re.search(r"\._(?!core|native|_)", name) for name in imported(node))
        if node.attr in libraries or getattr(node.value, "id", "") == "self":
            return False
        return not re.search(rf"(def |self\.|^ +){node.attr}\b", ast.unparse(tree), re.MULTILINE)

    assert not places(is_foreign)


def test_python_sat_has_one_door():
    users = places(lambda node, _: any(re.match(r"pysat\.|pysolvers$", name) for name in imported(node)))
    assert {place.partition(":")[0] for place in users} == {"resqu/sat/solver.py"}


def test_a_checkout_without_its_core_says_what_to_do():
    done = subprocess.run(
        [sys.executable, "-S", "-c", "import resqu; resqu.Circuit"], cwd=ROOT, capture_output=True
    )
    assert b"python -P" in done.stderr


@pytest.mark.parametrize(
    ("folder", "holder"), [("nanobind", "Wenzel Jakob"), ("robin-map", "Goetghebuer-Planchon")]
)
def test_the_notices_of_what_is_compiled_in_are_shipped(folder, holder):
    notice = importlib.metadata.distribution("resqu-qbf").read_text(f"licenses/{folder}/LICENSE")
    assert holder in notice and "AS IS" in notice
