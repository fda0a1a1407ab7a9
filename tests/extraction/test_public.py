"""Other people's traces and formulas, with the verdict of an independent checker."""

import pytest
from support.tools import PUBLIC, judge, rows, run
from support.traces import LONG_DISTANCE, PLAIN, depqbf_trace

from resqu.pipeline.extract import extract

pytestmark = pytest.mark.public


def _sample():
    """Every fourth formula among those with a small certificate."""
    small = [row for row in rows(PUBLIC / "formulas.tsv") if int(row["qrpcert_gates"] or 0) < 5000]
    return small[::4]


@pytest.mark.parametrize("row", rows(PUBLIC / "traces.tsv"), ids=lambda row: row["trace"])
def test_traces_of_every_dialect(row, tmp_path):
    formula, certificate = PUBLIC / row["formula"], tmp_path / "certificate.aig"
    result = run("extract", PUBLIC / row["trace"], "--formula", formula, "-o", certificate)
    if row["expected"] == "rejected" or (row["expected"] == "never-wrong" and result.returncode):
        assert result.returncode == 1, result.stderr
        assert "step " in result.stderr
        assert not certificate.exists()
    else:
        assert result.returncode == 0, result.stderr
        judge(formula, certificate)
        if row["expected"] != "never-wrong":
            assert extract(PUBLIC / row["trace"], formula).skolem == (row["expected"] == "true")


@pytest.mark.parametrize("mode", [PLAIN, LONG_DISTANCE], ids=["plain", "long-distance"])
@pytest.mark.parametrize("row", _sample(), ids=lambda row: row["file"])
def test_formulas_through_depqbf(row, mode, tmp_path):
    formula, certificate = PUBLIC / "formulas" / row["file"], tmp_path / "certificate.aig"
    trace = depqbf_trace(formula.read_bytes(), mode)
    result = run("extract", "-", "--formula", formula, "-o", certificate, input=trace, text=False)
    assert result.returncode == 0, result.stderr
    judge(formula, certificate)
