"""Opening inputs: compression, encodings, pipes, and what cannot be read."""

import gzip
import lzma
import os
import random
import shutil
import threading

import pytest
from support.containers import COMPRESSIONS, ENCODINGS, PACKINGS

from resqu.formats.sniff import kind_of, unexpected
from resqu.system.errors import InputError
from resqu.system.input import Input, open_input

SHORT = b"p cnf 2 1\n1 -2 0\n"
LONG = b"p cnf 99999 30000\n" + b"".join(b"%d 0\n" % random.Random(i).randrange(99999) for i in range(30000))


def opened(tmp_path, data, name="file"):
    (tmp_path / name).write_bytes(data)
    return open_input(tmp_path / name)


@pytest.mark.parametrize("text", [SHORT, LONG], ids=["short", "long"])
@pytest.mark.parametrize("variant", PACKINGS | ENCODINGS)
def test_containers_are_undone(tmp_path, variant, text):
    assert opened(tmp_path, (PACKINGS | ENCODINGS)[variant](text)).data[:] == text


def test_the_name_does_not_decide(tmp_path):
    assert opened(tmp_path, SHORT, "plain.gz").data == SHORT


@pytest.mark.parametrize("pack", [bytes, COMPRESSIONS["gzip"]], ids=["plain", "gzip"])
def test_a_pipe_may_deliver_its_start_byte_by_byte(tmp_path, pack):
    pipe, data = tmp_path / "pipe", pack(LONG)
    os.mkfifo(pipe)

    def feed():
        with open(pipe, "wb") as file:
            for byte in data[:8]:
                file.write(bytes([byte]))
                file.flush()
            file.write(data[8:])

    writer = threading.Thread(target=feed)
    writer.start()
    source = open_input(pipe)
    writer.join()
    assert (source.data[:], source.path) == (LONG, None)


@pytest.mark.parametrize("kind", COMPRESSIONS)
def test_a_cut_archive_is_refused(tmp_path, kind):
    with pytest.raises(InputError, match=f"file: the {kind} data ends early"):
        opened(tmp_path, COMPRESSIONS[kind](LONG)[:-20])


@pytest.mark.parametrize("kind", COMPRESSIONS)
def test_a_damaged_archive_is_refused(tmp_path, kind):
    with pytest.raises(InputError, match=f"file: the {kind} data is damaged"):
        opened(tmp_path, COMPRESSIONS[kind](LONG)[:6] + b"\xff" * 200)


@pytest.mark.parametrize("data", [b"", b"\xef\xbb\xbf", b"\xff\xfe", COMPRESSIONS["xz"](b"")])
def test_an_empty_file_is_refused(tmp_path, data):
    with pytest.raises(InputError, match="the file is empty"):
        opened(tmp_path, data)


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("no\nsuch\x1b[0m", r"no\nsuch\x1b[0m: cannot read it: No such file"),
        (os.fsdecode(b"caf\xe9"), r"caf\udce9: cannot read it"),
        ("a\0b", "cannot read it"),
        ("/", "Is a directory"),
        ("/dev/zero", "this is a device"),
    ],
)
def test_what_is_no_file_is_refused(path, message):
    with pytest.raises(InputError) as caught:
        open_input(path)
    assert message in str(caught.value)


def test_places(tmp_path):
    source = Input("f", opened(tmp_path, LONG).data)
    assert source.place(None) == "f"
    assert source.place(0) == "f:1"
    assert source.place(len(LONG) - 1) == "f:30001"
    assert source.place(7, binary=True) == "f: byte 7"


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"c note\n\n  p\tcnf 1 1\n", "qdimacs"),
        (b" " * 500 + b"p cnf 1 1\n", "qdimacs"),
        (b"p qrp 1 1\n", "qrp"),
        (b"p bqrp 1 1\0\1", "qrp"),
        (b"aig 0 0 0 0 0\n", "aig"),
        (b"# QBM file, 1.3\n", "qbm"),
        (b"e 1 0\n1 0 0 0\n", None),
    ],
)
def test_kinds(data, kind):
    assert kind_of(Input("f", data)) == kind


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            b"p qrp 1 1\n",
            "f: this is a proof trace, expected a formula. Are the arguments in the right order?",
        ),
        (b"#QCIR-G14\n", "f: this is a QCIR formula"),
        (b"\n<html>\x07\n", r"f:2: expected a formula, found '<html>\x07'"),
        (b"c nothing\n", "found only comments"),
    ],
)
def test_the_wrong_kind_of_file_is_named(data, message):
    assert message in str(unexpected(Input("f", data), "a formula"))


@pytest.mark.parametrize(("kind", "name"), [("zip", "zip"), ("tar", "tar"), ("gztar", "tar")])
def test_an_archive_is_named(tmp_path, kind, name):
    (tmp_path / "set").mkdir()
    (tmp_path / "set" / "f.qdimacs").write_bytes(SHORT)
    with pytest.raises(InputError, match=f"this is a {name} archive; unpack it first"):
        open_input(shutil.make_archive(tmp_path / "archive", kind, tmp_path / "set"))


def test_compression_that_is_not_read_is_named(tmp_path):
    with pytest.raises(InputError, match=r"this is compressed as \.lzma"):
        opened(tmp_path, lzma.compress(SHORT, lzma.FORMAT_ALONE))
    data = SHORT
    for _ in range(4):
        data = gzip.compress(data)
    assert opened(tmp_path, data).data == SHORT
    with pytest.raises(InputError, match="more than 4 layers of compression"):
        opened(tmp_path, gzip.compress(data))
