"""Fills a fuzz target's corpus with valid files: seeds.py TARGET DIRECTORY."""

import random
import sys
from pathlib import Path

from support.circuits import random_qcir
from support.lq_proofs import random_proof
from support.tools import CASES
from support.verilog import random_verilog

DIALECTS = ("ascii", "binary", "qute")  # in the core's order


def traces(dialect):
    """Inputs of fuzz_trace.cpp: the settings, the chunk size, the prefix in one line, and the steps."""
    for seed in range(60):
        rng = random.Random(seed)
        size = {"variables": 70, "leaves": 4} if seed % 10 < 2 else {"leaves": 2 + seed // 4}
        trace = random_proof(rng, cubes=seed % 2 == 1, eager=dialect == "qute", sparse=seed % 7 == 0, **size)
        settings = bytes([seed % 4 + 4 * DIALECTS.index(dialect), rng.choice((0, 15, 63, 200))])
        prefix = " ".join(f"{kind} {' '.join(map(str, block))}" for kind, block in trace.prefix.blocks)
        yield settings + prefix.encode() + b"\n" + getattr(trace, f"{dialect}_steps")()


def seeds(target):
    if target == "aiger":
        yield from (path.read_bytes() for path in sorted(CASES.glob("*.aag")))
        yield b"aag 90 2 0 2 3\n2\n40\n180\n9\n180 8 61\n8 2 41\n60 3 40\ni0 1\no0 3\n"
        yield b"aig 5 2 0 2 3\n10\n7\n\x02\x02\x03\x02\x01\x02i0 1\nc\n"
    if target == "qdimacs":
        yield b"1 -2 3 0\n-2147483647\t4\r\n 5 0\n\n0\nc end\n"
    if target == "ascii":  # a last line that fills one word
        yield b"\0\0e 1\n1 1 0 0\n8334660 "
    if target == "netlist":
        yield from (path.read_bytes() for path in sorted(CASES.glob("*.v")))
        yield from (random_verilog(random.Random(seed)).encode() for seed in range(20))
        yield b".model m\n.inputs a \\\n b\n.outputs y\n.names a b y # c\n1- 0\n-0 0\n.names $undef\n.end\n"
    if target == "lrat":
        yield b"6 2 0 2 3 0\n6 d 3 0\n7 -5 2 0 0\n8 -5 3 0 0\n9 5 -2 -3 0 -7 -8 0\n10 0 1 2 0\n"
    if target == "qcir":
        yield from (path.read_bytes() for path in sorted(CASES.glob("*.qcir")))
        yield from (random_qcir(random.Random(seed), nested=True)[0].encode() for seed in range(40))
    for dialect in DIALECTS:
        if target in (dialect, "threads"):
            yield from traces(dialect)


if __name__ == "__main__":
    target, directory = sys.argv[1:]
    for number, seed in enumerate(seeds(target)):
        Path(directory, f"seed-{number}").write_bytes(seed)
