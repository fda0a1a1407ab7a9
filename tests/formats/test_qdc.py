"""The outermost block's values."""

import random

import pytest
from support.brute import random_formula, truth
from support.tables import from_tables, manual_certificate, values_of, winning_tables

from resqu.formats import qdc
from resqu.formats.table import Target, format_for
from resqu.formula.formula import Formula
from resqu.pipeline.convert import write_certificate
from resqu.system.errors import CertificateError


def qdc_text(certificate, prefix, formula=None):
    return qdc.qdc_text(
        certificate, Target(path="-", format=format_for("c.qdc"), prefix=prefix, formula=formula)
    )


def test_the_first_move_keeps_the_answer_for_either_player():
    rng, stated = random.Random(13), set()
    for _ in range(80):
        formula = random_formula(rng, 6, rng.randint(3, 8))
        skolem, tables = winning_tables(formula)
        certificate = from_tables(formula.prefix, skolem, tables)
        text = qdc_text(certificate, formula.prefix, formula)
        assert text == qdc_text(certificate.to_circuit(), formula.prefix, formula)
        solution, *lines = text.splitlines()
        assert solution == f"s cnf {skolem:d} 6 {len(formula.clauses)}"
        move = values_of(int(line.removeprefix("V ").removesuffix(" 0")) for line in lines)
        quantifier, block = formula.prefix.blocks[0]
        assert tuple(move) == (block if (quantifier == "e") == skolem else ())
        assert truth(formula, move) == skolem
        stated.add((skolem, bool(move)))
    assert len(stated) == 4


def test_dont_cares_are_stated_but_not_what_a_selection_dropped():
    formula = Formula([("e", [1, 2, 3])], [[1]])
    certificate = from_tables(formula.prefix, True, {1: {(): True}})
    assert qdc_text(certificate, formula.prefix, formula) == "s cnf 1 3 1\nV 1 0\nV -2 0\nV -3 0\n"
    assert qdc_text(certificate.select([1]), formula.prefix).splitlines()[1:] == ["s cnf 1 3 0", "V 1 0"]


def test_a_first_move_that_reads_the_opponent_is_refused(tmp_path):
    prefix = Formula([("e", [3]), ("a", [1, 2, 4]), ("e", [5, 6])], []).prefix
    with pytest.raises(CertificateError, match="quantified after it"):
        write_certificate(manual_certificate(), tmp_path / "c.qdc", prefix=prefix)
