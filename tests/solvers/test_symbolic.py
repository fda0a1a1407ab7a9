"""The symbolic solver: each of its methods against brute force, and the figures that it must reach."""

import io
import random
from collections import Counter
from itertools import islice

import pytest
from support.brute import truth, wins
from support.small_games import echo, games, literals, plays
from support.tools import PROOFS, PUBLIC, judge, rows

import resqu
from resqu import tuning
from resqu.bdd import manager as _manager
from resqu.bdd.certificate import forest_of, roots_of
from resqu.bdd.manager import Manager
from resqu.formats.qbm import qbm_text
from resqu.formats.readers import read_formula
from resqu.formats.table import Target, format_for
from resqu.formula.families import generate
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.solvers.symbolic.log import Assign, Eliminate, Recorder, Substitute
from resqu.solvers.symbolic.matrix import SymbolicMatrix
from resqu.solvers.symbolic.model import model_of
from resqu.solvers.symbolic.qlog import LogFile, qlog_text
from resqu.solvers.symbolic.rules import by_rules
from resqu.solvers.symbolic.solve import METHODS, solve_symbolic
from resqu.system.errors import LimitError
from resqu.system.input import Input
from resqu.system.work import finish

pytestmark = pytest.mark.usefixtures("each_bdd_library")

each_method = pytest.mark.parametrize("method", METHODS)


def certify(method, formula):
    """The certificate of one method, by way of its log's text."""
    text = qlog_text(finish(METHODS[method](formula), "solving"), method)
    log = LogFile(Input("log", text.encode())).log
    assert log.formula == formula
    return finish(model_of(log), "reconstructing")


def denser_games(count):
    """Too large for brute force, and with enough existentials that propagation does not decide them."""
    for rng in map(random.Random, range(count)):
        numbers = iter(rng.sample(range(1, 25), 24))
        shape = rng.choice(["ae", "eae", "aeae", "eaeae"])
        prefix = Prefix((q, islice(numbers, rng.randint(1, 3) * (1 if q == "a" else 2))) for q in shape)
        existentials, universals = prefix.existentials, prefix.universals
        clauses = (
            rng.sample(existentials, min(rng.choice((2, 3, 3)), len(existentials)))
            + rng.sample(universals, rng.randint(0, 1))
            for _ in range(rng.randint(3, 5) * len(existentials))
        )
        yield Formula(prefix, [[rng.choice((v, -v)) for v in clause] for clause in clauses])


def skolemized(formula):
    matrix = SymbolicMatrix(formula)
    list(matrix.skolemize(formula))
    return matrix


@each_method
def test_certificates_win_for_both_answers(method):
    answers = []
    for formula in games(120):
        certificate = certify(method, formula)
        assert certificate.skolem == truth(formula)
        assert wins(formula, certificate)
        answers.append(certificate.skolem)
    assert 40 < sum(answers) < len(answers) - 40


@each_method
@pytest.mark.slow
def test_certificates_win_whatever_their_dont_cares(method):
    verdicts = [resqu.validate(formula, certify(method, formula)) for formula in denser_games(40)]
    assert all(verdicts)
    assert 10 <= sum(verdict.answer for verdict in verdicts) <= 30


def test_extending_a_model_spares_the_indices_of_earlier_steps():
    """Variable 2 was assigned where 1 is true, before it clashed in a resolvent where 1 is false."""
    clauses = [[-1, -2], [1, 2, 4], [1, -2, -4], [-1, 3, 4], [-1, -3, -4]]
    formula = Formula([("a", [1]), ("e", [2, 3, 4])], clauses)
    recorder = Recorder(manager := Manager())
    true, false = recorder.number(manager.literal(1)), recorder.number(manager.literal(-1))
    eliminated = (((3, 4), true), ((-3, -4), true), ((2, 4), false), ((-2, -4), false))
    recorder.entries += [Assign(-2, true), Eliminate(4, eliminated)]
    assert wins(formula, finish(model_of(recorder.finish(formula, True)), "reconstructing"))


def test_the_denser_games_use_every_rule():
    logs = [finish(by_rules(formula), "solving") for formula in denser_games(40)]
    kinds = Counter(type(entry) for log in logs for entry in log.entries)
    assert min(kinds[Assign], kinds[Substitute], kinds[Eliminate]) >= 10


def test_skolemization_gives_the_indices_at_which_no_universal_satisfies_a_clause():
    formula = Formula([("a", [1, 2]), ("e", [3]), ("a", [4]), ("e", [5])], [[1, 3, 4], [-2, 3], [1, -4, -5]])
    matrix = skolemized(formula)
    x = matrix.manager.literal
    assert matrix.indices == {frozenset([3]): ~x(1) | x(2), frozenset([-5]): ~x(1) & x(4)}


@pytest.mark.parametrize("step", [1, -1])
def test_subsumption_removes_clauses_or_some_of_their_indices(step):
    clauses = [[1, 3, 4], [3, 4, 5], [1, 2, 3, 4, -5]]
    matrix = skolemized(Formula([("a", [1, 2]), ("e", [3, 4, 5])], clauses[::step]))
    x = matrix.manager.literal
    assert matrix.indices == {frozenset([3, 4]): ~x(1), frozenset([3, 4, 5]): x(1)}


def test_the_running_example_keeps_dont_cares():
    formula = read_formula(PROOFS / "manual.qdimacs")
    certificate = solve_symbolic(formula)
    assert resqu.validate(formula, certificate)
    free = [
        literals(play)
        for play in plays([1, 2, 4])
        if not any(forest_of(certificate).value(root, play) for root in roots_of(certificate)[6])
    ]
    assert [1, 2, 4] in free and [1, 2, -4] not in free


@pytest.mark.parametrize(("size", "nodes"), [(3, 33), (4, 81), (5, 193), (6, 449)])
@pytest.mark.slow
def test_the_shifter_is_as_small_as_in_the_manual(size, nodes):
    formula = generate("qshifter", size)
    certificate = solve_symbolic(formula)
    assert certificate.nodes <= nodes and resqu.validate(formula, certificate)


@pytest.mark.slow
def test_another_method_takes_over_where_the_rules_stall(monkeypatch):
    monkeypatch.setattr(tuning, "RULES_HEAD_START", 0)
    formula = generate("parity", 30)
    logs = [io.BytesIO(), io.BytesIO()]
    assert all(resqu.validate(formula, solve_symbolic(formula, log)) for log in logs)
    assert b"c method: elimination\n" in logs[0].getvalue()
    assert logs[0].getvalue() == logs[1].getvalue()


def test_a_method_with_too_many_levels_gives_way(monkeypatch):
    monkeypatch.setattr(_manager, "MOST_LEVELS", 2)
    formula = Formula([("e", [1]), ("a", [2, 3, 4])], [[1, 2], [1, 3], [1, 4]])
    assert solve_symbolic(formula).evaluate([]) == {1: True}
    with pytest.raises(LimitError, match="at most 2 variables"):
        solve_symbolic(echo(3))


@pytest.mark.parametrize("lost", [False, True])
def test_thousands_of_variables_need_no_recursion(lost):
    formula = echo(1100, lost=lost)
    verdict = resqu.validate(formula, solve_symbolic(formula))
    assert verdict and verdict.answer != lost


FAMILIES = ("Adder2", "BLOCKS3iii", "CR-", "ev-pr-4x4-5", "hex", "k_d4_p-8", "mutex", "SN_", "toilet_c_08_01")
SUITED = set(PUBLIC.glob("symbolic/*")) - set(PUBLIC.glob("symbolic/adder-6*"))  # which takes minutes
SAMPLE = [(path, path.stem != "s27_d3_u") for path in sorted(SUITED)] + [
    (PUBLIC / "formulas" / row["file"], row["answer"] == "true")
    for row in rows(PUBLIC / "formulas.tsv")
    if row["file"].startswith(FAMILIES)
]


@pytest.mark.public
@pytest.mark.parametrize(("path", "answer"), SAMPLE, ids=[path.name for path, _ in SAMPLE])
@pytest.mark.filterwarnings("ignore::resqu.system.errors.InputWarning")
def test_an_outside_checker_accepts_certificates_of_public_formulas(path, answer, tmp_path):
    certificate = solve_symbolic(read_formula(path))
    assert certificate.skolem == answer
    (output := tmp_path / "c.qbm").write_text(
        qbm_text(certificate, Target(path="-", format=format_for("c.qbm")))
    )
    judge(path, output)
