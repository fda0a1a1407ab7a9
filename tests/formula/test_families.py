"""The generated families: their sizes, their answers and their exact clauses."""

import hashlib

import pytest
from support.brute import truth
from support.tools import CASES, rows

from resqu import InputError, generate
from resqu.formula.families import FAMILIES

KNOWN = rows(CASES / "families.tsv")
ANSWERS = {row["family"]: row["answer"] == "true" for row in KNOWN}
# Of our members of size 4, each of which was found isomorphic to QBFFam's. Reports resume by name and size.
DIGESTS = {
    "KBKF": "49c17c1c",
    "KBKF_LD": "2e4d331e",
    "KBKF_QU": "35f72029",
    "KBKFTrue": "a82a20c4",
    "KBKFQRE": "0adba261",
    "PARITY": "2a2526d5",
    "LQ_PARITY": "db35bd40",
    "QU_PARITY": "6adb506e",
    "PARITYTrue": "71f9cd2d",
    "EQ": "5d15ff3c",
    "EQ2": "9cc8c928",
    "BEQ": "4f336a05",
    "CR": "b21b01ea",
    "TRAP": "c0e8125a",
    "LONSING": "cfb8b049",
}


@pytest.mark.parametrize("row", KNOWN, ids=lambda row: f"{row['family']}-{row['n']}")
def test_the_sizes_are_qbffams(row):
    formula = generate(row["family"], int(row["n"]))
    sizes = {
        "variables": len(formula.prefix.variables),
        "clauses": len(formula.clauses),
        "literals": sum(map(len, formula.clauses)),
        "blocks": len(formula.prefix.blocks),
    }
    assert sizes == {name: int(row[name]) for name in sizes}


@pytest.mark.parametrize("size", [1, 2])
@pytest.mark.parametrize("family", ANSWERS)
def test_the_answers_by_brute_force(family, size):
    assert truth(generate(family, size)) == ANSWERS[family]


@pytest.mark.parametrize("family", ANSWERS)
def test_the_members_never_change(family):
    assert hashlib.sha256(generate(family, 4).to_qdimacs().encode()).hexdigest()[:8] == DIGESTS[family]


@pytest.mark.parametrize("family", FAMILIES)
def test_an_absurd_size_is_refused(family):
    with pytest.raises(InputError, match=f"the size of {family} is a number from 1 to"):
        generate(family, 10**7)
