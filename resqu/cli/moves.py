"""Lists winning moves.

With --all, FILE is a formula, and they are all the assignments of its outermost block after which the
player of that block wins.

Otherwise FILE is a literal base, and they are the values of the next variable after which the existential
player still wins. Variables are played in the order of the prefix. If the given play has lost already,
the answer names the move that lost it.
"""

import argparse

from resqu.bases.qlb import read_base
from resqu.cli.console import Console
from resqu.cli.options import count
from resqu.cli.reports import counted
from resqu.formats.readers import read_formula
from resqu.formats.sniff import format_of
from resqu.formats.table import FORMULA
from resqu.formula.formula import Formula
from resqu.formula.names import words_of
from resqu.pipeline.solve import moves
from resqu.system.errors import InputError
from resqu.system.input import open_input
from resqu.validation.structure import PLAYERS

EXAMPLE = """\
resqu moves proofs/example-2.qdimacs --all
resqu compile proofs/manual.qdimacs -o manual.qlb
resqu moves manual.qlb --after=1,-2"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FILE", help="a formula, or a base from `resqu compile`")
    parser.add_argument("--limit", type=count, metavar="N", help="with --all, stop after N moves")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--all", action="store_true", help="list the winning first moves of a formula")
    kind.add_argument(
        "--after",
        metavar="LITERALS",
        type=words_of,
        action="extend",
        default=[],
        help="the moves so far; write --after=-1,2 if the first is negative",
    )
    parser.add_argument(
        "--names", action="store_true", help="with --all, use the names in the formula's comments"
    )


def run(arguments: argparse.Namespace, console: Console) -> int:
    if arguments.all:
        return _list_first_moves(read_formula(arguments.formula), arguments.limit, arguments.names, console)
    file = open_input(arguments.formula)
    if arguments.limit or format_of(file, FORMULA):
        raise InputError(
            f"{file.name}: give --all for the first moves of a formula, or compile it into a literal base"
        )
    base = read_base(file)
    play, spelled = base.names.numbers(arguments.after), base.names.spelled
    variable, winning = base.winning_moves(play)
    if base.names:
        console.record(names=dict(base.names))
    console.record(variable=variable, winning=winning)
    if lost := base.losing_move(play):
        console.record(lost_at=lost)
        console.line(f"lost at move {base.prefix.variables.index(abs(lost)) + 1}: {spelled(lost)}")
    elif variable is None:
        console.line("won: the play is complete")
    else:
        player = "existential" if base.prefix.is_existential(variable) else "universal"
        console.comment(f"next is the {player} variable {spelled(variable)}")
        console.line(f"winning moves: {spelled(*winning) or 'none'}")
    return 0


def _list_first_moves(formula: Formula, limit: int | None, names: bool, console: Console) -> int:
    player = PLAYERS[not formula.prefix.blocks or formula.prefix.blocks[0][0] == "e"]
    found = []
    for move in moves(formula, limit=limit):
        found.append(move)
        console.line(formula.names.shown(names).told(move))
    console.record(moves=found, player=player)
    if formula.names:
        console.record(names=dict(formula.names))
    if formula.names.in_words:
        console.record(values=list(map(formula.names.words, found)))
    console.comment(
        f"{counted(len(found), 'winning move')} of the {player} player{', the limit' * (len(found) == limit)}"
    )
    console.record(verified=False)
    console.comment("the list is not validated")
    return 0
