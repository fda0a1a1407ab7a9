"""QDIMACS in the wild: one reading gives the formula, perhaps with a warning; the rest is refused."""

import random
import warnings

import pytest
from support.brute import random_formula
from support.containers import TEXT_VARIANTS
from support.tools import PUBLIC, rows

from resqu.formats.readers import read_formula
from resqu.formula.families import generate
from resqu.formula.formula import Formula
from resqu.system.errors import InputError, InputWarning
from resqu.system.input import Input

CLEAN = "p cnf 3 2\na 1 0\ne 2 3 0\n1 -2 0\n-1 3 0\n"
PREFIX, MATRIX = [("a", [1]), ("e", [2, 3])], [[1, -2], [-1, 3]]
LARGEST = 2**31 - 1


def read(text):
    """The formula and its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        return read_formula(Input("f", text.encode("latin-1"))), [str(warning.message) for warning in caught]


@pytest.mark.parametrize("variant", TEXT_VARIANTS)
def test_containers_and_spellings(tmp_path, variant):
    (tmp_path / "f").write_bytes(TEXT_VARIANTS[variant](CLEAN.encode()))
    assert read_formula(tmp_path / "f") == Formula(PREFIX, MATRIX)


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("cnf 3", "cnf 90", None),
        ("e 2 3 0", "e 2 0\na 0\ne 3 0", None),
        ("e 2 3 0", "e 2\n3 0", None),
        ("1 -2 0\n-1", "1\n-2\nc between\n0 -1", None),
        ("1 -2 0", "+1 -002 0 c why", None),
        ("-1 3 0\n", "-1 3 0\n%\n0\n", None),
        ("-1 3 0\n", "-1 3 0\n\x1a", None),
        ("-1 3 0\n", "-1 3 0\n% the end\n\n0\nc 1 0\nmade in 1998\n\x1a\x1a", None),
        ("cnf 3", "cnf 2", "f:1: the header announces 2 variables, and the file has variable 3"),
        ("cnf 3", f"cnf {10**30}", "f:1: the header announces more than"),
        ("cnf 3 2", "cnf 3 1", "f:1: the header announces 1 clauses, and the file has 2"),
        ("cnf 3 2", f"cnf 3 {10**30}", "and the file has 2"),
        ("e 2 3 0", "e 2 3 2 0", "f:3: variable 2 is quantified twice"),
        ("e 2 3 0", "e 2 0\ne 2 3 0", "f:4: variable 2 is quantified twice"),
        ("a 1 0", "a 1", "f:3: the quantifier line before this one lacks its closing 0"),
        ("-1 3 0\n", "-1 3\n", "f:5: the last clause lacks its closing 0"),
    ],
)
def test_other_ways_to_write_the_same_formula(old, new, warning):
    formula, said = read(CLEAN.replace(old, new))
    assert formula == Formula(PREFIX, MATRIX)
    assert [warning in text for text in said] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("text", "blocks", "clauses"),
    [
        ("p cnf 0 0", (), ()),
        ("p cnf 0 1\n0\n", (), ((),)),
        ("p cnf 2 1\n2 -1 0\n", (("e", (1, 2)),), ((2, -1),)),
        ("p cnf 3 1\na 1 0\n1 3 0\n", (("e", (3,)), ("a", (1,))), ((1, 3),)),
        ("p cnf 3 1\ne 1 0\na 2 3 0\n1 0\n", (("e", (1,)), ("a", (2, 3))), ((1,),)),
        ("p cnf 1 3\ne 1 0\n1 -1 0\n0\n1 1 0\n", (("e", (1,)),), ((1, -1), (), (1, 1))),
        (f"p cnf {LARGEST} 1\n-{LARGEST} 0\n", (("e", (LARGEST,)),), ((-LARGEST,),)),
    ],
)
def test_unusual_formulas(text, blocks, clauses):
    formula, said = read(text)
    assert (formula.prefix.blocks, formula.clauses, said) == (blocks, clauses, [])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("p cnf 3 2\n", "", "f:1: expected a QDIMACS formula"),
        ("cnf 3 2", "cnf 3", "f:1: expected the header"),
        ("cnf 3 2", "cnf -3 2", "f:1: expected the header"),
        ("p cnf", "p qrp", "right order"),
        ("-1 3 0\n", CLEAN, "f:5: a second header"),
        ("e 2 3 0", "e 1 2 3 0", "f:3: variable 1 is quantified twice, here and on line 2"),
        ("e 2 3 0", "e 2 -3 0", "f:3: expected a variable"),
        ("e 2 3 0", "e 2 0 3", "f:3: found 3 after the 0"),
        ("e 2 3 0\n1 -2 0", "e 2\n3 0\n1 -2 0\n1 0", "f:4: is this a clause"),
        ("-1 3 0", "%\n-1 3 0", "f:5: % marks the end of the formula, but line 6 goes on"),
        ("-1 3 0", "-1 3 0\n%\n0\n2 0", "f:6: % marks the end of the formula, but line 8 goes on"),
        ("-1 3 0", "%\n0", "f:5: % marks the end"),
        ("e 2 3 0", "% inner\ne 2 3 0", "f:3: % marks the end of the formula, but line 4 goes on"),
        ("-1 3 0", "\x1a-1 3 0", "f:5: Ctrl-Z marks the end of the formula, but line 5 goes on"),
        ("e 2 3 0", "d 2 1 0", "f:3: a 'd' line makes this DQDIMACS"),
        ("-1 3 0", "e 4 0", "f:5: a quantifier line after a clause"),
        ("1 -2 0\n-1 3 0\n", "1 -2", "f:4: expected a closing 0"),
        ("-1 3 0", "-1 x 0", "f:5: expected a number, found 'x'"),
        ("-1 3 0", "-1 1_0 0", "f:5: expected a number, found '1_0'"),
        ("-1 3 0", "-1-3 0", "f:5: expected a number, found '-1-3'"),
        ("-1 3 0", "- 1 3 0", "f:5: expected a number, found '-'"),
        ("-1 3 0", "-1 3.0 0", "f:5: expected a number"),
        ("-1 3 0", "-1 c 3 0", "f:5: expected a number"),
        ("-1 3 0", f"-{LARGEST + 1} 0", "f:5: variable '-2147483648' is above the limit"),
        ("-1 3 0", f"{2**64 + 1} 0", "above the limit"),
        pytest.param("-1 3 0", "9" * 5000 + " 0", "above the limit", id="5000 digits"),
    ],
)
def test_refusals(old, new, message):
    with pytest.raises(InputError) as caught:
        read(CLEAN.replace(old, new))
    assert message in str(caught.value)


def test_any_line_breaks_give_the_same_clauses():
    rng = random.Random(0)
    for _ in range(200):
        formula = random_formula(rng)
        words = [str(literal) for clause in formula.clauses for literal in (*clause, 0)]
        gaps = [" ", " ", "\t", "\n", " \r\n", "\n\n", "\nc 1 0\n", "\f"]
        text = f"p cnf 6 8\n{formula.prefix.to_qdimacs()}" + "".join(
            word + rng.choice(gaps) for word in words
        )
        assert read(text) == (formula, [])
        with pytest.raises(InputError, match=f"f:{text.count(chr(10)) + 2}: expected a number"):
            read(text + "\n?")


def test_a_formula_of_several_megabytes():
    formula = generate("qshifter", 8)
    text = formula.to_qdimacs()
    assert len(text) > 3 << 20 and read(text) == (formula, [])


@pytest.mark.public
@pytest.mark.filterwarnings("ignore::resqu.system.errors.InputWarning")
def test_public_formulas_read_as_a_plain_split_does():
    table = rows(PUBLIC / "formulas.tsv")
    paths = sorted((PUBLIC / "formulas").iterdir())
    assert len(paths) == len(table)
    for path in paths:
        lines = (line.split() for line in path.read_bytes().splitlines())
        numbers = [int(word) for words in lines if words and words[0][:1] not in b"cpea" for word in words]
        assert [x for clause in read_formula(path).clauses for x in (*clause, 0)] == numbers, path.name
