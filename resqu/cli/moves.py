"""Lists every value of the next variable after which the existential player still wins.

Variables are played in the order in which the formula's prefix lists them. If the given play has lost
already, the answer names the move that lost it.
"""

import argparse

from resqu.bases.qlb import read_base
from resqu.cli.console import Console

EXAMPLE = """\
resqu compile proofs/manual.qdimacs -o manual.qlb
resqu moves manual.qlb --after=1,-2"""


def _literals(text: str) -> list[int]:
    words = text.replace(",", " ").split()
    for word in words:
        digits = word[1:] if word[0] in "+-" else word
        if not (digits.isascii() and digits.isdigit() and digits.strip("0")):
            raise argparse.ArgumentTypeError(f"expected literals such as 1,-2, found {word!r}")
    return list(map(int, words))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("base", metavar="BASE.qlb", help="a file from `resqu compile`")
    parser.add_argument(
        "--after",
        metavar="LITERALS",
        type=_literals,
        action="extend",
        default=[],
        help="the moves so far; write --after=-1,2 if the first is negative",
    )


def run(arguments: argparse.Namespace, console: Console) -> int:
    base = read_base(arguments.base)
    variable, winning = base.winning_moves(arguments.after)
    console.record(variable=variable, winning=winning)
    if lost := base.losing_move(arguments.after):
        console.record(lost_at=lost)
        console.line(f"lost at move {base.prefix.variables.index(abs(lost)) + 1}: {lost}")
    elif variable is None:
        console.line("won: the play is complete")
    else:
        player = "existential" if base.prefix.is_existential(variable) else "universal"
        console.comment(f"next is the {player} variable {variable}")
        console.line(f"winning moves: {' '.join(map(str, winning)) or 'none'}")
    return 0
