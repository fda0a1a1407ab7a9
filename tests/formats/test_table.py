"""What every row of the table of formats must do."""

import pytest
from support.brute import wins
from support.small_games import games
from support.tools import run

import resqu
from resqu.formats.readers import CERTIFICATE_READERS, FORMULA_READERS
from resqu.formats.sniff import format_of
from resqu.formats.table import FORMATS, extensions
from resqu.formats.writers import CERTIFICATE_WRITERS, FORMULA_WRITERS
from resqu.system.input import Input, open_input

each_row = pytest.mark.parametrize("row", FORMATS, ids=lambda row: row.name)


@each_row
def test_a_row_has_its_code_and_is_told_by_its_openings(row):
    readers, writers = (
        (FORMULA_READERS, FORMULA_WRITERS)
        if row.holds == "formula"
        else (CERTIFICATE_READERS, CERTIFICATE_WRITERS)
    )
    assert (row.name in writers) == bool(row.extension)
    assert row.name in readers or not (row.extension and row.openings)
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
            if row.openings:
                assert format_of(open_input(path)) == row
                assert wins(formula, resqu.read_certificate(path, formula))


def test_the_help_lists_every_extension():
    assert set(extensions()) <= set(run("extract", "--help").stdout.replace(";", " ").split())
