"""The values of inverse expressions as files: DDDMP, DOT and DIMACS CNF."""

import os
from collections.abc import Sequence

from resqu.bdd.cover import clauses_of
from resqu.bdd.forest import Forest
from resqu.bdd.manager import Manager, growing
from resqu.formats.dddmp import dddmp_text
from resqu.formats.forest_dot import forest_dot
from resqu.query.answer import Scenarios, sets_of
from resqu.system.errors import InputError, printable

DUMP_FORMATS = (".bdd", ".dot", ".cnf")
_LONGEST_COMMENT = 400  # CUDD's loader skips at most 500 characters of a comment


def split_dump_path(path: str) -> tuple[str, str]:
    """The stem of a path, and its extension, which must name a format."""
    stem, extension = os.path.splitext(path)
    if extension.lower() not in DUMP_FORMATS:
        raise InputError(
            f"{printable(path)}: the extension picks the format; use one of {' '.join(DUMP_FORMATS)}"
        )
    return stem, extension


def dump_scenarios(
    sets: Sequence[Scenarios], stem: str, ending: str, *, separate: bool = False
) -> dict[str, str]:
    """The paths and texts of the files that hold `sets`, in the format that `ending` ends with.

    One forest holds them all in ``STEM + ENDING``, unless they are `separate`; then, and as CNF, several
    sets go to ``STEM.N + ENDING``, counted from 1. A set with don't-cares needs two CNF files, which
    have ``.true`` and ``.false`` before the ending.
    """
    extension = split_dump_path("dump" + ending)[1].lower()
    if not sets:
        raise InputError("only inverse expressions, those without a scenario, can be dumped")
    if len(sets) > 1 and (separate or extension == ".cnf"):
        files = (dump_scenarios([scenarios], f"{stem}.{n}", ending) for n, scenarios in enumerate(sets, 1))
        return {path: text for file in files for path, text in file.items()}
    with growing("dumping scenarios"):
        if extension == ".cnf":
            return {stem + part + ending: text for part, text in _cnf_texts(sets[0]).items()}
        forest, names = _joined(sets), [scenarios.expression for scenarios in sets]
    text = forest_dot(forest, names, sets[0].names) if extension == ".dot" else _bdd_text(forest, names)
    return {stem + ending: text}


def _joined(sets: Sequence[Scenarios]) -> Forest:
    used = {variable for scenarios in sets for variable in sets_of(scenarios).support}
    manager = Manager((v for v in sets_of(sets[-1]).order if v in used), reordering=False)
    return manager.dump(function for scenarios in sets for function in manager.load(sets_of(scenarios)))


def _bdd_text(forest: Forest, names: Sequence[str]) -> str:
    roots = []
    for name, true, false in zip(names, forest.roots[::2], forest.roots[1::2], strict=True):
        roots += [(name, true)] if false == -true else [(name, true), (f"!{name}", false)]
    comments = "".join(f"# root {n}: {name[:_LONGEST_COMMENT]}\n" for n, (name, _) in enumerate(roots, 1))
    return comments + dddmp_text(forest._replace(roots=tuple(root for _, root in roots)), named=True)


def _cnf_texts(scenarios: Scenarios) -> dict[str, str]:
    manager = Manager(reordering=False)
    texts = {}
    for value, function in zip(("true", "false"), manager.load(sets_of(scenarios)), strict=True):
        clauses = clauses_of(manager, function)
        text = (
            f"c The models are the scenarios in which {scenarios.expression} is {value}.\n"
            f"p cnf {max(sets_of(scenarios).order, default=0)} {len(clauses)}\n"
        ) + "".join(" ".join(map(str, (*clause, 0))) + "\n" for clause in clauses)
        if not scenarios.dont_care:
            return {"": text}
        texts[f".{value}"] = text
    return texts
