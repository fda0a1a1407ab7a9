"""Games against certificates and literal bases."""

import random

import aiger
import pytest
from support.brute import random_formula, truth
from support.tables import MANUAL, from_tables, manual_certificate, scenarios, values_of, winning_tables

import resqu
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.play.game import Game, Turn, random_games
from resqu.system.errors import CertificateError, InputError


class BruteForceBase:
    def __init__(self, formula):
        self.formula, self.prefix = formula, formula.prefix

    def winning_moves(self, play):
        variable = self.prefix.variables[len(play)]
        winning = [x for x in (variable, -variable) if truth(self.formula, values_of([*play, x]))]
        return variable, winning if self.prefix.is_existential(variable) or len(winning) == 2 else []


def manual_game():
    return Game(read_formula(MANUAL), manual_certificate())


def test_a_game_block_by_block():
    game = manual_game()
    assert (game.pending, game.turns) == ([1, 2], [])
    game.move([-2])
    assert (game.pending, game.turns) == ([1], [])
    game.move([1])
    assert (game.pending, game.turns) == ([4], [Turn(False, (1, -2)), Turn(True, (-3,))])
    game.move([4])
    assert game.is_over and game.strategy_won and game.falsified_clause is None
    assert {abs(literal) for literal in game.turns[-1].alternatives} == {5, 6}


@pytest.mark.parametrize(
    ("move", "message"),
    [
        ([2, 7], "no variable 7"),
        ([2, 0], "no variable 0"),
        ([2, 3], "the strategy sets it"),
        ([2, -1], "as 1 already"),
        ({2: True, 1: False}, "as 1 already"),
        ({2: "false"}, "is the text 'false'"),
        ([True], "True is no literal"),
    ],
)
def test_a_bad_move_changes_nothing(move, message):
    game = manual_game()
    game.move([1])
    with pytest.raises(InputError, match=message):
        game.move(move)
    assert game.pending == [2]


@pytest.mark.parametrize(
    "move",
    [{"x": False, "k": 2}, {"x": 0, "k[1]": 1, "k[0]": False}, {1: False, 2: False, 3: True}, "-x k=2"],
)
def test_moves_may_be_values(move):
    x, low, high, y = aiger.atoms("x", "k[0]", "k[1]", "y")
    formula = Formula.from_aiger(y == (x ^ low ^ high), [("a", ["x", "k"]), ("e", ["y"])])
    game = Game(formula, resqu.solve(formula).certificate)
    game.move(move)
    assert game.play == [-1, -2, 3, 4]


def test_winning_strategies_win_every_game_and_alternatives_win_too():
    rng, alternatives = random.Random(14), 0
    for _ in range(40):
        formula = random_formula(rng, 6, rng.randint(2, 7))
        skolem, tables = winning_tables(formula)
        certificate = from_tables(formula.prefix, skolem, tables, rng)
        for strategy in [certificate, certificate.to_circuit(), *[BruteForceBase(formula)] * skolem]:
            game = Game(formula, strategy)
            for moves in scenarios(certificate.inputs):
                game.restart()
                for literal in moves:
                    game.move([literal])
                assert game.strategy_won
                assert [abs(literal) for literal in game.play] == list(formula.prefix.variables)
                for literal in (x for turn in game.turns for x in turn.alternatives):
                    assert truth(formula, values_of([*game.play[: game.play.index(-literal)], literal]))
                    alternatives += 1
    assert alternatives > 50


def test_random_games_follow_the_seed_and_find_a_weakness():
    formula = read_formula(MANUAL)
    game = Game(Formula(formula.prefix, [*formula.clauses, (1, 2, 4)]), manual_certificate())
    results = [[(tuple(g.play), g.strategy_won) for g in random_games(game, 40, seed)] for seed in (1, 1, 2)]
    assert results[0] == results[1] != results[2]
    assert {won for _, won in results[0]} == {True, False}
    assert all(won == bool({1, 2, 4} & set(play)) for play, won in results[0])


def test_unfit_strategies_are_refused():
    formula = read_formula(MANUAL)
    with pytest.raises(CertificateError, match="quantified after it"):
        Game(Formula([("e", [3, 5, 6]), ("a", [1, 2, 4])], []), manual_certificate())
    with pytest.raises(CertificateError, match="partial: it has no function for variable 6"):
        Game(formula, manual_certificate().select([3, 5])).move([1, 2, 4])
    with pytest.raises(CertificateError, match="another prefix"):
        Game(formula, BruteForceBase(Formula([], [[1]])))
    with pytest.raises(CertificateError, match="false formula"):
        Game(false := Formula([], [[1], [-1]]), BruteForceBase(false))
