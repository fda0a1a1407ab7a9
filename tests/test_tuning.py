"""No row of the table of tuning bears on whether a result is right."""

import random
import re

import pytest
from support import brute
from support.small_games import games
from support.tools import ROOT

import resqu
from resqu import tuning

NAMES = [name for name in vars(tuning) if name.isupper() and name not in ("N", "MANY", "RANGES")]
ROWS = dict(zip(NAMES, tuning.RANGES, strict=True))
SOURCE = "".join(path.read_text() for path in (ROOT / "resqu").rglob("*.py"))


def test_each_row_is_used_and_its_default_is_in_range():
    assert set(re.findall(r"\btuning\.([A-Z]\w+)", SOURCE)) == set(ROWS)
    assert all(least <= getattr(tuning, name) <= most for name, (least, most, _) in ROWS.items())


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_results_are_right_at_the_ends_of_the_ranges(seed, monkeypatch, tmp_path):
    rng = random.Random(seed)
    for name, (least, most, _) in ROWS.items():
        monkeypatch.setattr(tuning, name, (least, most)[rng.random() < 0.5 if seed > 1 else seed])
    monkeypatch.setattr(tuning, "DEPQBF_HEAD_START", 0)
    outputs = [tmp_path / "c.aig", tmp_path / "c.qbm"]
    for turn, formula in enumerate([*games(10)][-10:]):
        solver = ("abstraction", "cofactors", "symbolic", "search", "portfolio")[turn % 5]
        options = {"outputs": outputs, "simplify": turn < 5, "optimize": turn % 3 == 0, "budget": 0.5}
        result = resqu.solve(formula, solver=solver, **options)
        assert result.answer == brute.truth(formula) and not any("internal" in note for note in result.notes)
        assert all(brute.wins(formula, resqu.read_certificate(path, formula)) for path in outputs)
