"""With a fault in any stage outside the trusted part, every command and function refuses or recovers.

The stages come from the tables of solvers and writers, from what the optimiser's schedule imports, and from
the bindings of the core, so that a new one is covered or fails `test_no_stage_is_left_out`.
"""

import inspect
import random
import shutil
from functools import partial
from importlib import import_module

import pytest
from support import brute, faults, trust
from support.games import tabulate
from support.lists import listed_game, wins_every_play
from support.tools import PROOFS, need

import resqu
from resqu import tuning
from resqu._core import _native
from resqu.circuit.circuit import with_functions
from resqu.cli.console import Console
from resqu.cli.main import COMMANDS, parse
from resqu.formats.readers import CERTIFICATE_READERS
from resqu.formats.table import extensions
from resqu.formats.writers import CERTIFICATE_WRITERS
from resqu.optimization import schedule
from resqu.optimization.abc import Abc
from resqu.solvers import portfolio
from resqu.solvers.circuit import second, variants
from resqu.solvers.table import SOLVERS
from resqu.system.input import open_input
from resqu.system.race import Member

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")]

READ_BACK = [row for row in extensions().values() if row.name in CERTIFICATE_READERS]
PASSES = {
    name: value
    for name, value in vars(schedule).items()
    if inspect.isfunction(value) and value.__module__.startswith("resqu.optimization.") and name[0] != "_"
}
NATIVE = {  # for each untrusted name of the core, the function or method whose result counts
    "Constraints": "assumed",
    "Core": "extract",
    "Forcing": "condition",
    "Position": "condition_for",
    **dict.fromkeys(("Rules", "read_base_128")),  # data for `Core`
    **dict.fromkeys(("Derivation", "Embedding", "SearchLog")),  # tests/evidence has the wrong evidence
    "Simplifier": "finish",
    "Sweeper": "finish",
    "Widening": "widened",
    **dict.fromkeys(("compose", "graft_lists", "interpolate", "literals_below", "recover_gates"), ""),
    **dict.fromkeys(("propose_refutation", "regrouped", "rewrite", "suggest_cuts"), ""),
}
FUNCTIONS = """
    solvers.easy:solve solvers.circuit.second:solve solvers.circuit.variants:solve solvers.portfolio:solve
    solvers.synthesis:solve solvers.circuit.partial:synthesize
    solvers.symbolic.reconstruct:_model extraction.native:extract_native extraction.bdds:from_rfao
    extraction.reference.circuit:extract_reference simplification.simplify:simplify
    simplification.lifting:lift
    strategy.encoded:without_helpers bdd.convert:from_circuit bdd.convert:reordered
    hints.conditions:case_conditions hints.tactics:link_of
"""


def stages():
    """The owner and the name of each, with the way to spoil it."""
    for row in SOLVERS.values():
        if row.name != "qute":  # which no distribution has; it shares all but its command line with DepQBF
            yield import_module(row.module.solve.__module__), "solve", faults.spoiling_result
    for module, _, name in (word.partition(":") for word in FUNCTIONS.split()):
        yield import_module(f"resqu.{module}"), name, faults.spoiling_result
    yield resqu.BddCertificate, "to_circuit", faults.spoiling_result
    yield resqu.Circuit, "select", faults.spoiling_result
    yield (
        Abc,
        "restructure",
        lambda _: lambda _, circuit, *__: with_functions(circuit, b"", [0] * len(circuit.roots)),
    )
    for name, function in PASSES.items():
        edits = "network" in inspect.signature(function).parameters
        yield schedule, name, faults.spoiling_network if edits else faults.spoiling_result
    for row in READ_BACK:
        yield CERTIFICATE_WRITERS, row.name, faults.spoiling_argument(1)
    for name in ("write_ascii_gates", "write_binary_gates"):
        yield _native, name, faults.spoiling_argument(0)
    for name, method in NATIVE.items():
        if name == "propose_refutation":
            yield _native, name, lambda _: lambda *_: True
        elif method is not None:
            yield (
                (getattr(_native, name), method, faults.spoiling_result)
                if method
                else (_native, name, faults.spoiling_result)
            )


def test_no_stage_is_left_out():
    trusted = trust.trusted_files()
    assert {name for name, path in trust.bindings().items() if path not in trusted} == set(NATIVE)
    assert {"relearn", "resubstitute", "replayed", "changes"} <= set(PASSES)
    assert {row.name for row in extensions().values()} - {row.name for row in READ_BACK} == UNREAD


UNREAD = {"dot"}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """A true and a false formula, each with a trace, certificates, a log and a simplification."""
    folder = tmp_path_factory.mktemp("files")
    for stem in ("arbiter", "example-2"):
        formula = resqu.read_formula(shutil.copy(PROOFS / f"{stem}.qdimacs", folder))
        shutil.copy(PROOFS / f"{stem}.qrp", folder)
        resqu.certify(formula, solver="symbolic", outputs=folder / f"{stem}.qbm", log=folder / f"{stem}.qlog")
        resqu.write_certificate(tabulate(formula, random.Random(0))[0], folder / f"{stem}.aig")
        resqu.encode(formula, folder / f"{stem}.qcir")
        small = resqu.simplify(formula, None, folder / f"{stem}.qmap", techniques=["expansion"]).formula
        resqu.solve(small, solver="abstraction", outputs=folder / f"{stem}.small.aig")
    return folder


COMMAND_LINES = [
    "certify {}.qdimacs --proof {}.qrp",
    "certify {}.qdimacs --proof {}.qrp --engine reference",
    "certify {}.qdimacs --proof {}.qlog",
    "certify {}.qcir --solver search",
    *(f"certify {{}}.qdimacs --solver {name}" for name in SOLVERS if name != "qute"),
    "solve {}.qdimacs",
    "solve {}.qdimacs --solver symbolic",
    "solve {}.qdimacs --solver abstraction --no-simplify",
    "synthesize {}.qdimacs",
    "convert {}.qbm --formula {}.qdimacs",
    "convert {}.aig --formula {}.qdimacs",
    "lift {}.small.aig --formula {}.qdimacs --map {}.qmap",
]
CALLS = [
    lambda stem: resqu.certify(f"{stem}.qdimacs", solver="symbolic").certificate,
    lambda stem: resqu.solve(f"{stem}.qdimacs", solver="search", simplify=False).certificate,
    lambda stem: (
        resqu.convert(f"{stem}.qbm", f"{stem}.qdimacs", "part.qbm", variables=range(1, 99)).certificate
    ),
]
OPTIMISING = {
    *PASSES,
    "restructure",
    "finish",
    "rewrite",
    "suggest_cuts",
    "link_of",
    "graft_lists",
    "compose",
}
OPTIMISING_LINE = "convert {}.aig --formula {}.qdimacs --optimize --optimize-budget 1"


def by_command(line, outputs):
    name, *words = line.split()
    arguments = parse(name, [*words, *(word for path in outputs for word in ("-o", str(path))), "-q"])
    COMMANDS[name][0].run(arguments, Console(verbosity=-1))


def unless_refused(work):
    """A spoiled solver may fail in any way, or never end. Before its process ends, that writes nothing."""
    try:
        return resqu.run_limited(work, timeout=2.5) or True
    except (resqu.ResquError, ValueError, LookupError, AssertionError):
        return None


def assert_wins(formula, path, row):
    certificate = CERTIFICATE_READERS[row.name](open_input(path), None)
    if row.is_first_move:
        assert brute.truth(formula, certificate.evaluate({})) == certificate.skolem == brute.truth(formula)
    else:
        assert brute.wins(formula, certificate), path


@pytest.mark.parametrize(
    ("owner", "name", "spoil"),
    [pytest.param(*stage, id=f"{getattr(stage[0], '__name__', 'writers')}.{stage[1]}") for stage in stages()],
)
def test_a_planted_fault_is_refused_or_recovered_from(owner, name, spoil, files, tmp_path, monkeypatch):
    need("depqbf")
    monkeypatch.chdir(tmp_path)
    lists, long_lists = listed_game(random.Random(0))
    for row in ("EASY_GATES", "LIST_LENGTH", "DEPQBF_HEAD_START"):
        monkeypatch.setattr(tuning, row, 0)
    if owner in (portfolio, second, variants):
        monkeypatch.setattr(tuning, "EASY_FORMULA", 0)
    if owner is second:  # which joins late, and so never in a small game
        members_for = portfolio.members_for
        monkeypatch.setattr(
            portfolio, "members_for", lambda *a: (m for m in members_for(*a) if "second" in m.name)
        )
    if owner is variants:  # likewise
        monkeypatch.setattr(
            portfolio, "members_for", lambda *a: [Member("varied", portfolio.variant(*a, 0).work)]
        )
    faults.plant(monkeypatch, owner, name, spoil, reached := tmp_path / "reached")
    for stem in (files / "arbiter", files / "example-2"):
        formula = resqu.read_formula(f"{stem}.qdimacs")
        for line in [*COMMAND_LINES, OPTIMISING_LINE] if name in OPTIMISING else COMMAND_LINES:
            outputs = {tmp_path / f"out{row.extension}": row for row in READ_BACK}
            if unless_refused(partial(by_command, line.replace("{}", str(stem)), outputs)):
                for path, row in outputs.items():
                    assert_wins(formula, path, row)
                    path.unlink()
            assert not any(path.exists() for path in outputs), line
        for call in CALLS:
            if certificate := unless_refused(partial(call, stem)):
                assert brute.wins(formula, certificate)
    for given in (lists, None) if name in OPTIMISING else ():
        if result := unless_refused(partial(resqu.optimize, long_lists, given, budget=0.4)):
            assert wins_every_play(lists, result.circuit)
    assert reached.exists()
