"""Which files a batch takes, in which order, and what goes with each."""

import pytest

from resqu.batch.folders import folders, natural_key
from resqu.batch.plan import BatchPlan


def touch(root, *names):
    for name in names:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(name)


def planned(root, *names):
    touch(root, *names)
    plan = BatchPlan(
        directory=str(root),
        output=f"{root}/out",
        endings=[".aig"],
        traces=True,
        options={},
        timeout=1,
        memory=1,
    )
    cut = len(f"{root}/")
    return {each.file: (each.trace and each.trace[cut:], each.outputs[0][cut:]) for each in plan.instances()}


def test_natural_order_reads_numbers_and_ignores_case():
    names = ["1", "a.x", "a1.x", "Adder9", "adder10", "adder10b2", "ADDER10b11", "a_1", "b", "é²"]
    assert sorted(set(names), key=natural_key) == names


def test_files_come_before_subfolders_and_links_do_not_loop(tmp_path):
    touch(tmp_path, "z", "d10/x", "d9/y", "d9/inner/w", ".hidden/v", "._z")
    (tmp_path / "d9" / "back").symlink_to(tmp_path)
    assert list(folders(str(tmp_path))) == [("", ["z"]), ("d9", ["y"]), ("d9/inner", ["w"]), ("d10", ["x"])]


@pytest.mark.parametrize("trace", ["f.qrp", "f.bqrp", "f.QRP.xz", "f.qdimacs.qrp", "f.qdimacs.gz.qlog"])
def test_a_trace_is_found_by_the_formulas_name(tmp_path, trace):
    assert planned(tmp_path, "f.qdimacs.gz", trace, "ff.qrp") == {"f.qdimacs.gz": (trace, "out/f.aig")}


def test_no_two_formulas_share_an_output(tmp_path):
    names = ["a.qdimacs", "a.qcnf", "a.qcnf.qdimacs", "b.1.qdimacs", "b.2.qdimacs", "sub/a.qdimacs"]
    outputs = [output for _, output in planned(tmp_path, *names).values()]
    assert len(set(outputs)) == len(names)
    assert {"out/a.qcnf.aig", "out/b.1.aig", "out/sub/a.aig"} <= set(outputs)


def test_other_files_and_the_output_directory_are_passed_over(tmp_path):
    assert list(planned(tmp_path, "a.cnf", "notes.txt", "lone.qrp", "out/a.cnf")) == ["a.cnf"]
