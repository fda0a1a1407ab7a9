"""Plays the formula's game against a certificate or a literal base. You move for the opponent.

Give your moves as literals, such as "1 -2" or "left -right", or as values, such as "x = 6", at the prompt or
through a pipe. "random" sets the rest of the block at random, and "quit" gives up. The exit status is 1 if
the strategy loses.
"""

import argparse
import random
import re
import sys
from collections.abc import Iterable

from resqu.bases.qlb import read_base
from resqu.cli.certificate_options import CERTIFICATE_HELP
from resqu.cli.console import Console
from resqu.cli.netlist_options import FORMULA_HELP
from resqu.cli.options import count
from resqu.cli.reports import counted
from resqu.formats.readers import read_formula
from resqu.formats.sniff import kind_of
from resqu.formula.names import VALUE, Names, words_of
from resqu.pipeline.convert import read_certificate
from resqu.play.game import Game, Turn, random_games, random_moves
from resqu.system.errors import InputError, printable, quoted
from resqu.system.input import open_input
from resqu.system.output import check_outputs
from resqu.system.progress import progress
from resqu.validation.structure import PLAYERS

EXAMPLE = """resqu extract proofs/manual.qrp -o manual.aig
echo 1 -2 4 | resqu play proofs/manual.qdimacs manual.aig
resqu play proofs/manual.qdimacs manual.aig --random 1000"""

_MOST_CLAUSES_SHOWN = 20
_MOST_VARIABLES_SHOWN = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help=FORMULA_HELP)
    parser.add_argument("certificate", metavar="CERTIFICATE", help=CERTIFICATE_HELP)
    parser.add_argument("--random", type=count, metavar="N", help="play N games against random moves")
    parser.add_argument("--seed", type=int, default=0, help="for the random moves; default: 0")
    parser.add_argument("--names", action="store_true", help="print the names of QDIMACS's 'c varname' lines")


def run(arguments: argparse.Namespace, console: Console) -> int:
    check_outputs([], [arguments.formula, arguments.certificate, None if arguments.random else "-"])
    formula = read_formula(arguments.formula)
    source = open_input(arguments.certificate)
    game = Game(formula, read_base(source) if kind_of(source) == "qlb" else read_certificate(source, formula))
    console.record(strategy=PLAYERS[game.skolem])
    if formula.names:
        console.record(names=dict(formula.names))
    names = formula.names.shown(arguments.names)
    if arguments.random:
        return _play_randomly(game, arguments.random, arguments.seed, names, console)
    console.comment(f"you play the {PLAYERS[not game.skolem]} variables")
    _converse(game, random.Random(arguments.seed), names, console)
    console.record(**_as_json(game))
    if not game.is_over:
        console.line("you give up")
        return 0
    _tell_outcome(game, names, console)
    return 0 if game.strategy_won else 1


def _play_randomly(game: Game, games: int, seed: int, names: Names, console: Console) -> int:
    won = 0
    for played, _ in enumerate(random_games(game, games, seed)):
        progress("playing", played, games)
        if game.strategy_won:
            won += 1
            console.detail(f"game {played + 1}: {names.told(game.play)}")
        elif won == played:
            console.comment(f"game {played + 1} is the first that the strategy loses:")
            _tell_turns(game.turns, names, console)
            _tell_outcome(game, names, console)
            console.record(first_loss=_as_json(game))
    console.line(f"the strategy won {won} of {counted(games, 'random game')}")
    console.record(games=games, won=won, seed=seed)
    return 0 if won == games else 1


def _converse(game: Game, chance: random.Random, names: Names, console: Console) -> None:
    """Takes moves until the game is over or the user quits. Only a terminal gets a second try."""
    at_terminal = sys.stdin is not None and sys.stdin.isatty()
    number = told = 0
    while True:
        _tell_turns(game.turns[told:], names, console)
        told = len(game.turns)
        if game.is_over:
            return
        pending = list(names.words(game.pending) if names.in_words else map(names.spelled, game.pending))
        wanted = printable(" ".join(pending[:_MOST_VARIABLES_SHOWN]))
        if len(pending) > _MOST_VARIABLES_SHOWN:
            wanted += " ..."
        if at_terminal:
            print(f"your move for {wanted}> ", end="", file=sys.stderr, flush=True)
        number, line = number + 1, sys.stdin.buffer.readline() if sys.stdin else b""
        if not line and not at_terminal:
            raise InputError(f"<stdin>:{number}: the input ends, but the game waits for a move for {wanted}")
        words = _split(line)
        command = words[0].lower() if len(words) == 1 and words[0] not in names.variables else ""
        if not line or command in ("quit", "q"):
            return
        try:
            is_random = command in ("random", "r")
            game.move(
                random_moves(game.pending, chance) if is_random else _literals(words, game.formula.names)
            )
        except InputError as error:
            if not at_terminal:
                raise InputError(f"<stdin>:{number}: {error}") from None
            print(printable(str(error)), file=sys.stderr)


def _split(line: bytes) -> list[str]:
    """Dropping zero bytes and a byte-order mark undoes any of Unicode's encodings of ASCII."""
    text = re.sub(rb"^(\xef\xbb\xbf|\xfe\xff|\xff\xfe)", b"", line.replace(b"\0", b""))
    return words_of(text.decode(errors="surrogateescape"))


def _literals(words: list[str], names: Names) -> list[int]:
    """A closing 0 is allowed, as in QDIMACS."""
    literals = []
    for word in words[:-1] if words[-1:] == ["0"] and "0" not in names.variables else words:
        try:
            literals += names.literals(word)
        except InputError:
            if re.fullmatch(VALUE, word):
                raise
            if not re.fullmatch(r"[-+]?[0-9]{1,18}", word):
                expected = f"literals such as 1 -2{' or the names of variables' * bool(names)}"
                found = quoted(word.encode(errors="surrogateescape"))
                raise InputError(f"expected {expected}, or 'random' or 'quit', found {found}") from None
            literals.append(int(word))
    return literals


def _tell_turns(turns: Iterable[Turn], names: Names, console: Console) -> None:
    for turn in turns:
        also = f"  (also winning: {names.spelled(*turn.alternatives)})" if turn.alternatives else ""
        player = "strategy" if turn.by_strategy else "opponent"
        console.line(f"{player}: {names.told(turn.literals)}{also}")


def _tell_outcome(game: Game, names: Names, console: Console) -> None:
    if game.formula.has_gates:
        why = f"the matrix is {str(game.strategy_won == game.skolem).lower()}"
    elif (index := game.falsified_clause) is not None:
        why = f"clause {index + 1} ({names.spelled(*game.formula.clauses[index])}) is false"
    else:
        why, clauses = "every clause is satisfied", game.formula.clauses
        tell = console.comment if len(clauses) <= _MOST_CLAUSES_SHOWN else console.detail
        true = set(game.play)
        for number, clause in enumerate(clauses, 1):
            witnesses = names.spelled(*filter(true.__contains__, clause))
            tell(f"clause {number} ({names.spelled(*clause)}) holds by {witnesses}")
    console.line(f"the strategy {'wins' if game.strategy_won else 'loses'}: {why}")


def _as_json(game: Game) -> dict[str, object]:
    names = game.formula.names
    turns = [
        {
            "player": "strategy" if t.by_strategy else "opponent",
            "literals": t.literals,
            "alternatives": t.alternatives,
            **({"values": names.words(t.literals)} if names.in_words else {}),
        }
        for t in game.turns
    ]
    index = game.falsified_clause
    winner = None
    if game.is_over:
        winner = "strategy" if game.strategy_won else "opponent"
    return {
        "turns": turns,
        "play": list(game.play),
        "winner": winner,
        "clause": None if index is None else index + 1,
    }
