"""Reading inference logs: a right certificate or a clear refusal, never a wrong certificate."""

import io
import random
from pathlib import Path

import pytest
from support.brute import wins
from support.mutation import mutate_bytes
from support.small_games import games
from support.tools import PROOFS

from resqu.bdd.certificate import forest_of
from resqu.formats.readers import read_formula
from resqu.formats.sniff import refuse_skizzo_log
from resqu.formula.formula import Formula
from resqu.pipeline.extract import extract_bdd
from resqu.solvers.symbolic.qlog import LogFile
from resqu.solvers.symbolic.solve import solve_symbolic
from resqu.system.errors import InputError, ProofError
from resqu.system.input import Input, open_input

pytestmark = pytest.mark.usefixtures("each_bdd_library")

TRUE, FALSE = ((Path(__file__).parent / f"{answer}.qlog").read_bytes() for answer in ("true", "false"))
FORMULA = LogFile(Input("log", TRUE)).log.formula


def test_the_samples_of_version_1_read():
    assert wins(FORMULA, extract_bdd(Input("log", TRUE)))
    formula = read_formula(PROOFS / "example-1.qdimacs")
    assert wins(formula, extract_bdd(Input("log", FALSE), formula))


def test_a_log_gives_the_solvers_own_certificate():
    for formula in games(30):
        certificate = solve_symbolic(formula, log := io.BytesIO())
        assert forest_of(extract_bdd(Input("log", log.getvalue()), formula)) == forest_of(certificate)


def test_the_order_within_blocks_and_matrix_is_free():
    blocks = [(quantifier, block[::-1]) for quantifier, block in FORMULA.prefix.blocks]
    shuffled = Formula(blocks, [clause[::-1] for clause in FORMULA.clauses[::-1]])
    assert wins(shuffled, extract_bdd(Input("log", TRUE), shuffled))


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        (Formula(FORMULA.prefix, FORMULA.clauses[1:]), "log:5: .* no such clause"),
        (Formula(FORMULA.prefix, [*FORMULA.clauses, [2]]), "log:13: .* lacks its clause 9"),
        (Formula([("e", [2]), ("a", [1]), ("e", [3, 4, 5])], FORMULA.clauses), "log:3: .* at variable 1"),
        (Formula([*FORMULA.prefix.blocks, ("a", [6])], FORMULA.clauses), "log:13: .* at variable 6"),
    ],
)
def test_a_log_of_another_formula_is_refused(formula, message):
    with pytest.raises(ProofError, match=message):
        extract_bdd(Input("log", TRUE), formula)


@pytest.mark.parametrize(
    ("log", "old", "new", "message"),
    [
        (TRUE, b"substitute 1 2 3", b"substitute 1 2 -3", "log:[56]: .* clause [12] .* is not satisfied"),
        (TRUE, b"substitute 1 2 3\n", b"", "log:5: the log's entries give no winning strategy"),
        (FALSE, b"unless -1", b"unless 1", "log:9: .* can satisfy the matrix"),
        (FALSE, b"unless 1", b"unless 3", "log:9: .* reads variable 3, which is quantified after it"),
    ],
    ids=["wrong sign", "lost entry", "wrong condition", "peeking"],
)
def test_wrong_entries_are_a_wrong_proof(log, old, new, message):
    with pytest.raises(ProofError, match=message):
        extract_bdd(Input("log", log.replace(old, new)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"qlog 1", b"qlog 2", "log:1: this is version '2' of the format"),
        (b"qlog 1", b"qlb 1", "this is a literal base, expected a proof"),
        (b"input 1 2", b"input 7 2", "log:5: variable 7 is not in the prefix"),
        (b"answer TRUE\n", b"", "log:13: expected 'input' or 'answer', found 'substitute'"),
        (b"TRUE", b"SAT", "log:13: expected TRUE or FALSE, found 'SAT'"),
        (b"TRUE", b"FALSE", "log:14: expected 'choose' or 'order' in the log of a false formula"),
        (b"substitute", b"swap", "log:14: expected 'assign', .* found 'swap'"),
        (b"substitute 1 2 3", b"substitute 1 2", "log:14: 'substitute' takes 3 numbers, found 2"),
        (b"substitute 1", b"substitute 4", "log:14: there is no set 4; the log has 3"),
        (b"substitute 1", b"substitute 0", "log:14: expected the number of a set"),
        (b"eliminate 2", b"eliminate 1", "log:15: expected an existential variable, found 1"),
        (b"eliminate 2", b"eliminate -2", "log:15: expected a variable, found -2"),
        (b"from 2 -2 -3", b"from 2 -3", "log:16: expected a clause that has variable 2 in one sign"),
        (b"from 2 -2 -3", b"from 2 x", "log:16: expected a number, found 'x'"),
        (TRUE[TRUE.index(b"eliminate 3") :], b"", "log:19: .* it was cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_log_is_refused_with_its_line(old, new, message):
    with pytest.raises(InputError, match=message):
        extract_bdd(Input("log", TRUE.replace(old, new)))


@pytest.mark.parametrize("log", [TRUE, FALSE], ids=["true", "false"])
def test_no_damage_gives_a_losing_certificate(log):
    formula = LogFile(Input("log", log)).log.formula
    accepted = 0
    for rng in map(random.Random, range(400)):
        try:
            certificate = extract_bdd(Input("log", mutate_bytes(log, rng)), formula)
        except (InputError, ProofError):
            continue
        assert wins(formula, certificate)
        accepted += 1
    assert 0 < accepted < 200


@pytest.mark.parametrize("text", [b"# sKizzo log file, 1.3\n# vars: (2,1)\n", b"\n#1: G_ASSIGN [0]\n-7\n"])
@pytest.mark.parametrize("reader", [refuse_skizzo_log, extract_bdd])
def test_a_log_of_skizzo_is_refused_with_the_reason(reader, text):
    with pytest.raises(InputError, match=r"log of sKizzo, whose format is published only in excerpts"):
        reader(Input("log", text))


def test_other_files_are_not_taken_for_logs_of_skizzo():
    assert refuse_skizzo_log(open_input(PROOFS / "manual.qrp")) is None
