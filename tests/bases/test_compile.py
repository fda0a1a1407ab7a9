"""Both compilers, against the paper's example and against brute force."""

import pytest
from support.brute import truth
from support.small_games import echo, games, literals, plays
from support.tools import PROOFS

from resqu.bases.minimal import is_minimal
from resqu.pipeline.compile import METHODS, compile_base
from resqu.system.errors import InputError

each_method = pytest.mark.parametrize("method", METHODS)


def beta(a=False, b=False, c=False, d=False, e=False):
    """The guards of the paper's base for its running example, whose variables a to f are 1 to 6."""
    left, right = c and not a, a and not c
    p_e = (not d and left) or (d and right)
    n_e = (d and left) or (not b and right) or (not d and right)
    both = right and ((not e and not b) or (d and not b) or (e and d))
    p_f = (not e and d and left) or (not e and not d and right) or both
    n_f = (not e and d and not b and left) or (e and not d and left) or both
    return {3: (not a, a), 5: (p_e, n_e), 6: (p_f, n_f)}


@each_method
def test_the_running_example_has_the_papers_guards_on_every_play_that_can_occur(method):
    base = compile_base(PROOFS / "manual.qdimacs", method=method)
    pending, complete = [[]], 0
    while pending:
        play = pending.pop()
        variable, winning = base.winning_moves(play)
        if variable is None:
            complete += 1
            continue
        guards = beta(*(literal > 0 for literal in play)).get(variable, (True, True))
        assert (variable in winning, -variable in winning) == guards
        pending += ([*play, literal] for literal in winning)
    assert complete >= 2**3  # at least one for each scenario


@each_method
def test_moves_agree_with_brute_force(method):
    compiled = 0
    for formula in games(150, 7):
        base = compile_base(formula, method=method)
        assert (base is not None) == truth(formula)
        if base is None:
            continue
        compiled += 1
        assert base.is_optimal() and is_minimal(base)
        variables = formula.prefix.variables
        pending = [{}]
        while pending:
            play = pending.pop()
            assert base.losing_move(literals(play)) is None
            if len(play) == len(variables):
                assert base.winning_moves(literals(play)) == (None, ())
                continue
            variable = variables[len(play)]
            winning = [x for x in (variable, -variable) if truth(formula, play | {variable: x > 0})]
            assert base.winning_moves(literals(play)) == (variable, tuple(winning))
            pending += (play | {variable: x > 0} for x in winning)
            for losing in {variable, -variable}.difference(winning):
                rest = next(plays(variables[len(play) + 1 :][:1]))
                lost = [*literals(play), losing, *literals(rest)]
                assert base.losing_move(lost) == losing
                assert base.winning_moves(lost)[1] == ()
    assert compiled > 50


@each_method
def test_thousands_of_variables_need_no_recursion(method):
    base = compile_base(echo(1200), method=method)
    play = [sign * (2 * i + k) for i in range(1199) for sign in [(1, -1)[i % 2]] for k in (1, 2)]
    assert base.winning_moves([*play, -2399]) == (2400, (-2400,))
    assert compile_base(echo(1200, lost=True), method=method) is None


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="choose from elimination, search"):
        compile_base(PROOFS / "manual.qdimacs", method="guess")
