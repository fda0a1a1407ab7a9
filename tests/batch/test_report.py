"""The report's format, and what it survives."""

import csv
import io
import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resqu.batch.cells import HEADER, line_of, rows_of
from resqu.batch.report import Report
from resqu.batch.row import BatchRow
from resqu.system.errors import InputError
from resqu.system.input import Input

FIRST_SAMPLE, SAMPLE = (Path(__file__).with_name(f"report-{version}.tsv") for version in (1, 2))
TEXTS = st.text(st.sampled_from("=+-@\"' \t\r\n\\ntux0a,é\x1b\u2028\udcff\U000e0001"))


def read(data):
    return list(rows_of(Input("r.tsv", data)))


def test_version_1_is_read():
    first, second, third = read(FIRST_SAMPLE.read_bytes())
    assert (first.file, first.status, first.answer, first.merges) == ("kbkf-10.qdimacs", "valid", False, 54)
    assert (second.status, second.gates, second.total_seconds) == ("timeout", None, 60.004)
    assert third.file == "=1+1\t.qdimacs"
    assert (first.family, first.n, first.width) == ("", None, None)


def test_version_2_is_read_and_written():
    rows = read(SAMPLE.read_bytes())
    assert (rows[0].family, rows[0].n, rows[0].system, rows[0].solver_version) == (
        "kbkf",
        10,
        "lq",
        "DepQBF 5.01",
    )
    assert HEADER + b"".join(map(line_of, rows)) == SAMPLE.read_bytes()


@given(TEXTS, TEXTS)
def test_any_text_stays_one_cell_of_text_and_reads_back(file, message):
    row = BatchRow(file=f"{file}.cnf", status="error", message=message)
    data = HEADER + line_of(row)
    header, cells = csv.reader(io.StringIO(data.decode()), delimiter="\t")
    assert cells == data.decode().splitlines()[1].split("\t") and len(cells) == len(header)
    assert not any(cell.startswith(tuple('=+-@" ')) for cell in cells)
    assert read(data) == [row]


def test_a_last_row_cut_at_any_byte_is_dropped():
    data = SAMPLE.read_bytes()
    start = data.rindex(b"\n", 0, -1) + 1
    for end in range(start, len(data) - 1):
        assert read(data[:end]) == read(data)[:2]


def test_a_report_that_a_spreadsheet_saved_is_read(tmp_path):
    table = csv.reader(
        io.StringIO(SAMPLE.read_text().replace("false", "FALSE").replace("file\t", "File \t")), delimiter="\t"
    )
    with (tmp_path / "r.tsv").open("w", encoding="utf-16", newline="") as file:
        csv.writer(file, delimiter="\t", quoting=csv.QUOTE_ALL).writerows(table)
    with Report(str(tmp_path / "r.tsv")) as report:
        assert list(report.rows.values()) == read(SAMPLE.read_bytes())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"\t2\n", b"\t3\n", "r.tsv:2: the report has version '3'; resqu reads 1 to 2"),
        (b"\t2\n", b"\t1\n", "r.tsv:2: the report's columns were changed"),
        (b"file\t", b"name\t", "r.tsv:1: expected the header"),
        (b"DepQBF was", b"D\xe9pQBF was", "r.tsv:3: expected text in UTF-8"),
        (b"merges", b"other", "r.tsv:2: the report's columns were changed"),
        (b"\t54\t", b"\t", "r.tsv:2: expected 31 cells, found 30"),
        (b"\t54\t", b"\tmany\t", "r.tsv:2: expected a number under merges, found 'many'"),
        (b"\ttimeout\t", b"\tslow\t", "r.tsv:3: the status is one of"),
    ],
)
def test_another_file_is_refused_and_left_whole(tmp_path, old, new, message):
    (path := tmp_path / "r.tsv").write_bytes(data := SAMPLE.read_bytes().replace(old, new, 1))
    with pytest.raises(InputError, match=message), Report(str(path)):
        pass
    assert path.read_bytes() == data


def test_a_second_run_is_kept_out_even_after_a_rewrite(tmp_path):
    path = str(shutil.copy(SAMPLE, tmp_path))
    with Report(path) as report:
        for _ in range(2):
            with pytest.raises(InputError, match="another run"), Report(path):
                pass
            report.rewrite([])
        report.add(row := BatchRow(file="a.cnf", status="valid"))
    with Report(path) as report:
        assert report.rows == {"a.cnf": row}
