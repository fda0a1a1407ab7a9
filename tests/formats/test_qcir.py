"""The readers and writers of QCIR and QAIGER."""

import random
import re
from contextlib import suppress

import pytest
from support.brute import random_formula, truth
from support.circuits import formula_of, random_qcir
from support.tools import CASES

import resqu
from resqu import InputError, LimitError


def answer(formula):
    return resqu.certify(formula, solver="search").answer


def named_prefix(formula):
    return [(kind, [formula.names.label(v) for v in block]) for kind, block in formula.prefix.blocks]


def test_prenexing_keeps_the_truth():
    rng, answers = random.Random(1), []
    for _ in range(200):
        text, expected = random_qcir(rng, nested=True, variables=4)
        assert answer(formula_of(text)) == expected, text
        answers.append(expected)
    assert 50 < sum(answers) < 150


@pytest.mark.parametrize(
    ("top", "prefix"),
    [
        ("and(q, -r)", [("a", ["x"]), ("e", ["y"])]),
        ("and(-q, r)", [("a", ["x", "y"])]),
        ("xor(q, x)", [("a", ["x", "y"]), ("e", ["y_2"])]),
    ],
)
def test_a_quantifier_gate_is_copied_for_each_polarity_and_not_for_each_reader(top, prefix):
    gates = f"t = {top}\nq = exists(y; b)\nb = xor(x, y)\nr = and(-q, x)"
    assert named_prefix(formula_of(f"forall(x)\noutput(t)\n{gates}")) == prefix


def test_numerals_keep_their_numbers_and_free_variables_are_outermost():
    formula = formula_of("forall(a, 1)\nfree(07)\nexists(30)\nexists(0)\noutput(a)")
    assert dict(formula.names) == {2: "07", 3: "a", 1: "1", 30: "30", 4: "0"}
    assert formula.prefix == resqu.Prefix([("e", [2]), ("a", [3, 1]), ("e", [30, 4])])


def test_a_gate_may_be_repeated_word_for_word():
    text = "exists(a, b)\noutput(g)\ng = or(a, -b)\n"
    assert formula_of(text + "g = or(a, -b)\n") == formula_of(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("exists(a)\noutput(g)\ng = and(a, g)", "f:3: 'g' is on a cycle"),
        ("exists(a)\noutput(a)\ng = and(h)\nh = or(g)", "f:4: 'h' is on a cycle"),
        ("exists(a)\noutput(g)\ng = and(a, h)", "f:3: 'h' is undefined"),
        ("exists(a)\noutput(g)\ng = and(a)\ng = or(a)", "f:4: 'g' is defined twice, here and on line 3"),
        ("exists(a)\nforall(a)\noutput(a)", "f:2: 'a' is quantified twice"),
        ("exists(a)\noutput(a)\na = and()", "f:3: 'a' is both a variable and a gate"),
        (
            "exists(a)\noutput(g)\ng = xor(a, a, a)",
            "f:3: 'g' has the wrong number of operands: 'xor' takes 2",
        ),
        ("exists(a)\noutput(g)\ng = ite(a, a)", "'ite' takes 3, not 2"),
        ("exists(a)\noutput(g)\ng = nand(a)", "f:3: 'nand' is no type of gate"),
        ("exists(a\noutput(a)", "f:1: expected ',' or ')', found 'output'"),
        ("exists(a)\noutput(--a)", "f:2: expected a literal, found '-a'"),
        ("exists(a)\noutput(a)\noutput(a)", "f:3: 'output' comes a second time"),
        ("#QCIR-G14\nexists(a)\n", "f:2: the file has no 'output(...)'"),
        ("output(g)\nq = exists(y; y)\ng = and(q, y)", "f:3: 'y' is read outside the quantifier gate"),
        ("output(q)\nq = exists(g; g)\ng = and()", "f:2: 'q' quantifies the gate 'g'"),
        ("aag 1 0 1 1 0\n2 3\n2\n", "f:1: the circuit has latches"),
        ("aag 1 1 0 2 0\n2\n2\n3\ni0 1 a\n", "f:1: a QAIGER formula has one output, not 2"),
        ("aag 1 1 0 1 0\n2\n2\n", "f: name the inputs to synthesise"),
        ("aag 1 1 0 1 0\n2\n2\ni0 7\n", "f: name the inputs to synthesise"),
        ("aag 2 2 0 1 0\n2\n4\n2\ni0 1 a\ni1 2 a\n", "f:6: input 1 has the name of another"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        formula_of(text)


def test_nesting_that_doubles_is_refused_and_nesting_that_does_not_is_read():
    def chain(kind, length):
        gates = (
            f"b{i} = {kind}(y{max(i - 1, 0)}, q{i + 1})\nq{i} = exists(y{i}; b{i})\n" for i in range(length)
        )
        return f"output(q0)\nq{length} = and()\n{''.join(gates)}"

    with pytest.raises(LimitError, match="prenexing passes the limit"):
        formula_of(chain("xor", 60))
    assert len(formula_of(chain("and", 50_000)).prefix.variables) == 50_000


@pytest.mark.parametrize("ending", ["qdimacs", "qcir", "qaig"])
def test_encode_keeps_the_truth_and_the_names(ending, tmp_path):
    rng, path = random.Random(2), tmp_path / f"f.{ending}"
    for _ in range(40):
        text, expected = random_qcir(rng)
        circuit, clauses = formula_of(text), random_formula(rng)
        resqu.encode(circuit, path)
        again = formula_of(path.read_bytes())
        assert answer(again) == expected and list(again.names.values()) == list(circuit.names.values())
        resqu.encode(clauses, path)
        assert resqu.validate(clauses, resqu.certify(path, solver="search").certificate).answer == truth(
            clauses
        )


def test_the_encoding_never_changes():
    """Stored traces refer to it."""
    assert resqu.read_formula(CASES / "switch.qcir").to_qdimacs() == (CASES / "switch.qdimacs").read_text()


@pytest.mark.parametrize("name", ["switch.qcir", "nested.qcir", "negate.qaig", "named.qdimacs"])
@pytest.mark.filterwarnings("ignore::resqu.InputWarning")
def test_damage_gives_an_error_or_a_formula(name):
    rng, data, read = random.Random(3), (CASES / name).read_bytes(), 0
    for _ in range(500):
        at = rng.randrange(len(data))
        noise = bytes(rng.choices(b"(),;=-# \n012ix\xff", k=rng.randint(0, 2)))
        with suppress(InputError):
            formula = formula_of(data[:at] + noise + data[at + rng.randint(0, 2) :])
            assert set(formula.names) <= set(formula.encoding.prefix.variables)
            read += 1
    assert 0 < read < 500
