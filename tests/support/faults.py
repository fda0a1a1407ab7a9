"""Plants a fault in one stage: its result is spoiled, whatever kind of value that is."""

import importlib
import pkgutil
from array import array
from collections.abc import Iterator
from itertools import count

import resqu
from resqu.bdd.certificate import forest_of, with_forest
from resqu.circuit.circuit import packed_gates, with_functions
from resqu.strategy.strategy import Strategy
from resqu.validation.proposals import Lemmas, Link

FAULTY_USES = 40
MODULES = [
    importlib.import_module(found.name)
    for found in pkgutil.walk_packages(resqu.__path__, "resqu.")
    if found.name != "resqu.__main__"
]


def spoiled(value):
    """Functions and literals are negated. A strategy keeps its hints, and its verdict."""
    if isinstance(value, resqu.Circuit):
        return with_functions(value, packed_gates(value), [root ^ 1 for root in value.roots.values()])
    if isinstance(value, resqu.BddCertificate):
        forest = forest_of(value)
        swapped = tuple(forest.roots[index ^ 1] for index in range(len(forest.roots)))
        return with_forest(value, forest._replace(roots=swapped), value.outputs)
    if isinstance(value, Strategy):
        return value._replace(certificate=spoiled(value.certificate))
    if isinstance(value, resqu.Simplification):
        return resqu.Simplification(value.original, resqu.Formula(value.formula.prefix, []), ())
    if isinstance(value, Link):
        return value._replace(images=spoiled(value.images))
    if isinstance(value, Lemmas):
        return value._replace(literals=(*spoiled(value.literals), 1))
    if isinstance(value, bytes):
        literals = array("I", value)
        literals[-3:] = array("I", spoiled(list(literals[-3:])))
        return literals.tobytes()
    if isinstance(value, list | tuple):
        return getattr(value, "_make", type(value))(map(spoiled, value))
    if isinstance(value, Iterator):
        return map(spoiled, value)
    return value ^ 1 if type(value) is int else value


def spoiling_result(function):
    return lambda *arguments, **options: spoiled(function(*arguments, **options))


def spoiling_argument(position):
    """For a stage that writes, and returns nothing."""

    def wrap(function):
        def faulty(*arguments, **options):
            changed = [spoiled(each) if index == position else each for index, each in enumerate(arguments)]
            return function(*changed, **options)

        return faulty

    return wrap


def spoiling_network(function):
    """For a pass of the optimiser, which edits its argument. The result is as small as can be."""

    def faulty(network, **options):
        function(network, **options)
        network.adopt(dict.fromkeys(network.roots, 0))

    return faulty


def plant(monkeypatch, owner, name, spoil, marker):
    """Spoils a member of a module, a class or a table, under all its names. Each use creates `marker`.

    The fault passes after a while in each process, since a search that is always misled may never end.
    """
    original = owner[name] if isinstance(owner, dict) else getattr(owner, name)
    faulty, uses = spoil(original), count()

    def marking(*arguments, **options):
        marker.touch()
        return (faulty if next(uses) < FAULTY_USES else original)(*arguments, **options)

    (monkeypatch.setitem if isinstance(owner, dict) else monkeypatch.setattr)(owner, name, marking)
    for module in MODULES:
        for alias in [alias for alias, value in vars(module).items() if value is original]:
            monkeypatch.setattr(module, alias, marking)
