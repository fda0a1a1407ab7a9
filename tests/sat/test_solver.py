"""The door to python-sat."""

import pytest
from support.tools import python

from resqu.sat.solver import SAT_SOLVERS


@pytest.mark.parametrize("name", SAT_SOLVERS)
def test_more_assumptions_than_variables(name):
    """Glucose would write past an array, so this runs in a process of its own."""
    done = python(f"""
from itertools import product
from resqu.sat.solver import Sat
sat = Sat({name!r})
sat.add_all([-1, 2 * a, 3 * b, 4 * c] for a, b, c in product((1, -1), repeat=3))
print(sat.solve([1] * 3_000_000), sat.core())
""")
    assert (done.returncode, done.stdout) == (0, "False [1]\n")
