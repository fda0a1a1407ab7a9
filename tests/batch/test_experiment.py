"""Scaling experiments: their rows and files, skipping and resuming, the fit, and what is refused."""

import json
import os

import pytest
from support.fakes import install
from support.tools import need, rows, run

from resqu import BatchRow, InputError, InputWarning, ToolError, check, generate, read_formula, validate
from resqu.batch.experiment.growth import MEASURES, Growth, curves_of, growth_of, is_doubtful
from resqu.batch.experiment.latex import latex_tables
from resqu.batch.experiment.plot import plotted
from resqu.batch.experiment.run import run_experiment
from resqu.batch.experiment.sizes import sizes_of
from resqu.cli import experiment as command
from resqu.cli.console import Console
from resqu.cli.main import parse

RESOLUTIONS, _, SECONDS = MEASURES
# It is out of memory from KBKF of size 3 on. Its other answers are those of the real solver.
SMALL_SOLVER = """
[ "$1" = --version ] && echo "Small {version}" >&2 && exit
[ "$1" != --help ] && [ $(wc -l < formula.qdimacs) -gt 15 ] && echo std::bad_alloc >&2 && exit 134
exec {real} "$@"
"""


@pytest.fixture
def no_plot(monkeypatch):
    monkeypatch.setattr("resqu.batch.experiment.run._plot_formats", lambda: ())


def curve(values, system="q", column="resolutions"):
    known = {"file": "", "status": "valid", "family": "kbkf_ld", "system": system, "solver_version": "S_1"}
    return [BatchRow(**known, n=n, **{column: value}) for n, value in values.items()]


@pytest.mark.slow
def test_the_command_separates_the_two_calculi(tmp_path):
    need("depqbf")
    pytest.importorskip("matplotlib")
    result = run("experiment", "KBKF", "--sizes", "4..8+2", "-o", tmp_path, "--keep-proofs", "--json", "-v")
    assert result.returncode == 0 and "--long-dist-res" in result.stderr
    growths = {(g["system"], g["measure"]): g["model"] for g in json.loads(result.stdout)["growths"]}
    assert (growths["q", "resolutions"], growths["lq", "resolutions"]) == ("exponential", "polynomial")
    report = rows(tmp_path / "report.tsv")
    assert [(row["system"], row["n"]) for row in report] == [(s, n) for s in ("q", "lq") for n in "468"]
    for row in report:
        formula = tmp_path / row["file"]
        assert read_formula(formula) == generate(row["family"], int(row["n"]))
        assert validate(formula, formula.with_suffix(".aig")) and row["solver_version"].startswith("DepQBF ")
        proof = check(formula.with_suffix(".qrp"), formula)
        for column in ("resolutions", "reductions", "merges", "width", "proof_depth"):
            assert int(row[column]) == getattr(proof, column)
        assert (proof.merges > 0) == (row["system"] == "lq")
    assert (tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    assert f"\n8 & {int(report[2]['resolutions']):,} & " in (tmp_path / "table.tex").read_text()


def test_larger_sizes_are_skipped_even_on_resuming(tmp_path, monkeypatch, no_plot):
    real = need("depqbf")

    def redone(version=1, **options):
        script = SMALL_SOLVER.format(version=version, real=real)
        monkeypatch.setenv("PATH", install(tmp_path / "bin", "depqbf", script))
        new = []
        result = run_experiment(
            "kbkf", tmp_path, **{"sizes": "2..5", "systems": "q", **options}, on_row=new.append
        )
        return [(row.system, row.n, row.status) for row in new], result.skipped

    first = [("q", 2, "valid"), ("q", 3, "memory")]
    assert redone() == (first, 2)
    assert redone(sizes="1..9") == ([("q", 1, "valid")], 6)
    assert redone(retry=True) == (first[1:], 2)
    assert redone(version=2) == (first, 2)
    assert redone(version=2, sizes=[3, 4], systems=["q", "abstraction"])[0] == [
        ("abstraction", 3, "valid"),
        ("abstraction", 4, "valid"),
    ]


@pytest.mark.parametrize(("sizes", "status"), [("2..4", 0), ("3..4", 3)])
def test_a_limit_is_a_failure_only_if_nothing_was_certified(
    tmp_path, monkeypatch, capsys, no_plot, sizes, status
):
    monkeypatch.setenv(
        "PATH", install(tmp_path, "depqbf", SMALL_SOLVER.format(version=1, real=need("depqbf")))
    )
    arguments = parse("experiment", ["kbkf", "--sizes", sizes, "--systems", "lq", "-o", str(tmp_path), "-v"])
    assert command.run(arguments, Console()) == status
    assert "c kbkf, lq: too few sizes to tell the growth\nc skipped 1 instance " in capsys.readouterr().out


def test_without_matplotlib_the_rest_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr("resqu.batch.experiment.run.find_spec", lambda _: None)
    with pytest.warns(InputWarning, match="pip install matplotlib"):
        result = run_experiment("eq", tmp_path, sizes=[2], systems="abstraction")
    assert result.files == [str(tmp_path / "report.tsv"), str(tmp_path / "table.tex")]
    assert result.rows[0].answer is False and all(map(os.path.exists, result.files))


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("7", [7]),
        ("4..6", [4, 5, 6]),
        ("10..35+10", [10, 20, 30]),
        ("3..24x2", [3, 6, 12, 24]),
        ("9, 2..3,2", [2, 3, 9]),
    ],
)
def test_sizes(text, sizes):
    assert sizes_of(text) == sizes


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"sizes": "20..4"}, InputError, "reversed"),
        ({"sizes": "1..999999999999"}, InputError, "more than 1000 sizes"),
        ({"sizes": range(1, 10**15)}, InputError, "more than 1000 sizes"),
        ({"sizes": "4..8x1"}, InputError, "do not grow"),
        ({"sizes": "0..8x2"}, InputError, "do not grow"),
        ({"sizes": "4-8"}, InputError, "expected sizes such as"),
        ({"sizes": "9" * 5000}, InputError, "expected sizes such as"),
        ({"sizes": []}, InputError, "one or more whole numbers"),
        ({"sizes": [2.5]}, InputError, "one or more whole numbers"),
        ({"sizes": "0..3"}, InputError, "a number from 1 to"),
        ({"families": ["eq", "trap"], "sizes": "4,500"}, InputError, "trap is a number from 1 to 200"),
        ({"families": "kbkg"}, InputError, "no family 'kbkg'; choose from kbkf,"),
        ({"families": []}, InputError, "at least one family"),
        ({"systems": "depqbf"}, InputError, "no system 'depqbf'; choose from q, lq,"),
        ({"systems": "abstraction,lq"}, ToolError, "lq needs depqbf on PATH"),
        ({"systems": "qute"}, ToolError, "needs qute on PATH"),
        ({"jobs": 0}, InputError, "at least 1"),
    ],
)
def test_bad_arguments_are_refused_before_any_work(tmp_path, monkeypatch, options, error, message):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(error, match=message):
        run_experiment(
            **{"families": "eq", "output": tmp_path / "o", "sizes": "2", "systems": "search"} | options
        )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("function", "model", "figure", "value"),
    [
        (lambda n: 5 * n**3, "polynomial", "degree", 3),
        (lambda n: 11 * n - 10, "polynomial", "degree", 1.1),
        (lambda n: 7 * 3**n, "exponential", "base", 3),
        (lambda n: 3 * 2**n - 7, "exponential", "base", 2),
        (lambda n: 0, "constant", "degree", 0),
    ],
)
def test_the_fit_finds_the_growth(function, model, figure, value):
    growth = growth_of(curve({n: function(n) for n in range(2, 12)}), RESOLUTIONS)
    assert growth.model == model and getattr(growth, figure) == pytest.approx(value, abs=0.05)


def test_there_is_no_fit_where_the_points_cannot_tell():
    assert growth_of(curve({2: 4, 3: 9}), RESOLUTIONS) is None
    assert growth_of(curve({2: 0, 3: 0, 4: 1}), RESOLUTIONS) is None
    assert growth_of(curve({2: 1.0, 3: 1.1, 4: 1.3}, column="total_seconds"), SECONDS) is None
    assert growth_of(curve({2: 0.1, 3: 1.0, 4: 10.0}, column="total_seconds"), SECONDS).base == pytest.approx(
        10
    )


def test_a_large_table_is_split_and_its_text_escaped():
    systems = ("q", "lq", "qute", "search")
    text = latex_tables(
        curves_of(row for name in systems for row in curve({n: n * n for n in range(1, 51)}, name))
    )
    assert text.count(r"\begin{tabular}") == text.count(r"KBKF\_LD") == text.count(r"(S\_1)") == 4
    assert text.count("\n50 & 2,500 & ") == 2 and "$n^{2.0}$" in text


@pytest.mark.slow
@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("status", ["valid", "error"])
def test_a_single_row_is_plotted_without_complaint(status):
    pytest.importorskip("matplotlib")
    row = BatchRow(file="", status=status, family="eq", system="q", n=1, gates=0, total_seconds=0.1)
    assert plotted(curves_of([row]), "png").startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("errors", "doubtful"), [((0.1, 0.15), True), ((0.01, 0.15), False), ((0, 0), False)]
)
def test_a_close_race_between_the_fits_is_doubtful(errors, doubtful):
    curve = {"family": "eq", "system": "q", "measure": "gates", "model": "polynomial", "degree": 2, "base": 2}
    growth = Growth(**curve, polynomial_error=errors[0], exponential_error=errors[1])
    assert is_doubtful(growth) == doubtful
