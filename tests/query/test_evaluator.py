"""Expressions, against the manual's answers and against truth tables."""

import pickle
import random
from fractions import Fraction

import pytest
from support.brute import random_formula
from support.dddmp import forest_in, names_in
from support.tables import (
    MANUAL,
    from_tables,
    look_up,
    manual_certificate,
    random_tables,
    scenarios,
    values_of,
)
from support.tools import CASES

from resqu.bdd.certificate import certificate_of
from resqu.bdd.manager import Manager
from resqu.circuit.builder import CircuitBuilder
from resqu.formats.readers import read_formula
from resqu.formula.prefix import Prefix
from resqu.query.answer import Value
from resqu.query.dumps import dump_scenarios
from resqu.query.evaluator import Evaluator
from resqu.query.syntax import MOST_NESTING, ExpressionError
from resqu.system.errors import InputError

SYMBOLS = {(True,): "T", (False,): "F", (None,): "DC", (None, True): "wT", (False, None): "wF"}
RANKS = [False, None, True]


def ask(text):
    return str(Evaluator(manual_certificate()).evaluate(text))


def negate(a):
    return None if a is None else not a


def conjoin(a, b):
    return min(a, b, key=RANKS.index)


def disjoin(a, b):
    return max(a, b, key=RANKS.index)


BINARY = {
    "and": conjoin,
    "or": disjoin,
    "implies": lambda a, b: disjoin(negate(a), b),
    "xor": lambda a, b: None if None in (a, b) else a != b,
}


def random_term(rng, variables, depth):
    """The text of a term, and its value as a function of the variables' values."""
    if depth == 0 or rng.random() < 0.2:
        v = rng.choice(variables)
        return rng.choice([(f"{v}", lambda at: at[v]), (f"-{v}", lambda at: negate(at[v]))])
    (left, f), (right, g) = (random_term(rng, variables, depth - 1) for _ in range(2))
    operator = rng.choice(["not", "!", "dc", *BINARY])
    if operator in BINARY:
        return f"{operator}({left}, {right})", lambda at: BINARY[operator](f(at), g(at))
    text = rng.choice([f"{operator}({left})", f"{operator} {left}"])
    return text, (lambda at: f(at) is None) if operator == "dc" else (lambda at: negate(f(at)))


def random_cases(seed, as_circuit=False):
    """An evaluator, the opponent's variables, a term, and the term's value in each scenario."""
    rng = random.Random(seed)
    for _ in range(35):
        prefix, skolem = random_formula(rng, 7).prefix, rng.random() < 0.5
        if not (tables := random_tables(rng, prefix, skolem)):
            continue
        certificate = from_tables(prefix, skolem, tables, rng)
        other = prefix.universals if skolem else prefix.existentials
        rows = {s: {v: look_up(table, s) for v, table in tables.items()} for s in scenarios(other)}
        if as_circuit:
            certificate = certificate.to_circuit()
            rows = {s: certificate.evaluate(s) for s in rows}
        evaluator = Evaluator(certificate)
        for _ in range(4):
            text, value = random_term(rng, list(tables), 3)
            yield evaluator, other, text, {scenario: value(row) for scenario, row in rows.items()}


@pytest.mark.parametrize("line", (CASES / "manual.queries").read_text().splitlines())
def test_the_manuals_answers(line):
    expression, value = line.split(" = ")
    assert ask(expression) == value


@pytest.mark.parametrize("as_circuit", [False, True])
def test_direct_expressions_agree_with_truth_tables(as_circuit):
    rng, seen = random.Random(10), set()
    for evaluator, other, text, table in random_cases(11, as_circuit):
        moves = [rng.choice((v, -v)) for v in other if rng.random() < 0.5]
        values = {value for scenario, value in table.items() if set(moves) <= set(scenario)}
        [value] = evaluator.evaluate(f"<{text}>({','.join(map(str, moves))})").values
        assert str(value) == SYMBOLS.get(tuple(sorted(values, key=RANKS.index)), "?")
        seen.add(value)
    assert seen == ({Value.TRUE, Value.FALSE, Value.DEPENDS} if as_circuit else set(Value))


@pytest.mark.parametrize("as_circuit", [False, True])
def test_inverse_expressions_and_their_dumps_agree_with_truth_tables(as_circuit):
    for evaluator, _, text, table in random_cases(12, as_circuit):
        [result] = evaluator.evaluate(text).values
        shares = [Fraction(list(table.values()).count(value), len(table)) for value in RANKS]
        assert [result.false, result.dont_care, result.true] == shares
        meanings = {"x.true.cnf": True, "x.false.cnf": False} if result.dont_care else {"x.cnf": True}
        cnf_files = dump_scenarios([result], "x", ".cnf")
        assert list(cnf_files) == list(meanings)
        bdd = dump_scenarios([result], "x", ".bdd")["x.bdd"]
        forest, names = forest_in(bdd), names_in(bdd)
        for (path, meaning), root in zip(meanings.items(), forest.roots, strict=True):
            clauses = [set(map(int, line.split())) for line in cnf_files[path].splitlines()[2:]]
            for scenario, value in table.items():
                assert all(clause.intersection(scenario) for clause in clauses) == (value is meaning)
                moves = {code: values_of(scenario)[int(name)] for code, name in names.items()}
                assert forest.value(root, moves) == (value is meaning)


def test_dumps_are_named_as_in_the_manual():
    sets = Evaluator(manual_certificate()).evaluate("<dc 5, xor(3,6)>").scenarios
    assert list(dump_scenarios(sets, "c", ".exp.bdd")) == ["c.exp.bdd"]
    assert list(dump_scenarios(sets, "c", ".exp.dot", separate=True)) == ["c.1.exp.dot", "c.2.exp.dot"]
    assert list(dump_scenarios(sets, "c", ".exp.cnf")) == [
        "c.1.exp.cnf",
        "c.2.true.exp.cnf",
        "c.2.false.exp.cnf",
    ]
    assert len(forest_in(dump_scenarios(sets, "c", ".bdd")["c.bdd"]).roots) == 3
    with pytest.raises(InputError, match="only inverse expressions"):
        dump_scenarios([], "c", ".bdd")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("<3, dc 3, not dc 3, 6>", "<50%,never,always,[25%:25%]>"),
        ("and(dc 6, 6)", "[0%:50%]"),
        (" AND ( 3 , ! 5 ) ( -1 , 4 , 4 ) ", "T"),
        ("<5>(-1,4)", "F"),
        ("-5(-1,4)", "T"),
        ("!" * MOST_NESTING + "3", "50%"),
        ("and(3," * MOST_NESTING + "3" + ")" * MOST_NESTING, "50%"),
    ],
)
def test_forms(text, value):
    assert ask(text) == value


@pytest.mark.cudd
def test_percentages_are_exact_beyond_floating_point():
    count = 7000
    manager = Manager(range(1, count + 1), reordering=False)
    cube = manager.cube(range(1, count + 1))
    prefix = Prefix([("a", range(1, count + 1)), ("e", [count + 1])])
    evaluator = Evaluator(certificate_of(manager, prefix, True, {count + 1: (cube, ~cube)}))
    rare, common = evaluator.evaluate(f"<{count + 1},-{count + 1}>").values
    assert rare.true == Fraction(1, 2**count)
    assert str(rare).startswith("0.000") and str(rare).endswith("625%") and len(str(rare)) == count + 1
    assert str(common).startswith("99.999") and str(common).endswith("375%")


@pytest.mark.parametrize(
    ("text", "column", "problem"),
    [
        ("", 1, "expected a literal, an operator or '<', found the end"),
        ("and(3 5)", 7, "expected ',', found '5)'"),
        ("and(3,5,6)", 8, "expected ')', found ',6)'"),
        ("5(1,", 5, "expected a literal, found the end"),
        ("5(1) x", 6, "expected the end, found 'x'"),
        ("<3,5", 5, "expected ',' or '>', found the end"),
        ("<3,\n\x1b>", 5, "expected a literal or an operator, found '\\x1b>'"),
        ("or(3,0)", 6, "a variable is a number from 1 to 2147483647"),
        ("9" * 5000, 1, "a variable is a number from 1 to 2147483647"),
        ("!" * (MOST_NESTING + 1) + "3", 1, f"operators may be nested at most {MOST_NESTING} deep"),
        ("not(" * 5000, 20001, "expected a literal or an operator, found the end"),
        ("<3,-4>(1)", 4, "variable 4 is universal, so it belongs in the scenario"),
        ("dc 7", 4, "the certificate has no function for variable 7"),
        ("5(1,3)", 5, "variable 3 is not universal, so it cannot be in the scenario"),
        ("5(1,-1)", 5, "the scenario makes variable 1 both true and false"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_error_points_at_its_column(text, column, problem):
    with pytest.raises(ExpressionError) as caught:
        ask(text)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.column, error.problem) == (column, problem)
    assert str(error).splitlines()[2] == " " * (2 + min(column - 1, 60)) + "^"


def test_the_formula_tells_what_a_circuit_leaves_out():
    builder = CircuitBuilder([1])
    circuit, formula = builder.finish({3: builder.inputs[1] ^ 1}, None), read_formula(MANUAL)
    assert str(Evaluator(circuit, formula).evaluate("<3,5>(1,4)")) == "<F,DC>"
    with pytest.raises(ExpressionError, match="no function for variable 5"):
        Evaluator(circuit).evaluate("5()")
    with pytest.raises(ExpressionError, match="the partial certificate has no function for variable 5"):
        Evaluator(manual_certificate().select([3]), formula).evaluate("5()")
