"""Clauses say the same in both their forms."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resqu._core import _native
from resqu.formula.clauses import Clauses
from resqu.formula.formula import Formula, is_tautology
from resqu.formula.prefix import MAX_VARIABLE

VARIABLES = [1, 2, 3, 1000, MAX_VARIABLE]
literals = st.sampled_from([sign * variable for variable in VARIABLES for sign in (1, -1)])
matrices = st.lists(st.lists(literals, max_size=4).map(tuple), max_size=6).map(tuple)


@given(matrices)
def test_either_form_gives_the_other(matrix):
    for clauses in (Clauses(matrix), Clauses(Clauses(matrix).packed)):
        assert len(clauses) == len(matrix)
        assert clauses.variables() == {abs(literal) for clause in matrix for literal in clause}
        assert clauses.to_qdimacs() == "".join(" ".join(map(str, (*clause, 0))) + "\n" for clause in matrix)
        formula = pickle.loads(pickle.dumps(Formula([], clauses)))
        assert formula == Formula([], matrix) and formula.clauses == matrix


@given(matrices)
def test_normalising_drops_tautologies_and_repeats_and_renumbers(matrix):
    numbers = {sign * v: sign * n for n, v in enumerate(VARIABLES, 7) for sign in (1, -1)}
    expected = [tuple(map(numbers.get, dict.fromkeys(c))) for c in matrix if not is_tautology(c)]
    assert list(Clauses(matrix).normalised(VARIABLES, range(7, 12))) == expected


def test_the_core_refuses_a_clause_that_is_not_closed():
    with pytest.raises(ValueError, match="lacks its 0"):
        _native.unpack_clauses(Clauses([(1, 2)]).packed[:-4])
