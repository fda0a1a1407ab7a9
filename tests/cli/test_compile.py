"""`resqu compile` and `resqu moves`."""

import json

import pytest
from support.tools import PROOFS, ROOT, run

from resqu.formula.formula import Formula

MANUAL = PROOFS / "manual.qdimacs"
BASE = ROOT / "tests" / "bases" / "manual.qlb"


@pytest.mark.parametrize("method", ["elimination", "search"])
def test_a_base_answers_through_a_pipe(method):
    compiled = run("compile", MANUAL, "-o", "-", "--method", method)
    assert compiled.returncode == 0 and compiled.stderr.endswith("s TRUE\n")
    result = run("moves", "-", "--after=1,-2", "--json", input=compiled.stdout)
    assert json.loads(result.stdout) == {"variable": 3, "winning": [-3]}


def test_a_false_formula_is_reported_and_leaves_the_output_alone(tmp_path):
    (output := tmp_path / "base.qlb").write_text("kept")
    result = run("compile", PROOFS / "example-1.qdimacs", "-o", output)
    assert (result.returncode, result.stdout.splitlines()[-1]) == (0, "s FALSE")
    assert "no base is written" in result.stdout and output.read_text() == "kept"


def test_the_formula_is_not_overwritten(tmp_path):
    (formula := tmp_path / "f.qdimacs").write_bytes(MANUAL.read_bytes())
    assert run("compile", formula, "-o", formula).returncode == 2
    assert formula.read_bytes() == MANUAL.read_bytes()


@pytest.mark.parametrize(("method", "limit"), [("elimination", "--memory=30M"), ("search", "--timeout=1")])
@pytest.mark.slow
def test_limits_hold(tmp_path, method, limit):
    holes = [range(20 * pigeon + 1, 20 * pigeon + 21) for pigeon in range(21)]
    apart = [[-x, -y] for hole in zip(*holes, strict=True) for x in hole for y in hole if x < y]
    (formula := tmp_path / "pigeons.qdimacs").write_text(Formula([], [*holes, *apart]).to_qdimacs())
    result = run("compile", formula, "-o", tmp_path / "base.qlb", "--method", method, limit)
    assert result.returncode == 3 and "limit" in result.stderr
    assert list(tmp_path.iterdir()) == [formula]


@pytest.mark.parametrize(
    ("after", "line", "fields"),
    [
        ("", "winning moves: 1 -1", {"variable": 1, "winning": [1, -1]}),
        ("-2, 1", "winning moves: -3", {"variable": 3, "winning": [-3]}),
        ("1,-2,3,4", "lost at move 3: 3", {"variable": 5, "winning": [], "lost_at": 3}),
        ("1,-2,-3,4,5,6", "won: the play is complete", {"variable": None, "winning": []}),
    ],
)
def test_moves(after, line, fields):
    result = run("moves", BASE, f"--after={after}", "-q")
    assert (result.returncode, result.stdout) == (0, line + "\n")
    assert json.loads(run("moves", BASE, f"--after={after}", "--json").stdout) == fields


@pytest.mark.parametrize(("after", "message"), [("1,0", "named '0'"), ("x", "named 'x'"), ("2", "skips")])
def test_a_bad_play_is_bad_usage(after, message):
    result = run("moves", BASE, f"--after={after}")
    assert result.returncode == 2 and message in result.stderr
