"""The modules for compressed files, and outputs whose name asks for one."""

import importlib
import sys
from contextlib import AbstractContextManager, nullcontext
from types import SimpleNamespace
from typing import Any, BinaryIO

_ZSTD = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
_MODULES = {"gzip": "gzip", "xz": "lzma", "bzip2": "bz2", "zstd": _ZSTD}
# The quickest levels, since the higher ones would take far longer than the work that is written.
_WRITERS = {
    ".gz": ("gzip", {"compresslevel": 1}),
    ".xz": ("xz", {"preset": 0}),
    ".bz2": ("bzip2", {}),
    ".zst": ("zstd", {}),
}


def library_of(compression: str) -> Any:
    return importlib.import_module(_MODULES[compression])


def compressing(file: BinaryIO, name: str) -> AbstractContextManager[BinaryIO]:
    """Leaves `file` open."""
    for extension, (compression, options) in _WRITERS.items():
        if name.lower().endswith(extension):
            # gzip would record the temporary name of the file.
            nameless = SimpleNamespace(write=file.write, flush=file.flush)
            stream: BinaryIO = library_of(compression).open(nameless, "wb", **options)
            return stream
    return nullcontext(file)
