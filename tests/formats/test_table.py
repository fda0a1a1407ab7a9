"""What every row of the table of formats must do."""

import pytest
from support.brute import wins
from support.small_games import games
from support.tools import run

import resqu
from resqu.formats.sniff import format_of
from resqu.formats.table import FORMATS, extensions
from resqu.system.deferred import load
from resqu.system.input import Input, open_input

each_row = pytest.mark.parametrize("row", FORMATS, ids=lambda row: row.name)


@each_row
def test_a_row_names_its_code_and_is_told_by_its_openings(row):
    assert all(callable(load(code)) for code in (row.reader, row.writer) if code)
    assert bool(row.writer) == bool(row.extension) and (row.openings or not row.reader)
    for opening in row.openings:
        assert format_of(Input("file", b"\n " + opening.upper() + b" 1\n"), row.holds) == row


@pytest.mark.parametrize("row", extensions().values(), ids=lambda row: row.name)
def test_a_strategy_is_written_from_either_form_and_reads_back(row, tmp_path):
    path = tmp_path / f"out{row.extension}"
    for formula in games(5):
        bdds = resqu.certify(formula, solver="search").certificate
        for certificate in (bdds, bdds.to_circuit()):
            path.unlink(missing_ok=True)
            resqu.write_certificate(certificate, path, formula=formula)
            assert path.read_bytes()
            if row.reader:
                assert format_of(open_input(path)) == row
                assert wins(formula, resqu.read_certificate(path, formula))


def test_the_help_lists_every_extension():
    assert set(extensions()) <= set(run("extract", "--help").stdout.replace(";", " ").split())
