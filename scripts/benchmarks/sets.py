"""Gathers the sets of docs/benchmarks.md from your downloads, into a folder for each.

sets.tsv lists each file with the GitHub repository that has it, and the SHA-256 of its unpacked bytes. Clone
those repositories into one folder, and unpack any archives. The exit status is 1 if files are missing.
"""

import argparse
import csv
import gzip
import hashlib
import lzma
from collections import defaultdict
from pathlib import Path

_UNPACK = {".gz": gzip.decompress, ".xz": lzma.decompress}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("downloads", type=Path, help="a folder that is searched, with its subfolders")
    parser.add_argument("sets", type=Path, help="the folder to fill")
    parser.add_argument(
        "--list", type=Path, default=Path(__file__).with_name("sets.tsv"), help="another list"
    )
    arguments, wanted = parser.parse_args(), defaultdict(list)
    with arguments.list.open(newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            wanted[row["sha256"]].append(row)
    stems = tuple({Path(row["file"]).stem for rows in wanted.values() for row in rows})
    for path in sorted(arguments.downloads.rglob("*")):
        if path.name.startswith(stems) and path.is_file():
            content = _content(path)
            for row in wanted.pop(hashlib.sha256(content).hexdigest(), ()):
                (arguments.sets / row["set"]).mkdir(parents=True, exist_ok=True)
                (arguments.sets / row["set"] / row["file"]).write_bytes(content)
    for rows in wanted.values():
        print(f"missing: {rows[0]['file']}, from {rows[0]['source']}")
    return int(bool(wanted))


def _content(path):
    try:
        return _UNPACK.get(path.suffix, bytes)(path.read_bytes())
    except (gzip.BadGzipFile, lzma.LZMAError, EOFError):  # such as a pointer of Git LFS
        return b""
