"""The RUP checker on its own, against corrupt lemmas and hints."""

import random
import subprocess
from pathlib import Path

import pytest
from pysat.solvers import Minisat22
from support import lrat
from support.tools import CASES, ROOT, need

import resqu


@pytest.fixture(scope="module")
def replay(tmp_path_factory):
    core, program = ROOT / "resqu" / "_core", tmp_path_factory.mktemp("replay") / "replay"
    sources = [Path(__file__).with_name("replay.cpp"), core / "trusted" / "rup_checker.cpp"]
    subprocess.run(
        [need("c++", "g++", "clang++"), "-std=c++17", f"-I{core}", *sources, "-o", program], check=True
    )

    def verdicts(clauses, lemmas):
        lines = [["c", *clause, 0] for clause in clauses]
        lines += [["l", number, *literals, 0, *hints, 0] for number, literals, hints in lemmas]
        text = "\n".join(" ".join(map(str, line)) for line in lines)
        output = subprocess.run([program], input=text, capture_output=True, text=True, check=True).stdout
        return [digit == "1" for digit in output[:-1]], output[-1] == "1"

    return verdicts


@pytest.fixture(params=["example-2", "cube-merge-2"])
def refutation(request, tmp_path):
    formula, trace = CASES / f"{request.param}.qdimacs", CASES / f"{request.param}.qrp"
    resqu.validate(formula, resqu.extract(trace), proof=trace, cnf=tmp_path / "cnf", lrat=tmp_path / "lrat")
    lemmas = [lemma for lemma in lrat.read_lemmas((tmp_path / "lrat").read_text()) if lemma[1] is not None]
    return lrat.read_cnf((tmp_path / "cnf").read_text()), lemmas


def test_a_true_refutation_is_accepted(replay, refutation):
    accepted, refuted = replay(*refutation)
    assert all(accepted) and refuted


def test_a_lemma_needs_its_hints(replay):
    clauses = [[1, 2], [1, -2], [-1]]
    assert replay(clauses, [(4, [1], [2, 1]), (5, [], [3, 4])]) == ([True, True], True)
    assert replay(clauses, [(4, [1], [1]), (5, [], [3, 4])]) == ([False, False], False)
    assert replay(clauses, [(4, [], []), (5, [], [4, 5, 99]), (6, [7], [3, 1, 2])]) == ([False] * 3, False)


def test_nothing_false_follows_from_corrupt_lemmas_and_hints(replay, refutation):
    """The CNF loses a clause that it needs, so that a wrongly accepted lemma shows."""
    clauses, lemmas = refutation
    top, refused = max(abs(x) for clause in clauses for x in clause), 0
    for seed in range(150):
        rng = random.Random(seed)
        weakened = list(clauses)
        weakened[rng.randrange(len(clauses))] = [top, -top]
        solver = Minisat22(bootstrap_with=weakened)
        if not solver.solve():
            continue
        corrupt = [
            (
                number,
                [rng.choice([x] * 8 + [-x, rng.randint(1, top)]) for x in literals if rng.random() < 0.9],
                [rng.choice([hint] * 8 + [rng.randint(1, number + 1)]) for hint in hints],
            )
            for number, literals, hints in lemmas
        ]
        accepted, refuted = replay(weakened, corrupt)
        assert not refuted, seed
        for (_, literals, _), kept in zip(corrupt, accepted, strict=True):
            assert not kept or not solver.solve(assumptions=[-x for x in literals]), seed
        refused += accepted.count(False)
    assert refused
