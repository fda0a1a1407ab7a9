"""The certificate as a data type, and the manager behind it."""

import pickle
import random
import subprocess
import sys

import pytest
from support.brute import random_formula
from support.tables import (
    MANUAL_QBM,
    from_tables,
    look_up,
    manual_certificate,
    random_tables,
    scenarios,
    three_valued,
    values_of,
)

from resqu.bdd import manager as _manager
from resqu.bdd.certificate import certificate_of
from resqu.bdd.cover import clauses_of
from resqu.bdd.manager import Manager, growing
from resqu.formula.prefix import Prefix
from resqu.system.errors import CertificateError, InputError, LimitError

pytestmark = pytest.mark.usefixtures("each_bdd_library")

PREFIX = Prefix([("a", [1, 2]), ("e", [3, 4])])


def test_tables_survive_and_the_circuit_completes_them():
    rng = random.Random(1)
    for _ in range(60):
        prefix, skolem = random_formula(rng, 7).prefix, rng.random() < 0.5
        tables = random_tables(rng, prefix, skolem)
        certificate = from_tables(prefix, skolem, tables, rng)
        circuit = certificate.to_circuit()
        for scenario in scenarios(prefix.sides(skolem)[1]):
            expected = {variable: look_up(table, scenario) for variable, table in tables.items()}
            assert three_valued(certificate, scenario) == expected
            answer = certificate.evaluate(scenario)
            assert answer == circuit.evaluate(scenario)
            assert all(value in (None, answer[variable]) for variable, value in expected.items())


def test_an_unfinished_play_gets_the_values_that_it_decides():
    certificate = manual_certificate()
    assert certificate.evaluate([]) == {}
    assert certificate.evaluate({1: False}) == {3: True}
    with pytest.raises(InputError, match="variable 3 is the strategy's own"):
        certificate.evaluate([3])


def test_a_selection_is_partial_and_smaller():
    certificate = manual_certificate()
    part = certificate.select([3])
    assert (part.outputs, part.nodes, part.partial, part.to_circuit().partial) == ((3,), 2, True, True)
    assert (certificate.nodes, certificate.select([6, 5, 3]).partial) == (9, False)
    with pytest.raises(InputError, match="no function for variable 4"):
        certificate.select([4])


def test_it_can_be_pickled():
    copy = pickle.loads(pickle.dumps(manual_certificate()))
    assert three_valued(copy, (1, 2, 4)) == {3: False, 5: True, 6: None}


def test_a_function_of_the_winners_own_variable_is_refused():
    manager = Manager()
    with pytest.raises(CertificateError, match="reads variable 4"):
        certificate_of(manager, PREFIX, True, {3: (manager.literal(4), manager.false)})


def test_an_inconsistent_certificate_makes_no_circuit():
    manager = Manager()
    certificate = certificate_of(manager, PREFIX, True, {3: (manager.literal(1), manager.literal(-2))})
    with pytest.raises(CertificateError, match="variable 3 is both true and false after the moves 1 -2"):
        certificate.to_circuit()


def test_a_deep_bdd_needs_no_recursion():
    count = 3000
    manager = Manager(range(1, count + 1), reordering=False)
    cube = manager.cube(range(1, count + 1))
    prefix = Prefix([("a", range(1, count + 1)), ("e", [count + 1])])
    certificate = certificate_of(manager, prefix, True, {count + 1: (cube, ~cube)})
    assert certificate.evaluate(range(1, count + 1)) == {count + 1: True}
    assert certificate.to_circuit().gates == count - 1
    assert clauses_of(manager, ~cube) == [list(range(-1, -count - 1, -1))]


def test_sifting_finds_a_better_order():
    manager = Manager(range(1, 13))
    function = manager.false
    for variable in range(1, 7):
        function |= manager.cube([variable, variable + 6])
    assert len(function) > 100
    manager.reorder()
    assert len(function) < 50  # 13 at best; dd's Python BDDs sift in an order that varies


def test_clauses_hold_exactly_where_the_function_does():
    rng = random.Random(2)
    manager, points = Manager([3, 1, 4, 2]), scenarios([1, 2, 3, 4])
    for size in [*range(17)] * 3:
        chosen = rng.sample(points, size)
        function = manager.false
        for point in chosen:
            function |= manager.cube(point)
        clauses = clauses_of(manager, function)
        assert {point for point in points if all(set(point) & set(c) for c in clauses)} == set(chosen)
        assert size == 0 or manager.substitute(values_of(chosen[0]), function) == manager.true


def test_too_many_clauses_are_refused_before_they_are_listed():
    manager = Manager()
    parity = manager.false
    for variable in range(1, 41):
        parity = manager.choose(manager.literal(variable), ~parity, parity)
    with pytest.raises(LimitError, match="dump them as a BDD"):
        clauses_of(manager, parity)


def test_too_many_levels_are_refused(monkeypatch):
    monkeypatch.setattr(_manager, "MOST_LEVELS", 5)
    with pytest.raises(LimitError, match="at most 5 variables"):
        Manager(range(1, 7))


@pytest.mark.parametrize("each_bdd_library", ["dd.cudd"], indirect=True)
@pytest.mark.cudd
def test_cudd_running_out_of_memory_is_a_limit():
    manager = Manager(range(1, 61), reordering=False)
    manager._bdd.configure(max_memory=2**21)
    function = manager.false
    with pytest.raises(LimitError, match=r"out of memory while testing\. BDDs can grow"), growing("testing"):
        for variable in range(1, 31):
            function |= manager.cube([variable, variable + 30])


def test_without_cudd_the_python_bdds_serve_and_say_so():
    script = (
        "import sys; sys.modules['dd.cudd'] = None; import resqu.pipeline.convert as files;"
        f"print(files.read_certificate({str(MANUAL_QBM)!r}).evaluate([-1, 2, 4]))"
    )
    result = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True, check=True)
    assert result.stdout == "{3: True, 5: False, 6: True}\n"
    assert "without CUDD" in result.stderr


@pytest.mark.parametrize("hidden", ["dd.cudd", "nothing"])
def test_a_manager_that_lives_until_exit_ends_silently(hidden):
    script = (
        f"import sys; sys.modules[{hidden!r}] = None; from resqu.bdd import manager as _manager;"
        "cycle = [manager := _manager.Manager(), manager.cube([1, 2])]; cycle.append(cycle)"
    )
    result = subprocess.run([sys.executable, "-P", "-Wignore", "-c", script], capture_output=True, check=True)
    assert result.stderr == b""
