"""scripts/benchmark finds its benchmarks by name, and gathers the sets by their checksums."""

import gzip
import hashlib
import subprocess
import sys

import pytest
from support.tools import PUBLIC, ROOT


def script(name, *words):
    return subprocess.run([sys.executable, ROOT / "scripts" / name, *words], capture_output=True, text=True)


@pytest.mark.parametrize(("command", "name"), [("benchmark", "reach"), ("experiment", "long-distance")])
@pytest.mark.slow
def test_a_name_and_its_link_are_one_script(command, name):
    assert name in script(command, "--help").stdout
    by_name, by_link = script(command, name, "--help"), script(f"{command}-{name}", "--help")
    assert by_name.stdout == by_link.stdout and f"{command} {name}" in by_name.stdout


def test_a_file_counts_only_with_the_right_bytes(tmp_path):
    rows = [f"s\t{name}.cnf\tsome/where\t{hashlib.sha256(name.encode()).hexdigest()}\n" for name in "ab"]
    (listing := tmp_path / "list.tsv").write_text("set\tfile\tsource\tsha256\n" + "".join(rows))
    (deep := tmp_path / "downloads" / "deep").mkdir(parents=True)
    (deep / "a.cnf.gz").write_bytes(gzip.compress(b"a"))
    (deep / "b.cnf").write_bytes(b"other")
    (deep / "b.cnf.xz").write_bytes(b"not packed")
    done = script("benchmark", "sets", deep.parent, tmp_path / "sets", "--list", listing)
    assert (done.returncode, done.stdout) == (1, "missing: b.cnf, from some/where\n")
    assert [(path.name, path.read_bytes()) for path in tmp_path.glob("sets/s/*")] == [("a.cnf", b"a")]


@pytest.mark.public
def test_the_list_fits_the_public_formulas(tmp_path):
    done = script("benchmark", "sets", PUBLIC, tmp_path)
    assert (done.returncode, done.stdout) == (0, "")
    assert len(list((tmp_path / "gallery").iterdir())) == 40
