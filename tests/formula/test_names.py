"""Names go wherever numbers do, formulas come from text, and results show themselves in a notebook."""

import gzip
import io
import random

import pytest
from support.brute import random_formula, truth
from support.tools import CASES, PROOFS

import resqu

# The bus k must be 2, and then y copies x.
PREFIX = [("e", ["k"]), ("a", "x"), ("e", ["y"])]
CLAUSES = [["k[1]"], ["-k[0]", "x"], ["x", "-y"], "-x y"]
TEXT = "p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n"


@pytest.fixture(scope="module")
def formula():
    return resqu.Formula(PREFIX, CLAUSES)


def test_clauses_in_names_have_numbers_too(formula):
    assert formula.clauses == ((2,), (-1, 3), (3, -4), (-3, 4))
    assert formula.named_prefix == [("e", ["k"]), ("a", ["x"]), ("e", ["y"])]
    assert formula.named_clauses == [*CLAUSES[:3], ["-x", "y"]]
    assert (
        formula.falsified_clause({"k": 3, "x": False}) == formula.falsified_clause({1: True, 3: False}) == 1
    )
    assert formula.falsified_clause({"k": 2}) is None


def test_renaming_keeps_the_answer():
    def renamed(literal):
        return literal if literal % 3 == 0 else "-" * (literal < 0) + f"v{abs(literal)}"

    for seed in range(100):
        plain = random_formula(random.Random(seed))
        named = resqu.Formula(
            ((kind, map(renamed, block)) for kind, block in plain.prefix.blocks),
            (map(renamed, clause) for clause in plain.clauses),
        )
        assert truth(named) == truth(plain)
        assert named.named_clauses == [[str(renamed(x)) for x in clause] for clause in plain.clauses]
        assert resqu.Formula(named.named_prefix, named.named_clauses) == named


def test_a_name_that_the_prefix_lacks_is_free():
    assert resqu.Formula([("a", ["x"])], [["x", "p"]]).named_prefix == [("e", ["p"]), ("a", ["x"])]
    with pytest.warns(resqu.InputWarning, match="names 'lamp'.* leaves the variable 'lmap' free"):
        resqu.Formula([("a", ["lamp"])], [["lmap"]])


@pytest.mark.parametrize("literal", ["~x", "!x", "--x", "k", "k=2", 0, "", " x"])
def test_what_is_no_literal_does_not_become_a_variable(literal):
    with pytest.raises(resqu.InputError, match=r"is no variable|a name is one line"):
        resqu.Formula([("a", ["x", "k[0]"])], [["x", "k[0]"], [literal]])


def test_assumptions_and_moves_go_by_name(formula):
    assert list(resqu.moves(formula)) == [(-1, 2)]
    assert list(resqu.moves(formula, named=True)) == [{"k": 2}]
    for assumptions, answer in [({"k": 2}, True), (["k=3"], False), (["-k[1]"], False), ([2], True)]:
        assert resqu.solve(formula, assumptions=assumptions).answer == answer


@pytest.mark.parametrize("solver", ["abstraction", "search"])
def test_certificates_and_games_have_named_views(formula, solver):
    certificate = resqu.certify(formula, solver=solver).certificate
    assert (certificate.named_inputs, certificate.named_outputs) == (["x"], ["k", "y"])
    assert certificate.select("k").outputs == (1, 2) and certificate.select(["y", 1]).outputs == (1, 4)
    with pytest.raises(resqu.InputError, match="no function for variable x"):
        certificate.select(["x"])
    game = resqu.Game(formula, certificate)
    assert (game.pending, game.named_pending, game.values) == ([3], ["x"], {"k": 2})
    game.move({"x": True})
    assert [turn.values for turn in game.turns] == [{"k": 2}, {"x": 1}, {"y": 1}] and game.strategy_won
    assert game.turns[1] == resqu.Turn(False, (3,))


def test_a_losing_play_has_a_named_view(formula):
    other = resqu.Formula(PREFIX, [*CLAUSES, ["y"]])
    assert resqu.validate(other, resqu.solve(formula).certificate).values == {"x": 0}


def test_formulas_come_from_text_and_from_file_objects(tmp_path):
    expected = resqu.Formula([("a", [1]), ("e", [2])], [[1, -2], [-1, 2]])
    assert resqu.parse_formula(TEXT) == resqu.parse_formula(f"\ufeff{TEXT}") == expected
    assert resqu.parse_formula(gzip.compress(TEXT.encode())) == expected
    assert resqu.read_formula(io.BytesIO(TEXT.encode("utf-16"))) == expected
    assert resqu.solve(io.StringIO(TEXT)).answer and resqu.synthesize(io.StringIO(TEXT)).always
    assert resqu.parse_formula("forall(x)\noutput(x)").named_prefix == [("a", ["x"])]
    (path := tmp_path / "f.cnf").write_text(TEXT)
    with path.open() as file:
        with pytest.raises(resqu.InputError, match="this is an input too"):
            resqu.solve(file, outputs=path)
        assert resqu.read_formula(file).name == str(path)
        with pytest.raises(resqu.InputError, match="read to its end"):
            resqu.read_formula(file)
    with pytest.raises(resqu.InputError, match="closed file"):
        resqu.read_formula(file)
    with pytest.raises(resqu.InputError, match="<text>:2: "):
        resqu.parse_formula("p cnf 1 1\nx 0\n")
    with pytest.raises(resqu.InputError, match="parse_formula reads text"):
        resqu.read_formula(TEXT)


def test_a_timeout_ends_the_work_and_leaves_no_file(tmp_path):
    holes = range(14)
    pigeons = [[f"p{pigeon}_{hole}" for hole in holes] for pigeon in range(len(holes) + 1)]
    apart = [[f"-{a[h]}", f"-{b[h]}"] for h in holes for a in pigeons for b in pigeons if a < b]
    hard = resqu.Formula([("e", [name for row in pigeons for name in row])], pigeons + apart)
    with pytest.raises(resqu.LimitError, match=r"time limit of 0\.2 s"):
        resqu.solve(hard, solver="abstraction", outputs=tmp_path / "out.aig", timeout=0.2)
    with pytest.raises(resqu.LimitError, match="time limit"):
        resqu.synthesize(hard, timeout=0.001)
    assert not list(tmp_path.iterdir())


def test_work_within_the_timeout_gives_its_result(formula, tmp_path):
    result = resqu.solve(formula, outputs=tmp_path / "out.aig", assumptions=iter([2]), timeout=120)
    assert result.values == {"k": 2} and resqu.validate(formula, tmp_path / "out.aig")
    assert resqu.synthesize(PROOFS / "difference.qcir", timeout=120).always is False
    for wrong in (0, -1, float("nan"), "3"):
        with pytest.raises(resqu.InputError, match="positive number of seconds"):
            resqu.solve(formula, timeout=wrong)


def test_a_notebook_shows_the_answer_the_move_and_the_ports(formula):
    html = resqu.solve(formula)._repr_html_()
    assert all(part in html for part in ("formula is true", ">k = 2<", ">k, y<", ">0 gates, depth 0<"))
    assert "BddCertificate" in resqu.certify(formula, solver="search")._repr_html_()
    assert "impossible input" in resqu.synthesize(CASES / "partial-spec.qdimacs")._repr_html_()
    assert "No controller exists" in resqu.synthesize(CASES / "foresee.aag")._repr_html_()
    wide = resqu.Formula([("e", ["<b>", *range(1, 100)])], [["<b>"]])
    html = resqu.solve(wide).certificate._repr_html_()
    assert "&lt;b&gt;, 1, 2" in html and "23 and 76 more" in html
