"""The .qlb format."""

import random
from pathlib import Path

import pytest
from support.mutation import mutate_bytes
from support.small_games import games, literals, plays
from support.tools import PROOFS

from resqu.bases.qlb import read_base, write_base
from resqu.pipeline.compile import compile_base
from resqu.system.errors import InputError
from resqu.system.input import Input

SAMPLE = (Path(__file__).parent / "manual.qlb").read_bytes()


def answers(base):
    variables = base.prefix.variables
    lengths = range(len(variables) + 1)
    return [base.winning_moves(literals(play)) for length in lengths for play in plays(variables[:length])]


def test_the_sample_of_version_1_reads():
    assert answers(read_base(Input("m", SAMPLE))) == answers(compile_base(PROOFS / "manual.qdimacs"))


def test_bases_survive_their_files(tmp_path):
    for base in filter(None, map(compile_base, games(30, 5))):
        write_base(base, tmp_path / "base.qlb")
        assert answers(read_base(tmp_path / "base.qlb")) == answers(base)


def test_comments_and_windows_line_endings_change_nothing():
    retyped = b"c a base\r\n" + SAMPLE.replace(b"\n", b" \r\nc note\r\n\r\n")
    assert answers(read_base(Input("m", retyped))) == answers(read_base(Input("m", SAMPLE)))


def test_a_file_that_does_not_vouch_for_optimality_is_tested():
    unsealed = b"".join(line for line in SAMPLE.splitlines(True) if not line.startswith(b"optimal"))
    assert read_base(Input("m", unsealed)).winning_moves([1, 2]) == (3, (-3,))
    with pytest.raises(InputError, match="not optimal"):
        read_base(Input("m", unsealed.replace(b"-2 2 1 1", b"2 2 1 1"))).winning_moves([1, 2])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"qlb 1", b"qlb 2", "m:1: this is version '2' of the format, and this resqu reads version 1"),
        (b"qlb 1", b"qlb", "m:1: expected the header 'p qlb VERSION'"),
        (b"qlb 1", b"cnf 6 9", "this is a QDIMACS formula, expected a literal base"),
        (b"e 3 0", b"e 3", "m:3: expected numbers that end with the only 0"),
        (b"e 3 0", b"e -3 0", "m:3: expected a variable from 1 to 2147483647, found -3"),
        (b"e 3 0", b"e 2 0", "m:3: variable 2 is quantified twice"),
        (b"e 5 6 0", b"e 5 6 7 0", "m:7: the BDDs have 12 roots, expected two for each of the 7"),
        (b"a 4 0", b"e 4 0", "m:6: the checksum does not fit"),
        (b"-2 2 1 1", b"2 -2 1 1", "m:6: the checksum does not fit"),
        (b"-2 2 1 1", b"-2 3 1 1", "m:7: a guard of variable 3 reads 4, which is not earlier"),
        (b"order 1", b"order 8", "m:7: variable 8 is not in the prefix"),
        (b"order 1", b"order 2", "m:7: expected each variable at most once"),
        (b"order", b"levels", "m:7: expected 'order', found 'levels'"),
    ],
)
def test_a_damaged_file_is_refused_with_its_line(old, new, message):
    with pytest.raises(InputError, match=message):
        read_base(Input("m", SAMPLE.replace(old, new)))


def test_no_damage_changes_an_answer():
    right = answers(read_base(Input("m", SAMPLE)))
    cuts = [SAMPLE[:length] for length in range(1, len(SAMPLE) - 1)]
    for data in cuts + [mutate_bytes(SAMPLE, random.Random(seed)) for seed in range(400)]:
        try:
            found = answers(read_base(Input("m", data)))
        except InputError:
            continue
        assert found == right and data not in cuts
