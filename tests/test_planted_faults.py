"""With a fault in any stage outside the trusted part, every command and function refuses or recovers.

The stages come from the tables of solvers and writers, from what the optimiser's schedule imports, and from
the bindings of the core, so that a new one is covered or fails `test_no_stage_is_left_out`.
"""

import inspect
import random
import shutil
import sys
from functools import partial
from importlib import import_module

import pytest
from support import brute, faults, trust
from support.games import tabulate
from support.lists import listed_game, wins_every_play
from support.tools import CASES, PROOFS, need

import resqu
from resqu import tuning
from resqu._core import _native
from resqu.circuit.circuit import with_functions
from resqu.cli.console import Console
from resqu.cli.main import command_named, parse
from resqu.dropin import main as dropin
from resqu.formats import verilog
from resqu.formats.readers import CERTIFICATE_READERS
from resqu.formats.table import extensions
from resqu.formats.writers import CERTIFICATE_WRITERS
from resqu.optimization import schedule
from resqu.optimization.abc import Abc
from resqu.proof.trace import Trace
from resqu.solvers import easy, lineup, portfolio
from resqu.solvers.table import ROWS, SOLVERS
from resqu.system.errors import InternalError
from resqu.system.input import open_input
from resqu.validation.verdict import Unvalidated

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
    "Plays": None,  # tests/solvers/test_blocks.py has the wrong guesses
    "Position": "condition_for",
    **dict.fromkeys(("Rules", "read_base_128")),  # data for `Core`
    **dict.fromkeys(("Derivation", "Embedding", "SearchLog")),  # tests/evidence has the wrong evidence
    "Sweeper": "finish",
    "Widening": "widened",
    **dict.fromkeys(("compose", "graft_lists", "interpolate", "literals_below", "recover_gates"), ""),
    **dict.fromkeys(("propose_refutation", "regrouped", "rewrite", "simplify", "suggest_cuts"), ""),
}
FUNCTIONS = """
    solvers.easy:solve solvers.portfolio:solve
    solvers.symbolic.reconstruct:_model extraction.bdds:from_rfao
    extraction.reference.circuit:extract_reference simplification.simplify:simplify
    simplification.lifting:lift
    strategy.strategy:without_helpers bdd.convert:from_circuit bdd.convert:reordered
    hints.tactics:link_of
"""


def stages():
    """The owner and the name of each, with the way to spoil it."""
    for row in ROWS:
        if row.name != "qute":  # which no distribution has; it shares all but its command line with DepQBF
            yield import_module(row.engine.__module__), row.engine.__name__, faults.spoiling_result
    for module, _, name in (word.partition(":") for word in FUNCTIONS.split()):
        yield import_module(f"resqu.{module}"), name, faults.spoiling_result
    yield resqu.BddCertificate, "to_circuit", faults.spoiling_result
    yield Trace, "extract", faults.spoiling_result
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
    command_named(name).run(arguments, Console(verbosity=-1))


def unless_refused(work):
    """None for a refusal. A failed assertion, a crash or a run that does not end is none, and fails the test.

    Code that gets a spoiled literal may stumble over it, which the user sees as an internal error.
    """
    try:
        return resqu.run_limited(work, timeout=120) or True
    except InternalError as error:  # which is also how the portfolio reports the failure of its last member
        if "AssertionError" in str(error) or "ended abruptly" in str(error):
            raise
    except (resqu.CertificateError, resqu.ProofError, ValueError, LookupError):
        pass
    return None


def assert_wins(formula, path, row):
    certificate = CERTIFICATE_READERS[row.name](open_input(path), None)
    if row.is_first_move:
        assert brute.truth(formula, certificate.evaluate({})) == certificate.skolem == brute.truth(formula)
    else:
        assert brute.wins(formula, certificate), path


def refusals(files, folder, *, optimising):
    """Runs every command and function, checks whatever comes out, and counts those that refuse."""
    refused = 0
    for stem in (files / "arbiter", files / "example-2"):
        formula = resqu.read_formula(f"{stem}.qdimacs")
        for line in [*COMMAND_LINES, OPTIMISING_LINE] if optimising else COMMAND_LINES:
            outputs = {folder / f"out{row.extension}": row for row in READ_BACK}
            if line.startswith("synthesize") and stem.name == "example-2":  # which is no specification
                continue
            if unless_refused(partial(by_command, line.replace("{}", str(stem)), outputs)):
                for path, row in outputs.items():
                    assert_wins(formula, path, row)
                    path.unlink()
            else:
                refused += 1
            assert not any(path.exists() for path in outputs), line
        for call in CALLS:
            certificate = unless_refused(partial(call, stem))
            refused += certificate is None
            assert certificate is None or brute.wins(formula, certificate)
    lists, long_lists = listed_game(random.Random(0))
    for given in (lists, None) if optimising else ():
        result = unless_refused(partial(resqu.optimize, long_lists, given, budget=1))
        refused += result is None
        assert result is None or wins_every_play(lists, result.circuit)
    return refused


@pytest.fixture
def folder(tmp_path, monkeypatch):
    need("depqbf")
    monkeypatch.chdir(tmp_path)
    for row in ("EASY_GATES", "LIST_LENGTH", "DEPQBF_HEAD_START"):
        monkeypatch.setattr(tuning, row, 0)
    return tmp_path


def test_without_a_fault_nothing_is_refused(files, folder):
    assert refusals(files, folder, optimising=True) == 0


@pytest.mark.parametrize(
    ("owner", "name", "spoil"),
    [pytest.param(*stage, id=f"{getattr(stage[0], '__name__', 'writers')}.{stage[1]}") for stage in stages()],
)
def test_a_planted_fault_is_refused_or_recovered_from(owner, name, spoil, files, folder, monkeypatch):
    unlisted = [row for row in ROWS if row.name not in SOLVERS and row.engine is getattr(owner, name, None)]
    if owner is portfolio or unlisted:
        monkeypatch.setattr(tuning, "EASY_FORMULA", 0)
    for row in unlisted:  # another member would win so small a game before this one has its turn
        table = "FOR_SYNTHESIS_FROM_CLAUSES" if row.where_possible else "FOR_CLAUSES"
        monkeypatch.setattr(
            lineup, table, [lineup.Seat(row.name, 1, 1), lineup.Seat("abstraction", 1, 1, delay=3)]
        )
    if name == "case_conditions":  # so small a miter would be evaluated before any hint is asked for
        monkeypatch.setattr(tuning, "MITER_GATES", 0)
    faults.plant(monkeypatch, owner, name, spoil, reached := folder / "reached")
    refusals(files, folder, optimising=name in OPTIMISING)
    assert reached.exists()


@pytest.mark.parametrize("stage", [easy, portfolio])
def test_the_strategy_of_another_formula_gives_no_answer(stage, tmp_path, monkeypatch, capfd):
    true, false = (resqu.Formula([("a", [1]), ("e", [2])], [[1, -2], [-1, 2], *more]) for more in ([], [[1]]))
    strategy = easy.solve(true)
    monkeypatch.setattr(easy, "solve", lambda _: None)
    monkeypatch.setattr(stage, "solve", lambda *_: strategy)
    with pytest.raises(resqu.CertificateError, match="does not win"):
        resqu.solve(false)
    (path := tmp_path / "false.qdimacs").write_text(false.to_qdimacs())
    assert resqu.run_limited(lambda: setattr(sys, "argv", ["resqu-solver", str(path)]) or dropin.main()) in (
        1,
        70,
    )
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize("is_in_place", [True, False])
def test_a_circuit_that_is_edited_after_its_validation_is_not_written(is_in_place, tmp_path, monkeypatch):
    def edit(verdict, **_):
        circuit = verdict.certificate
        if is_in_place:
            circuit.roots[2] ^= 1
        return Unvalidated(verdict.formula, faults.spoiled(circuit))

    monkeypatch.setattr("resqu.pipeline.solve.finished", edit)
    error, message = (
        (TypeError, "cannot be changed") if is_in_place else (InternalError, "the verdict is not")
    )
    with pytest.raises(error, match=message):
        resqu.solve(CASES / "copy.qdimacs", outputs=tmp_path / "c.aig")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("right", "wrong"), [("[1:0]", "[0:1]"), ("input [", "input signed [")])
def test_a_module_with_other_ports_is_not_written(right, wrong, tmp_path, monkeypatch):
    write = verilog.verilog_text
    monkeypatch.setattr(verilog, "verilog_text", lambda *given: write(*given).replace(right, wrong))
    with pytest.raises(InternalError, match="declares the port"):
        resqu.synthesize(CASES / "flipped-bus.v", "r", outputs=tmp_path / "m.v")
    assert not list(tmp_path.iterdir())
