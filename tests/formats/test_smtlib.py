"""Formulas from z3 and SMT-LIB against brute force, and strategies in SMT-LIB against z3."""

import itertools
import random
import re
import subprocess
import sys
import warnings

import pytest
import z3
from support.brute import wins
from support.small_games import games
from support.tools import CASES, ROOT, python, run

import resqu
from resqu.formats import definefun
from resqu.formula.formula import holds
from resqu.system.errors import InternalError

WIDTH = 3
SIZE = 2**WIDTH
WORD = f"(_ BitVec {WIDTH})"


def signed(a):
    return a - SIZE * (a >= SIZE // 2)


def truncated(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


# The meanings that the SMT-LIB standard gives, in Python's integers.
ARITHMETIC = {
    "bvadd": lambda a, b: a + b,
    "bvsub": lambda a, b: a - b,
    "bvmul": lambda a, b: a * b,
    "bvand": lambda a, b: a & b,
    "bvnor": lambda a, b: ~(a | b),
    "bvxor": lambda a, b: a ^ b,
    "bvudiv": lambda a, b: a // b if b else -1,
    "bvurem": lambda a, b: a % b if b else a,
    "bvsdiv": lambda a, b: truncated(signed(a), signed(b)) if b else 1 if signed(a) < 0 else -1,
    "bvsrem": lambda a, b: signed(a) - signed(b) * truncated(signed(a), signed(b)) if b else a,
    "bvsmod": lambda a, b: signed(a) % signed(b) if b else a,
    "bvshl": lambda a, b: a << b,
    "bvlshr": lambda a, b: a >> b,
    "bvashr": lambda a, b: signed(a) >> b,
    "ext_rotate_left": lambda a, b: a << b % WIDTH | a >> (WIDTH - b % WIDTH),
}
RELATIONS = {
    "=": lambda a, b: a == b,
    "distinct": lambda a, b: a != b,
    "bvult": lambda a, b: a < b,
    "bvuge": lambda a, b: a >= b,
    "bvslt": lambda a, b: signed(a) < signed(b),
    "bvsge": lambda a, b: signed(a) >= signed(b),
    "bvumul_noovfl": lambda a, b: a * b < SIZE,
}
CONNECTIVES = {
    "and": lambda a, b: a and b,
    "or": lambda a, b: a or b,
    "=>": lambda a, b: not a or b,
    "xor": lambda a, b: a != b,
    "=": lambda a, b: a == b,
    "(_ at-most 1)": lambda a, b: a + b <= 1,
    "(_ pbge 2 3 1)": lambda a, b: 3 * a + b >= 2,
}


@pytest.fixture
def read(tmp_path):
    def formula_in(text):
        (path := tmp_path / "f.smt2").write_bytes(text if isinstance(text, bytes) else text.encode())
        return resqu.read_formula(path)

    return formula_in


def solved(formula, **options):
    return resqu.solve(formula, solver="abstraction", shrink=False, **options)


def blocks(formula):
    return [(kind, " ".join(formula.names.words(block))) for kind, block in formula.prefix.blocks]


def is_met(formula, **values):
    literals = [x for name, value in values.items() for x in formula.names.assignment(name, value)]
    return holds(formula, {abs(x): x > 0 for x in literals})


@pytest.mark.parametrize("operator", ARITHMETIC)
def test_an_operator_has_its_meaning_on_all_operands(operator, read):
    declarations = "".join(f"(declare-const {name} {WORD})" for name in "abc")
    formula = read(f"{declarations} (assert (= c ({operator} a b)))")
    for a, b, c in itertools.product(range(SIZE), repeat=3):
        assert is_met(formula, a=a, b=b, c=c) == (c == ARITHMETIC[operator](a, b) % SIZE), (a, b, c)


def random_term(rng, is_word, depth, scope):
    """Its text, and its value as a function of the variables'. Names repeat, and so hide each other."""
    names = [name for name in scope if name.islower() == is_word]
    if depth <= 0:
        if names and rng.random() < 0.85:
            return (name := rng.choice(names)), lambda values: values[name]
        number = rng.randrange(SIZE if is_word else 2)
        return (f"(_ bv{number} {WIDTH})" if is_word else ["false", "true"][number]), lambda _: number
    roll = rng.random()
    if roll < 0.15:
        (c, test), (t, then), (e, other) = (
            random_term(rng, kind, depth - 1, scope) for kind in (False, is_word, is_word)
        )
        return f"(ite {c} {t} {e})", lambda values: then(values) if test(values) else other(values)
    if roll < 0.5 and not is_word:
        name, (keyword, join) = rng.choice("xyPQ"), rng.choice([("forall", all), ("exists", any)])
        sort, size = (WORD, SIZE) if name.islower() else ("Bool", 2)
        text, body = random_term(rng, False, depth - 1, [*scope, name])
        return (
            f"({keyword} (({name} {sort})) {text})",
            lambda values: join(body(values | {name: value}) for value in range(size)),
        )
    table = ARITHMETIC if is_word else rng.choice([RELATIONS, CONNECTIVES])
    operator = rng.choice(list(table))
    (a, left), (b, right) = (random_term(rng, table is not CONNECTIVES, depth - 1, scope) for _ in "ab")
    return f"({operator} {a} {b})", lambda values: table[operator](left(values), right(values)) % SIZE


def test_random_formulas_agree_with_brute_force(read, tmp_path):
    answers = []
    for seed in range(150):
        text, value = random_term(random.Random(seed), False, 4, ["x"])
        is_negated = seed % 2
        formula = read(f"(declare-const x {WORD}) (assert {f'(not {text})' if is_negated else text})")
        winning = {x for x in range(SIZE) if bool(value({"x": x})) != is_negated}
        result = solved(formula, outputs=tmp_path / "out.smt2")
        assert result.answer == bool(winning), text
        assert not winning or result.values["x"] in winning, text
        answers.append(result.answer)
    assert 20 < sum(answers) < 130


def test_the_command_writes_functions_that_z3_proves(tmp_path):
    done = run("solve", CASES / "average.smt2", "-o", out := tmp_path / "m.smt2")
    assert done.stdout.splitlines()[-1] == "s TRUE"
    assert "(define-fun m ((a (_ BitVec 8)) (b (_ BitVec 8))) (_ BitVec 8)\n" in out.read_text()
    solver = z3.Solver()
    solver.from_string(
        out.read_text() + "(declare-const a (_ BitVec 8)) (declare-const b (_ BitVec 8))"
        "(assert (distinct (m a b) (bvadd (bvand a b) (bvlshr (bvxor a b) #x01))))"
    )
    assert solver.check() == z3.unsat
    assert resqu.validate(CASES / "average.smt2", out)
    assert resqu.read_certificate(out).outputs
    with pytest.raises(resqu.InputError, match="right order"):
        resqu.validate(out, CASES / "average.smt2")


def test_the_auditor_takes_the_evidence_with_the_encoded_formula(tmp_path):
    files = [tmp_path / name for name in ("f.qaig", "c.aig", "c.lrat")]
    resqu.encode(CASES / "average.smt2", files[0])
    solved(CASES / "average.smt2", outputs=[tmp_path / "c.smt2", files[1]], evidence=files[2])
    done = subprocess.run(
        [sys.executable, ROOT / "resqu" / "audit.py", *files], capture_output=True, text=True
    )
    assert done.stdout.splitlines()[-1] == "s VERIFIED"


def test_z3_proves_the_strategies_of_either_player_for_clauses(tmp_path):
    answers = set()
    for formula in games(25):
        result = solved(formula, outputs=(out := tmp_path / "out.smt2"))
        answers.add(result.answer)
        script, terms, earlier = out.read_text(), {}, []
        for variable in formula.prefix.variables:
            if formula.prefix.is_existential(variable) == result.answer:
                terms[variable] = f"(|{variable}| {' '.join(earlier)})" if earlier else f"|{variable}|"
            else:
                earlier.append(terms.setdefault(variable, f"|{variable}|"))
                script += f"(declare-const |{variable}| Bool)"
        terms |= {-variable: f"(not {term})" for variable, term in terms.items()}
        clauses = " ".join(f"(or false {' '.join(map(terms.get, clause))})" for clause in formula.clauses)
        (solver := z3.Solver()).from_string(
            f"{script} (assert (distinct {str(result.answer).lower()} (and true {clauses})))"
        )
        assert solver.check() == z3.unsat and wins(formula, resqu.read_certificate(out, formula))
    assert answers == {True, False}


def test_parameters_are_the_opponent_s_earlier_variables_in_their_order(read, tmp_path):
    formula = read(f"""
        (declare-fun unread () Bool) (declare-const k {WORD})
        (assert (forall ((z {WORD}) (a Bool)) (exists ((y (_ BitVec 1))) (forall ((late Bool))
          (exists ((p Bool)) (and (= p (xor a late)) (= y ((_ extract 0 0) (bvadd z k)))))))))""")
    solved(formula, outputs=(out := tmp_path / "out.smt2"))
    assert re.findall(r"\(define-fun (.*)", out.read_text()) == [
        "unread () Bool",
        f"k () {WORD}",
        f"y ((z {WORD}) (a Bool)) (_ BitVec 1)",
        f"p ((z {WORD}) (a Bool) (late Bool)) Bool",
    ]
    solved(formula, outputs=out, variables=["p", "k[1]"])
    assert re.findall(r"\(define-fun (\S*)", out.read_text()) == ["|k[1]|", "p"]


@pytest.mark.parametrize(
    "name", ["g3", "and", "not", "true", "a b", "größe", "7", "x|y", "a%41", "b[0]", "or"]
)
def test_awkward_names_survive(name, tmp_path):
    odd, other, reply = z3.Bool(name), z3.BitVec("g4", 2), z3.Bool("reply")
    for first, second in [(odd, reply), (reply, odd)]:
        goal = z3.ForAll([first, other], z3.Exists([second], second == z3.Xor(first, other == 2)))
        formula = resqu.Formula.from_z3(goal)
        solved(formula, outputs=[out := tmp_path / "out.smt2", tmp_path / "out.v", tmp_path / "out.aag"])
        assert name in formula.names.variables and resqu.validate(formula, out)
        z3.parse_smt2_string(out.read_text())


def test_a_wrong_file_is_not_written(monkeypatch, tmp_path):
    right = definefun.definitions_text
    monkeypatch.setattr(definefun, "definitions_text", lambda *a: right(*a).replace("t 0 0", "t 1 1"))
    with pytest.raises(InternalError):
        solved(CASES / "average.smt2", outputs=tmp_path / "out.smt2")
    assert not list(tmp_path.iterdir())


def test_python_gets_the_functions_as_expressions():
    x, y, k, p = *z3.BitVecs("x y k", 6), z3.Bool("p")
    body = z3.And(3 * y + k == x, k == 5, p == (x < 0))
    result = solved(resqu.Formula.from_z3(z3.ForAll([x], z3.Exists([y, p], body))))
    functions = result.certificate.to_z3()
    assert result.values == {"k": 5} and set(functions) == {"k", "y", "p"}
    assert result.certificate.evaluate({"x": 11}) == {"k": 5, "y": 2, "p": 0}
    (solver := z3.Solver()).add(z3.Not(z3.substitute(body, *((v, functions[str(v)]) for v in (k, y, p)))))
    assert solver.check() == z3.unsat


def test_a_list_a_solver_and_counts_are_taken():
    a, b, c = bits = z3.Bools("a b c")
    (solver := z3.Solver()).add(z3.PbEq([(a, 2), (b, -3), (c, 4)], 1), z3.AtLeast(*bits, 2))
    for given in (solver, solver.assertions(), list(solver.assertions())):
        assert solved(resqu.Formula.from_z3(given)).values == {"a": 0, "b": 1, "c": 1}
    assert solved(resqu.Formula.from_z3([])).answer
    for wrong in (z3.BitVec("x", 2), "a", True, None):
        with pytest.raises(resqu.InputError, match="expected a Boolean expression"):
            resqu.Formula.from_z3(wrong)


def test_variables_with_one_name_are_told_apart():
    x, p = z3.BitVec("x", 2), z3.Bool("p")
    formula = resqu.Formula.from_z3(z3.And(x == 1, z3.Exists([x], x == 2), z3.Exists([x], x == 3)))
    assert solved(formula).values == {"x": 1, "x_2": 2, "x_3": 3}
    both_ways = resqu.Formula.from_z3(p == z3.ForAll([x], x != 2))
    assert blocks(both_ways) == [("e", "p x"), ("a", "x_2")] and solved(both_ways).values == {"p": 0, "x": 2}
    with pytest.raises(resqu.InputError, match=r"'x\[1\]' names both"):
        resqu.Formula.from_z3(z3.And(z3.Bool("x[1]"), x == 1))


def test_division_by_zero_does_not_follow_z3_s_settings():
    x = z3.BitVec("x", 3)
    z3.set_param("rewriter.hi_div0", False)
    try:
        formula = resqu.Formula.from_z3(z3.ForAll([x], z3.UDiv(x, 0) == 7))
    finally:
        z3.reset_params()
    assert solved(formula).answer


def test_deep_terms_need_no_recursion(read):
    lets = "".join("(let ((t (xor (and t a) (or t b))))" for _ in range(3000))
    declarations = "".join(f"(declare-const {name} Bool)" for name in "tab")
    assert solved(read(f"{declarations}(assert {lets} t{')' * 3000})")).answer


def test_commands_without_meaning_are_not_run(read, tmp_path, capfd):
    with warnings.catch_warnings(action="error"):
        formula = read(
            f'; caf\xe9 (\n(set-info :source |a ) "\nb|)(set-option :regular-output-channel "{tmp_path}/log")'
            '(set-logic BV)(echo "a""(")(assert (! (forall ((p Bool)) p) :named goal))'
            "(check-sat)(get-model)(exit)(assert".encode("latin-1")
        )
    assert not solved(formula).answer and not (tmp_path / "log").exists() and capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(declare-const n Int)", "2: the term n has the sort Int"),
        ("(assert (forall ((n Int)) true))", "2: the term n has the sort Int"),
        (f"(assert (forall ((x {WORD})) (> (bv2nat x) 2)))", r"2: the term \(\w+ x\) has the sort Int"),
        ("(declare-const m (Array Bool Bool))", r"2: the term m has the sort \(Array Bool Bool\)"),
        (
            "(declare-fun f (Bool) Bool)\n(assert (exists ((p Bool) (q Bool)) (f p)))",
            r"3: the term \(f p\) appl",
        ),
        ("(declare-sort U 0)(declare-const u U)", "2: the term u has the sort U"),
        ("(assert (select (lambda ((p Bool)) p) true))", "2: the term .* has the sort .Array"),
        ("(set-info :a |\n|)\n(assert typo)", "4: unknown constant typo"),
        ("(assert #b1)", "2: .*not Boolean"),
        ("(assert (and true", "2: this command lacks a closing"),
        ("(assert true))", r"2: '\)' is not expected"),
        ("(assert |p)", r"2: '\|' is not closed"),
        ("(assert true\0)", "2: .* is not expected"),
        ("(())", "2: expected the name of a command"),
        ("(declare-const)", "2: "),
        ("(check-sat)\n(assert false)", "3: 'assert' follows check-sat"),
        ("(check-sat-assuming (false))", "2: the command 'check-sat-assuming' is not supported"),
        ("(push 1)", "2: the command 'push'"),
        ('(include "other.smt2")', "2: the command 'include'"),
        ("(define-fun-rec f () Bool f)", "2: the command 'define-fun-rec'"),
    ],
)
def test_what_is_refused_has_its_line(text, message, read):
    with pytest.raises(resqu.InputError, match=rf"f\.smt2:{message}"):
        read(f"(set-logic ALL)\n{text}")


def test_an_absurd_width_is_refused(read):
    with pytest.raises(resqu.LimitError, match="wider than the limit"):
        read("(declare-const x (_ BitVec 200000000))")


def test_without_z3_only_its_input_is_refused(tmp_path):
    done = python(
        f"""if True:
        import sys, resqu
        from resqu.system.threads import prepare_fork
        sys.modules["z3"] = None
        prepare_fork()
        resqu.solve(resqu.Formula([("e", [1])], [[1]]), outputs={str(tmp_path / "out.smt2")!r})
        resqu.read_formula({str(CASES / "average.smt2")!r})"""
    )
    assert "ToolError: SMT-LIB and z3's terms need z3" in done.stderr and (tmp_path / "out.smt2").exists()
