"""QBM files."""

import os
import random
import re

import pytest
from support.brute import random_formula
from support.tables import MANUAL, MANUAL_QBM, from_tables, from_text, manual_certificate, random_tables

import resqu
from resqu.bdd.certificate import forest_of, named_formula
from resqu.formats.qbm import qbm_text, read_qbm
from resqu.formats.readers import read_formula
from resqu.formats.table import Target, format_for
from resqu.system.errors import InputError, InputWarning, ResquError
from resqu.system.frozen import changed
from resqu.system.input import open_input

SAMPLE = MANUAL_QBM.read_text()


def content(certificate):
    return forest_of(certificate), certificate.outputs, certificate.skolem, certificate.partial


def text_of(certificate):
    return qbm_text(certificate, Target(path="-", format=format_for("c.qbm")))


def test_the_sample_is_written_back_as_it_was():
    written = qbm_text(
        manual_certificate(), Target(path=str(MANUAL_QBM), format=format_for("c.qbm"))
    ).splitlines()
    assert written.pop(1).startswith("# solver: resqu-")
    assert written == [line for line in SAMPLE.splitlines() if "solver" not in line]


def test_random_certificates_survive_the_file():
    rng = random.Random(4)
    for _ in range(60):
        prefix, skolem = random_formula(rng, rng.randint(1, 7)).prefix, rng.random() < 0.5
        certificate = from_tables(prefix, skolem, random_tables(rng, prefix, skolem), rng)
        certificate = certificate.select(v for v in certificate.outputs if rng.random() < 0.8)
        text = text_of(certificate)
        assert content(from_text(text)) == content(certificate)
        assert text.startswith("# QBM file, 1.3\n" if skolem else "# QBM file, 1.3 countermodel\n")
        assert ("# complete: NO\n" in text) == certificate.partial


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("3 5 6\n", "3\n      5\n6\n"),
        ("]: 1 2 4\n", "]:\n# 1 2\n# 4\n"),
        ("existentials[3]", "existentials [3]"),
        (".rootids -2 2 5 ", ".rootids: -2 2 5\n   "),
        ("YES", "yes"),
        ("\n", " \r\n\r\n"),
        ("# solver: none\n", "# made on a Monday\n"),
        ("9 1 0 1 3\n", "9 1 0 1 3 \n# a remark\n"),
        ("# QBM file", "c from a run\n# QBM file"),
        ("\n", "\nc 1 2\n"),
        (".end\n", ".end\n\x1a"),
    ],
)
def test_other_spellings_mean_the_same(old, new):
    assert old in SAMPLE
    assert content(from_text(SAMPLE.replace(old, new))) == content(manual_certificate())


def test_where_a_nodes_columns_disagree_the_variable_counts():
    with pytest.warns(InputWarning, match="x.qbm:20: the node's position does not fit"):
        assert content(from_text(SAMPLE.replace("2 1 0 1 -1", "2 1 7 1 -1"))) == content(manual_certificate())


@pytest.mark.parametrize(("varinfo", "column"), [(1, "3 "), (2, "17 "), (3, "x1 "), (4, "")])
def test_a_second_column_that_is_no_id_is_not_read_as_one(varinfo, column):
    text, nodes = re.subn(r"(?m)^(\d+ )\d+ (?=\d+ -?\d+ -?\d+$)", rf"\g<1>{column}", SAMPLE)
    assert nodes == len(forest_of(manual_certificate()).nodes)
    assert content(from_text(text.replace(".varinfo 0", f".varinfo {varinfo}"))) == content(
        manual_certificate()
    )


def test_permids_give_the_order_and_a_forest_is_reduced_on_reading():
    certificate = from_text(
        "# QBM file, 1.3\n# universals[2]: 7 8\n# existentials[1]: 9\n.ver DDDMP-2.0\n.nnodes 5\n"
        ".nsuppvars 2\n.ids 1 2\n.permids 2 1\n.nroots 2\n.rootids 40 -40\n.nodes\n"
        "1 T 1 0 0\n20 1 1 -1 1\n30 1 1 1 -1\n35 1 1 1 1\n40 2 0 20 35\n.end\n"
    )
    assert (certificate.inputs, certificate.nodes) == ((8, 7), 3)
    assert [certificate.evaluate(play)[9] for play in ([7, 8], [-7, 8], [7, -8])] == [False, True, True]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1.3", "1.4", "1: this is QBM version '1.4'; resqu reads version 1.3"),
        ("1.3", "1.3 model", "1: expected 'countermodel' or nothing"),
        ("YES", "MAYBE", "4: expected 'complete: YES' or 'complete: NO'"),
        ("text", "binary", "5: expected 'dump format: text'"),
        ("universals[3]", "universals[99999999999]", "6: the list of universals has 3 entries"),
        (": 1 2 4", ": 1 2 2", "6: the list of universals lists 2 twice"),
        (": 1 2 4", ": 1 2 0", "6: the list of universals lists 0 outside"),
        (": 1 2 4", ": 1 2 3", "lists variable 3 for both players"),
        ("# universals[3]: 1 2 4\n", "", "7: expected a line '# universals"),
        ("[3]: 3 5 6", "[2]: 3 5", "7: the forest has 6 roots, expected two for each of the 2 existentials"),
        ("DDDMP-2.0", "DDDMP-3.0", "8: expected DDDMP-1.0 or DDDMP-2.0"),
        (".mode A", ".mode B", "9: only text mode"),
        (".nnodes 9", ".nnodes 99999999999", "28: the list has 9 nodes, but .nnodes announces 99999999999"),
        (".ids 1 2 3", ".ids 1 2 4", "14: .ids lists 4 outside 1 to 3"),
        (".nroots 6\n", "", "17: expected a '.nroots' line"),
        (".nroots 6", ".nroots 7", "17: .rootids has 6 entries, expected 7"),
        ("-8 -9", "-8 -10", "17: node 10 is not defined"),
        ("1 T 1 0 0", "1 T 0 0 0", "19: a node without arcs must be the sink"),
        ("2 1 0 1 -1", "2 1 0 2 -1", "20: node 2 is not defined"),
        ("2 1 0 1 -1", "2 4 0 1 -1", "20: node 2 tests variable 4"),
        ("2 1 0 1 -1", "2 1 0 1", "20: expected a node"),
        ("2 1 0 1 -1", "2 1 0 1 x", "20: expected a number, found 'x'"),
        ("2 1 0 1 -1", "1 1 0 1 -1", "20: expected a new positive id"),
        ("4 2 1 3 -1", "4 3 1 3 -1", "22: node 4 is not above its children"),
        (".end", "", "27: the file ends before '.end'"),
        (".end", ".end\n10 1 0 1 3", "29: expected nothing after '.end'"),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, message):
    assert old in SAMPLE
    with pytest.raises(InputError, match=r"^x\.qbm:\d+: ") as caught:
        from_text(SAMPLE.replace(old, new))
    assert message in str(caught.value)


def test_a_file_cut_anywhere_is_refused():
    for size in range(1, len(SAMPLE.rstrip())):
        with pytest.raises(InputError):
            from_text(SAMPLE[:size])


@pytest.mark.filterwarnings("ignore::resqu.system.errors.InputWarning")
def test_damaged_files_raise_only_our_errors():
    rng, formula, refused = random.Random(5), read_formula(MANUAL), 0
    for _ in range(400):
        at = rng.randrange(len(SAMPLE))
        noise = rng.choice(["", "0", "1", "2", "-", " ", "\n", "#", ".", '"', "\0", "é", "9" * 5000])
        try:
            resqu.validate(formula, from_text(SAMPLE[:at] + noise + SAMPLE[at + rng.randint(0, 2) :]))
        except ResquError:
            refused += 1
    assert 120 < refused < 400


@pytest.mark.parametrize("name", ["f.qdimacs", 'a "b" \\ é#.cnf', "line\n.ver\nbreak", "bad\udcff"])
def test_the_formula_is_found_from_the_certificate(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "deep" / "out").mkdir(parents=True)
    (tmp_path / "link").symlink_to("deep/out")
    formula = resqu.Formula([], [])
    formula = changed(formula, path=name)
    text = qbm_text(
        manual_certificate(), Target(path="link/c.qbm", format=format_for("c.qbm"), formula=formula)
    )
    (tmp_path / "link" / "c.qbm").write_bytes(text.encode())
    assert text.splitlines()[2].startswith('# formula: "../../')
    assert named_formula(read_qbm(open_input("link/c.qbm"))) == os.path.realpath(name)
