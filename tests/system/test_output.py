"""Outputs are written whole or not at all, and never over an input."""

import errno
import os
import stat

import pytest

from resqu.system.errors import InputError, LimitError
from resqu.system.output import Outputs, check_outputs, undone_if_unreported, write_file


@pytest.fixture
def old(tmp_path):
    (tmp_path / "old").write_bytes(b"old")
    return tmp_path / "old"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_targets_change_only_at_the_end(tmp_path, old):
    with Outputs() as outputs:
        outputs.open(old).write(b"first")
        outputs.open(tmp_path / "new").write(b"second")
        assert old.read_bytes() == b"old" and not (tmp_path / "new").exists()
    assert contents(tmp_path) == {"old": b"first", "new": b"second"}


@pytest.mark.parametrize(
    ("failure", "reported"),
    [
        (KeyboardInterrupt(), KeyboardInterrupt),
        (BrokenPipeError(), BrokenPipeError),
        (OSError(errno.ENOSPC, "No space left on device"), LimitError),
        (OSError(errno.EIO, "Input/output error"), InputError),
    ],
)
def test_a_failure_changes_nothing(tmp_path, old, failure, reported):
    with pytest.raises(reported), Outputs() as outputs:
        outputs.open(old).write(b"first")
        outputs.open(tmp_path / "new").write(b"second")
        raise failure
    assert contents(tmp_path) == {"old": b"old"}


@pytest.mark.parametrize("has_links", [True, False])
def test_a_failure_to_print_puts_the_old_files_back(tmp_path, old, monkeypatch, has_links):
    def refuse(*_):
        raise PermissionError

    if not has_links:
        monkeypatch.setattr(os, "link", refuse)
    with pytest.raises(BrokenPipeError), undone_if_unreported():
        for path in (old, tmp_path / "new", old):
            write_file(path, b"new")
        assert old.read_bytes() == b"new"
        raise BrokenPipeError
    assert contents(tmp_path) == {"old": b"old"}


def test_links_and_permissions_survive(tmp_path, old):
    old.chmod(0o640)
    (tmp_path / "link").symlink_to(old)
    write_file(tmp_path / "link", b"new")
    assert (tmp_path / "link").is_symlink()
    assert (old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == (b"new", 0o640)


def test_a_pipe_is_written_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_file(tmp_path / "pipe", b"data")
    assert os.read(reader, 10) == b"data" and (tmp_path / "pipe").is_fifo()
    os.close(reader)


def test_an_open_descriptor_keeps_what_it_holds(old):
    with open(old, "ab") as file:
        write_file(f"/dev/fd/{file.fileno()}", b" and new")
    assert old.read_bytes() == b"old and new"


@pytest.mark.parametrize("alias", [None, os.symlink, os.link])
def test_an_input_is_protected_under_any_name(tmp_path, old, alias):
    output = tmp_path / ("alias" if alias else f"../{tmp_path.name}/old")
    if alias:
        alias(old, output)
    with pytest.raises(InputError, match="this is an input too"):
        check_outputs([output], [None, old])


@pytest.mark.parametrize(
    ("outputs", "inputs", "message"),
    [
        (["a", "./a"], [], "two outputs have this name"),
        (["-", "-"], [], "two outputs have this name"),
        (["."], [], "it is a directory"),
        (["new/"], [], "it is a directory"),
        (["missing/a"], [], "the directory missing does not exist"),
        (["a\0b"], [], "zero byte"),
        ([], ["-", "-"], "only one input"),
    ],
)
def test_unusable_names_are_refused_at_once(tmp_path, monkeypatch, outputs, inputs, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        check_outputs(outputs, inputs)
