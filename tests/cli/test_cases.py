"""Every row of the tables of cases gives its stated result."""

import pytest
from support.tools import CASES, PUBLIC, judge, need, rows, run

TABLES = ("cases", "faults", "circuits", "mismatches", "netlists")
ROWS = [row for table in TABLES for row in rows(CASES / f"{table}.tsv")]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["arguments"])
def test_case(row):
    words = row["arguments"].split()
    if words[0] == "certify" and "--proof" not in words:
        need("depqbf")
    if {"divide.v", "holes.v"} & set(words):
        need("yosys")
    result = run(*words, cwd=CASES)
    assert result.returncode == int(row["exit"]), result.stderr
    assert row["must_print"] in result.stdout + result.stderr


@pytest.mark.public
@pytest.mark.parametrize("row", rows(PUBLIC / "certificates.tsv"), ids=lambda row: row["certificate"])
def test_a_certificate_of_another_tool(tmp_path, row):
    formula, certificate = PUBLIC / row["formula"], PUBLIC / row["certificate"]
    assert "s VERIFIED" in run("validate", formula, certificate).stdout
    result = run("convert", certificate, "--formula", formula, "-o", tmp_path / "again.aig")
    assert ("Skolem" if row["answer"] == "true" else "Herbrand") in result.stdout, result.stderr
    judge(formula, tmp_path / "again.aig")
