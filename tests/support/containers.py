"""The ways in which editors, shells and packers change a text file without changing what it says."""

import bz2
import gzip
import lzma
import sys

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd


def _windows(data):
    return data.replace(b"\n", b"\r\n")


def _in_two_members(compress):
    return lambda data: compress(data[:9]) + compress(data[9:])


COMPRESSIONS = {"gzip": gzip.compress, "xz": lzma.compress, "bzip2": bz2.compress, "zstd": zstd.compress}
PACKINGS = {
    **COMPRESSIONS,
    **{f"{name}-in-two-members": _in_two_members(compress) for name, compress in COMPRESSIONS.items()},
    "gzip-in-xz": lambda data: lzma.compress(gzip.compress(data)),
}
"""These suit binary files too."""

ENCODINGS = {
    "utf-8-bom": lambda data: b"\xef\xbb\xbf" + data,
    "powershell": lambda data: b"\xff\xfe" + _windows(data).decode().encode("utf-16-le"),
    "utf-16-be": lambda data: b"\xfe\xff" + data.decode().encode("utf-16-be"),
    "utf-16-le-unmarked": lambda data: data.decode().encode("utf-16-le"),
    "utf-16-be-unmarked": lambda data: data.decode().encode("utf-16-be"),
    "utf-32": lambda data: data.decode().encode("utf-32"),
    "gzip-of-utf-16": lambda data: gzip.compress(data.decode().encode("utf-16")),
    "cr": lambda data: data.replace(b"\n", b"\r"),
}
"""Opening the file undoes these."""

SPELLINGS = {
    "crlf": _windows,
    "tabs": lambda data: data.replace(b" ", b"\t"),
    "wide-blanks": lambda data: b"  " + data.replace(b" ", b"   ").replace(b"\n", b" \t\n "),
    "blank-lines": lambda data: b"\n" + data.replace(b"\n", b"\n\n"),
    "no-final-newline": lambda data: data.rstrip(),
    "comments": lambda data: b"c B\xfcning \x85 \xff\nc\n" + "c 証明\n".encode("shift-jis") + data,
}
"""Each reader copes with these by itself."""

TEXT_VARIANTS = PACKINGS | ENCODINGS | SPELLINGS
