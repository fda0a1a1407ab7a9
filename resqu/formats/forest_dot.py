"""Pictures of BDD forests for Graphviz, by the conventions of the ozziKs manual, section B.3."""

from collections.abc import Iterable
from itertools import pairwise

from resqu.bdd.certificate import BddCertificate, forest_of
from resqu.bdd.forest import FIRST_NODE, ONE, Forest
from resqu.formula.names import NO_NAMES, Names
from resqu.system.errors import printable

_LINE_WIDTH = 24  # characters, for a box that holds many variables


def bdd_dot(certificate: BddCertificate, names: Names = NO_NAMES) -> str:
    """The picture of a certificate."""
    return forest_dot(forest_of(certificate), map(names.label, certificate.outputs), names)


def forest_dot(forest: Forest, titles: Iterable[str], names: Names = NO_NAMES) -> str:
    """The picture of a forest that has two roots for each title: where it is true, and where false.

    The top row has a box for each function, with ``!title`` only where there are don't-cares. The left
    column names the variable of each level. Then-arcs are solid and else-arcs dashed; an arc is red if it
    is complemented and blue if not.
    """
    boxes: dict[int, list[str]] = {}
    for title, true, false in zip(titles, forest.roots[::2], forest.roots[1::2], strict=True):
        boxes.setdefault(true, []).append(title)
        if false != -true:
            boxes.setdefault(false, []).append(f"!{title}")
    rows = {"top": ['top [shape=plaintext, label=""]']}
    rows |= {
        f"v{v}": [f'v{v} [shape=plaintext, label="{label_text(names.label(v))}"]'] for v in forest.support
    }
    rows["bottom"] = ['bottom [shape=plaintext, label=""]', f'n{ONE} [shape=box, label="1"]']
    arcs = [f"{upper} -> {lower} [style=invis, weight=100]" for upper, lower in pairwise(rows)]
    for box, (root, labels) in enumerate(boxes.items()):
        rows["top"].append(f'f{box} [shape=box, label="{_label(labels)}"]')
        arcs.append(_arc(f"f{box}", root, "solid"))
    for node, (variable, then, otherwise) in enumerate(forest.nodes, FIRST_NODE):
        rows[f"v{variable}"].append(f"n{node}")
        arcs += (_arc(f"n{node}", then, "solid"), _arc(f"n{node}", otherwise, "dashed"))
    # Flat arcs keep the column of variables to the left of everything else.
    arcs += (
        f"{row} -> {item.split()[0]} [style=invis, weight=0]"
        for row, items in rows.items()
        for item in items[1:2]
    )
    lines = [
        'node [shape=circle, label="", width=0.25, height=0.25, fontname="Helvetica"]',
        "edge [arrowsize=0.7]",
        *("{ rank=same; " + "; ".join(items) + " }" for items in rows.values()),
        *arcs,
    ]
    return "digraph bdd {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def label_text(text: str) -> str:
    """What Graphviz draws as `text` when it stands in quotes."""
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")


def _arc(tail: str, arc: int, style: str) -> str:
    return f"{tail} -> n{abs(arc)} [style={style}, color={'blue' if arc > 0 else 'red'}]"


def _label(names: list[str]) -> str:
    lines = [names[0]]
    for name in names[1:]:
        if len(lines[-1]) + len(name) < max(_LINE_WIDTH, 4 * len(names) ** 0.5):
            lines[-1] += f"  {name}"
        else:
            lines.append(name)
    return "\\n".join(map(label_text, lines))
