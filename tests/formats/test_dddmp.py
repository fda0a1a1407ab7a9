"""DDDMP, with CUDD's own loader and writer as the outside tools."""

import ctypes
import random
from contextlib import suppress

import pytest
from support.brute import random_formula
from support.dddmp import forest_in, names_in
from support.tables import from_tables, random_tables, scenarios, values_of
from support.tools import PUBLIC

from resqu.bdd.certificate import forest_of
from resqu.formats.dddmp import dddmp_text
from resqu.formats.qbm import qbm_text
from resqu.formats.table import Target, format_for

with suppress(ImportError):  # the tests that need it are marked
    from dd import cudd
pytestmark = pytest.mark.cudd


class CuddLoader:
    """CUDD's loader for several roots. dd does not wrap it, but its library holds it."""

    def __init__(self, path):
        self.library = ctypes.CDLL(cudd.__file__)
        for function in (self.library.Cudd_Init, self.library.Cudd_Eval, self.library.Cudd_ReadOne):
            function.restype = ctypes.c_void_p
        self.manager = ctypes.c_void_p(self.library.Cudd_Init(0, 0, 256, 256, ctypes.c_size_t(0)))
        roots = ctypes.POINTER(ctypes.c_void_p)()
        by_position, by_id, text_mode = 1, 0, ord("A")
        matching = (by_position, None, by_id, None, None, None)
        count = self.library.Dddmp_cuddBddArrayLoad(
            self.manager, *matching, text_mode, bytes(path), None, ctypes.byref(roots)
        )
        self.roots = [ctypes.c_void_p(roots[index]) for index in range(count)]

    def values(self, by_id):
        point = (ctypes.c_int * 200)(*(by_id.get(index, False) for index in range(200)))
        one = self.library.Cudd_ReadOne(self.manager)
        return [self.library.Cudd_Eval(self.manager, root, point) == one for root in self.roots]


def values(forest, moves):
    return [forest.value(root, moves) for root in forest.roots]


def test_cudd_loads_the_forest_of_a_qbm_file(tmp_path):
    rng, path = random.Random(6), tmp_path / "part.dddmp"
    for _ in range(40):
        prefix, skolem = random_formula(rng, rng.randint(1, 8)).prefix, rng.random() < 0.5
        certificate = from_tables(prefix, skolem, random_tables(rng, prefix, skolem), rng)
        text = qbm_text(certificate, Target(path="-", format=format_for("c.qbm")))
        path.write_text(text[text.index(".ver") :])
        loaded = CuddLoader(path)
        for moves in map(values_of, scenarios(certificate.inputs)):
            assert loaded.values(dict(enumerate(moves.values(), 1))) == values(forest_of(certificate), moves)


def test_what_cudd_writes_in_a_permuted_order_is_read(tmp_path):
    rng, path = random.Random(7), tmp_path / "f.dddmp"
    for _ in range(10):
        bdd = cudd.BDD()
        bdd.declare(*"abcdef")
        bdd.reorder(dict(zip("abcdef", rng.sample(range(6), 6), strict=True)))
        function = bdd.add_expr(r"(a /\ ~b) \/ (d # f) /\ ~(a /\ e)")
        bdd.dump(str(path), [function])
        forest, names = forest_in(path.read_text()), names_in(path.read_text())
        assert sorted(names.values()) == list("abdef")
        for moves in map(values_of, scenarios(range(1, 7))):
            by_id = {variable - 1: value for variable, value in moves.items()}
            named = {name: by_id[variable] for variable, name in names.items()}
            assert forest.value(forest.roots[0], by_id) == (bdd.let(named, function) == bdd.true)


def test_several_roots_without_variable_information():
    text = (
        b".ver DDDMP-1.0\n.mode A\n.varinfo 4\n.nnodes 3\n.nvars 9\n.nsuppvars 2\n.ids 0 5\n.permids 8 2\n"
        b".nroots 3\n.rootids -3 2 -1\n.nodes\n1 1 0 0\n2 1 1 -1\n3 0 2 -1\n.end\n"
    )
    forest = forest_in(text.decode())
    assert (forest.order, forest.nodes) == ((5, 0), ((0, 1, -1), (5, 2, -1)))
    assert forest.roots == (-3, 2, -1)
    assert names_in(dddmp_text(forest, named=True)) == {1: "5", 2: "0"}


@pytest.mark.public
@pytest.mark.parametrize("source", sorted(PUBLIC.glob("dddmp/*.bdd")), ids=lambda path: path.name)
def test_cudds_examples_are_read_as_cudd_reads_them(source):
    forest, loaded, rng = forest_in(source.read_text()), CuddLoader(source), random.Random(8)
    assert forest.roots
    for _ in range(500):
        moves = {variable: rng.random() < 0.5 for variable in forest.order}
        assert loaded.values(moves) == values(forest, moves)
