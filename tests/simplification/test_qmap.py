"""Maps read back as written, and a wrong one is refused or harmless."""

import random
from contextlib import suppress
from dataclasses import replace

import pytest
from support.brute import wins
from support.mutation import mutate_bytes
from support.simplifiable import simplifiable
from support.tools import ROOT

from resqu import CertificateError, Circuit, Formula, InputError, lift, read_formula, simplify
from resqu.simplification.lifting import Expansion
from resqu.simplification.qmap import map_text, read_map
from resqu.simplification.techniques import TECHNIQUES
from resqu.system.input import Input

FOLDER = ROOT / "tests" / "simplification"
FORMULA = read_formula(FOLDER / "sample.qdimacs")
SAMPLE = (FOLDER / "version-1.qmap").read_text()
NO_MOVES = Circuit((), b"", {}, False)


def read(text, formula=FORMULA):
    return read_map(Input("m.qmap", text if isinstance(text, bytes) else text.encode()), formula)


def test_a_map_of_version_1_still_lifts():
    assert wins(FORMULA, lift(NO_MOVES, FORMULA, FOLDER / "version-1.qmap").certificate)


def test_maps_read_back():
    for seed in range(300):
        result = simplify(simplifiable(seed), techniques=random.Random(seed).sample(TECHNIQUES, 3))
        assert read(map_text(result), result.original) == result


def test_comments_blanks_and_line_endings_do_not_count():
    assert read("c a remark\n" + SAMPLE.replace(" ", " \t").replace("\n", " \r\n\r\n").rstrip()) == read(
        SAMPLE
    )


def test_a_map_of_another_formula_is_refused():
    for other in (Formula(FORMULA.prefix, FORMULA.clauses[1:]), Formula([], FORMULA.clauses)):
        with pytest.raises(InputError, match=r"m.qmap:\d+: this map is not of the formula"):
            read(SAMPLE, other)
        with pytest.raises(InputError, match="is not of the formula"):
            lift(NO_MOVES, other, read(SAMPLE))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("qmap 1", "qmap 2", "version '2'"),
        ("p qmap 1", "p cnf 1 1", "this is a QDIMACS formula"),
        ("\ne 1", "\na 1", "with this quantifier"),
        ("formula", "formel", "expected 'formula'"),
        ("small 1 -3", "small 2 -3", "not in the prefix"),
        ("small 1 -3", "small 1 3", "checksum"),
        ("witness -5 3 4 0", "witness 0", "expected a literal"),
        ("witness -5 3 4 0", "witness -5 3 4", "the only 0"),
        ("witness -5", "witness -6", "neither the formula's nor a copy"),
        ("expand 2", "expand 1", "expected a universal"),
        ("copy 3 6", "copy 3 4", "a new one"),
        ("copy 3 6", "copy 3", "takes 2 numbers"),
        ("\nend", "\nstop", "found 'stop'"),
        (SAMPLE, SAMPLE * 2, "expected nothing after"),
    ],
    ids=lambda text: text[:24],
)
def test_a_fault_is_named(old, new, cause):
    assert old in SAMPLE
    with pytest.raises(InputError, match=f"^m.qmap.*{cause}"):
        read(SAMPLE.replace(old, new, 1))


def test_every_cut_and_every_lost_line_is_refused():
    lines = SAMPLE.splitlines(keepends=True)
    damaged = [SAMPLE[:end] for end in range(1, len(SAMPLE) - 1)]
    damaged += ["".join(lines[:lost] + lines[lost + 1 :]) for lost in range(len(lines))]
    for text in damaged:
        with pytest.raises(InputError):
            read(text)


def test_damaged_bytes_are_refused_or_mean_the_same():
    for seed in range(1000):
        with suppress(InputError):
            assert read(mutate_bytes(SAMPLE.encode(), random.Random(seed))) == read(SAMPLE)


def test_wrong_steps_under_a_right_checksum_never_give_a_losing_certificate(tmp_path):
    def spoiled(step, rng):
        if isinstance(step, Expansion):
            return step._replace(clauses=step.clauses[rng.randrange(3) :])
        return (rng.choice((1, 1, -1)) * step[0], *rng.sample(variables, rng.randrange(2)), *step[1:])

    refused = 0
    for seed in range(150):
        rng, result = random.Random(seed), simplify(simplifiable(seed))
        variables = result.original.prefix.variables
        wrong = replace(result, steps=[spoiled(step, rng) for step in result.steps])
        (path := tmp_path / "m.qmap").write_text(map_text(wrong))
        try:
            assert wins(result.original, lift(None, result.original, path).certificate)
        except CertificateError:
            refused += 1
    assert refused > 50
