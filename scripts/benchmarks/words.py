"""Runs resqu solve and z3's own solver on games and inverses over bit-vectors, from the same SMT-LIB file."""

import argparse
import json
import shutil
import sys
import sysconfig
import tempfile
from functools import partial
from pathlib import Path

import z3

from benchmarks.processes import Job, measure
from benchmarks.tables import Table

_WALL_FACTOR = 6  # leaves a run its CPU time on a busy machine


def tic_tac_toe(*, may_draw):
    """Whether the first player can win, or else at least draw. A move is the number of a cell."""
    lines = (0o7, 0o70, 0o700, 0o111, 0o222, 0o444, 0o421, 0o124)

    def succeeds(turn, mine, theirs):
        if turn == 9:
            return z3.BoolVal(not may_draw)  # for the second player
        move = z3.BitVec(f"move{turn}", 4)
        cell = 1 << z3.ZeroExt(5, move)
        has_line = z3.Or([(mine | cell) & line == line for line in lines])
        is_free = cell & ~(mine | theirs) != 0
        return z3.Exists(
            [move], z3.And(is_free, z3.Or(has_line, z3.Not(succeeds(turn + 1, theirs, mine | cell))))
        )

    return succeeds(0, z3.BitVecVal(0, 9), z3.BitVecVal(0, 9))


def subtraction_game(stones):
    """Each takes one to three stones, and who takes the last one wins."""

    def wins(turn, left):
        if turn == stones:
            return z3.BoolVal(False)
        take = z3.BitVec(f"take{turn}", 2)
        taken = z3.ZeroExt(6, take)
        return z3.Exists([take], z3.And(take != 0, z3.ULE(taken, left), z3.Not(wins(turn + 1, left - taken))))

    return wins(0, z3.BitVecVal(stones, 8))


def inverse(bits, relation):
    x, y = z3.BitVecs("x y", bits)
    return z3.ForAll([y], z3.Exists([x], relation(x, y)))


def xorshift(x, y):
    x ^= x << 13
    x ^= z3.LShR(x, 17)
    return x ^ (x << 5) == y


def is_root(x, y):
    root, square = z3.ZeroExt(x.size() + 1, x), z3.ZeroExt(y.size() + 1, y)
    return z3.And(z3.ULE(root * root, square), z3.ULT(square, (root + 1) * (root + 1)))


PROBLEMS = {
    "tic-tac-toe: win": partial(tic_tac_toe, may_draw=False),
    "tic-tac-toe: draw": partial(tic_tac_toe, may_draw=True),
    "take 1 to 3 of 5": partial(subtraction_game, 5),
    "take 1 to 3 of 13": partial(subtraction_game, 13),
    "take 1 to 3 of 21": partial(subtraction_game, 21),
    "5x + 3, 8 bits": partial(inverse, 8, lambda x, y: 5 * x + 3 == y),
    "5x + 3, 32 bits": partial(inverse, 32, lambda x, y: 5 * x + 3 == y),
    "Gray code, 32 bits": partial(inverse, 32, lambda x, y: x ^ z3.LShR(x, 1) == y),
    "xorshift, 32 bits": partial(inverse, 32, xorshift),
    "square root, 12 bits": partial(inverse, 12, is_root),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="the problems whose names have this text")
    parser.add_argument("--seconds", type=int, default=10, help="of CPU time for each run (default: 10)")
    arguments = parser.parse_args()
    peer = shutil.which("z3", path=sysconfig.get_path("scripts")) or "z3"
    method = f"CPU seconds of all processes, {arguments.seconds} at most. resqu also validates its strategy."
    columns = ["problem", "answer", "resqu", "gates", "z3"]
    table = Table(f"Beside z3 {z3.get_version_string()}", method, columns)
    with tempfile.TemporaryDirectory() as scratch:
        formula, output = Path(scratch, "formula.smt2"), Path(scratch, "output")
        for name in (name for name in PROBLEMS if arguments.only in name):
            formula.write_text(f"(assert {PROBLEMS[name]().sexpr()})\n(check-sat)\n")
            command = [sys.executable, "-P", "-m", "resqu", "solve", formula, "--json"]
            ours = _cpu_seconds(command, output, arguments.seconds)
            report = {} if ours is None else json.loads(output.read_text())
            theirs = _cpu_seconds([peer, formula], output, arguments.seconds)
            answer = {"sat": True, "unsat": False}.get(output.read_text().strip())
            if len(answers := {answer, report.get("answer")} - {None}) > 1:
                sys.exit(f"{name}: the two answers differ")
            shown = str(answers.pop()).lower() if answers else None
            table.add(name, shown, ours, report.get("gates"), None if answer is None else theirs)


def _cpu_seconds(command, output, limit):
    """None past the limit. CPU time is fair to z3, which uses one core where resqu uses all."""
    limited = ["sh", "-c", f'ulimit -c 0; ulimit -t {limit}; exec "$@"', "sh", *command]
    run = measure(Job(limited, stdout=output), _WALL_FACTOR * limit)
    return None if run.failure or run.cpu_seconds > limit else run.cpu_seconds
