"""Plays the formula's game against a certificate or a literal base. You move for the opponent.

Give your moves as literals, such as "1 -2", at the prompt or through a pipe. "random" sets the rest of
the block at random, and "quit" gives up. The exit status is 1 if the strategy loses.
"""

import argparse
import random
import sys
from collections.abc import Iterable

from resqu.bases.qlb import read_base
from resqu.cli.console import Console
from resqu.formats.sniff import kind_of
from resqu.pipeline.files import read_certificate
from resqu.pipeline.formulas import read_formula
from resqu.play.game import Game, Turn, random_games, random_moves
from resqu.system.errors import InputError, printable, quoted
from resqu.system.input import open_input
from resqu.system.output import check_outputs
from resqu.system.progress import progress
from resqu.validation.dependencies import PLAYERS

EXAMPLE = """resqu extract proofs/manual.qrp -o manual.aig
echo 1 -2 4 | resqu play proofs/manual.qdimacs manual.aig
resqu play proofs/manual.qdimacs manual.aig --random 1000"""

_MOST_CLAUSES_SHOWN = 20
_MOST_VARIABLES_SHOWN = 20


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) > 0):
        raise argparse.ArgumentTypeError(f"expected a positive number of games, found {text!r}")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA")
    parser.add_argument("certificate", metavar="CERTIFICATE", help="AIGER, QBM or a literal base")
    parser.add_argument("--random", type=_count, metavar="N", help="play N games against random moves")
    parser.add_argument("--seed", type=int, default=0, help="for the random moves; default: 0")


def run(arguments: argparse.Namespace, console: Console) -> int:
    check_outputs([], [arguments.formula, arguments.certificate, None if arguments.random else "-"])
    formula = read_formula(arguments.formula)
    source = open_input(arguments.certificate)
    game = Game(formula, read_base(source) if kind_of(source) == "qlb" else read_certificate(source, formula))
    console.record(strategy=PLAYERS[game.skolem])
    if arguments.random:
        return _play_randomly(game, arguments.random, arguments.seed, console)
    console.comment(f"you play the {PLAYERS[not game.skolem]} variables")
    _converse(game, random.Random(arguments.seed), console)
    console.record(**_as_json(game))
    if not game.is_over:
        console.line("you give up")
        return 0
    _tell_outcome(game, console)
    return 0 if game.strategy_won else 1


def _play_randomly(game: Game, count: int, seed: int, console: Console) -> int:
    won = 0
    for played, _ in enumerate(random_games(game, count, seed)):
        progress("playing", played, count)
        if game.strategy_won:
            won += 1
            console.detail(f"game {played + 1}: {_words(game.play)}")
        elif won == played:
            console.comment(f"game {played + 1} is the first that the strategy loses:")
            _tell_turns(game.turns, console)
            _tell_outcome(game, console)
            console.record(first_loss=_as_json(game))
    console.line(f"the strategy won {won} of {count} random game{'s' * (count != 1)}")
    console.record(games=count, won=won, seed=seed)
    return 0 if won == count else 1


def _converse(game: Game, chance: random.Random, console: Console) -> None:
    """Takes moves until the game is over or the user quits. Only a terminal gets a second try."""
    at_terminal = sys.stdin is not None and sys.stdin.isatty()
    number = told = 0
    while True:
        _tell_turns(game.turns[told:], console)
        told = len(game.turns)
        if game.is_over:
            return
        wanted = _words(game.pending[:_MOST_VARIABLES_SHOWN]) + " ..." * (
            len(game.pending) > _MOST_VARIABLES_SHOWN
        )
        if at_terminal:
            print(f"your move for {wanted}> ", end="", file=sys.stderr, flush=True)
        number, line = number + 1, sys.stdin.buffer.readline() if sys.stdin else b""
        if not line and not at_terminal:
            raise InputError(f"<stdin>:{number}: the input ends, but the game waits for a move for {wanted}")
        words = _split(line)
        if not line or words in ([b"quit"], [b"q"]):
            return
        try:
            game.move(
                random_moves(game.pending, chance) if words in ([b"random"], [b"r"]) else _literals(words)
            )
        except InputError as error:
            if not at_terminal:
                raise InputError(f"<stdin>:{number}: {error}") from None
            print(printable(str(error)), file=sys.stderr)


def _split(line: bytes) -> list[bytes]:
    """Moves are ASCII, so dropping zero bytes and a byte-order mark undoes any of Unicode's encodings."""
    text = line.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")
    return text.partition(b"#")[0].lower().replace(b",", b" ").split()


def _literals(words: list[bytes]) -> list[int]:
    """A closing 0 is allowed, as in QDIMACS."""
    for word in words:
        if not word.removeprefix(b"+" if word.startswith(b"+") else b"-").isdigit() or len(word) > 18:
            raise InputError(f"expected literals such as 1 -2, or 'random' or 'quit', found {quoted(word)}")
    return [int(word) for word in (words[:-1] if words[-1:] == [b"0"] else words)]


def _tell_turns(turns: Iterable[Turn], console: Console) -> None:
    for turn in turns:
        also = f"  (also winning: {_words(turn.alternatives)})" if turn.alternatives else ""
        console.line(f"{'strategy' if turn.by_strategy else 'opponent'}: {_words(turn.literals)}{also}")


def _tell_outcome(game: Game, console: Console) -> None:
    clauses, index = game.formula.clauses, game.falsified_clause
    if index is not None:
        why = f"clause {index + 1} ({_words(clauses[index])}) is false"
    else:
        why = "every clause is satisfied"
        tell = console.comment if len(clauses) <= _MOST_CLAUSES_SHOWN else console.detail
        true = set(game.play)
        for number, clause in enumerate(clauses, 1):
            tell(f"clause {number} ({_words(clause)}) holds by {_words(filter(true.__contains__, clause))}")
    console.line(f"the strategy {'wins' if game.strategy_won else 'loses'}: {why}")


def _as_json(game: Game) -> dict[str, object]:
    turns = [
        {
            "player": "strategy" if t.by_strategy else "opponent",
            "literals": t.literals,
            "alternatives": t.alternatives,
        }
        for t in game.turns
    ]
    index = game.falsified_clause
    winner = None if not game.is_over else "strategy" if game.strategy_won else "opponent"
    return {
        "turns": turns,
        "play": list(game.play),
        "winner": winner,
        "clause": None if index is None else index + 1,
    }


def _words(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))
