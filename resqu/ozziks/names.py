"""File names: which files a batch takes, where their formula is, and what the outputs are called."""

import os

from resqu.batch.folders import QDIMACS_ENDINGS, TRACE_ENDINGS, by_stem, stem_of, unpacked_name

LOG_ENDINGS = (".skizzo.log", *TRACE_ENDINGS)
QBM_ENDINGS = (".qbm",)


def _stem(path: str) -> str:
    name = unpacked_name(os.path.basename(path))
    return stem_of(name, (*LOG_ENDINGS, *QBM_ENDINGS)) or os.path.splitext(name)[0]


def instance_name(path: str) -> str:
    """``adder`` for ``adder.qcnf.qlog``."""
    return stem_of(_stem(path), QDIMACS_ENDINGS) or _stem(path)


def formula_beside(path: str) -> str | None:
    """``adder.qcnf`` for ``adder.qcnf.qlog`` or ``adder.qlog``, if there is such a file."""
    folder, stem = os.path.dirname(path), _stem(path)
    try:
        names = sorted(name for name in os.listdir(folder or os.curdir) if name.startswith(stem))
    except OSError:
        return None
    if stem_of(stem, QDIMACS_ENDINGS):
        name = next((name for name in names if stem in (name, unpacked_name(name))), None)
    else:
        name = by_stem(names, QDIMACS_ENDINGS).get(stem)
    return name and os.path.join(folder, name)


def output_stem(path: str, formula_path: str | None) -> str:
    """What ``.qbm`` and the other endings are added to: the formula's name, in the folder of `path`."""
    stem = _stem(path)
    if formula_path and not stem_of(stem, QDIMACS_ENDINGS):
        stem = os.path.basename(formula_path)
    return os.path.join(os.path.dirname(path), stem)
