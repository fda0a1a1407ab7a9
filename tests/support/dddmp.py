"""Reads a DDDMP file by itself, as if it were the forest of a QBM file."""

import re

from resqu.formats.dddmp import parse_dddmp
from resqu.system.input import Input


def forest_in(text):
    """Its variables are the file's ids. A QBM file counts them from 1, and CUDD from 0."""
    text = re.sub(r"(?m)^\.ids .*", lambda ids: re.sub(r"\d+", lambda n: str(int(n[0]) + 1), ids[0]), text)
    source = Input("x.bdd", re.sub(r"\.varinfo \d", ".varinfo 4", text).encode())
    forest = parse_dddmp(source, source.lines(), range(200))
    return forest._replace(order=tuple(forest.support))


def names_in(text):
    """The name of each id."""
    ids, names = (re.search(rf"\.{key}\b(.*)|\Z", text)[1] or "" for key in ("ids", "suppvarnames"))
    return dict(zip(map(int, ids.split()), names.split(), strict=True))
