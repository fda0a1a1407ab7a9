"""An explanation as a Graphviz picture: the proof's DAG, and the RFAO arrays that its reductions fill."""

import html
import textwrap
from collections.abc import Iterator

from resqu.extraction.explain.records import NodeRecord, Record, StepRecord, action

_LINE_WIDTH = 44
_LEAF, _RESOLVENT, _MERGE, _REDUCTION, _ARRAY = "#eeeeee", "#ffffff", "#fff1cf", "#dcebfa", "#e0f2dc"
_FAINT, _PHASE, _SHADOW = "#555555", "#9a4f00", "#17508c"


def explanation_dot(record: Record) -> str:
    return "".join(f"{line}\n" for line in _lines(record))


def _lines(record: Record) -> Iterator[str]:
    yield "digraph proof {"
    yield "  graph [ranksep=0.25, nodesep=0.25];"
    yield '  node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11, color="#888888"];'
    yield f'  edge [arrowsize=0.6, color="{_FAINT}"];'
    for step in record["steps"]:
        yield _step_box(step, "cube" if record["answer"] else "clause")
        for antecedent in step["antecedents"]:
            yield f"  s{antecedent} -> s{step['id']};"
    for variable, array in record["rfao"].items():
        if array:
            yield _array_box(variable, array)
        for source in dict.fromkeys(node["step"] for node in array):
            yield f'  s{source} -> x{variable} [style=dashed, color="{_SHADOW}"];'
    yield "}"


def _step_box(step: StepRecord, kind: str) -> str:
    rows = [_row(f"{step['id']}: {step['text'] if step['literals'] else f'empty {kind}'}", bold=True)]
    if action(step):
        rows.append(_row(action(step), _FAINT))
    rows += [_row(f"{name} = {definition}", _PHASE) for name, definition in step["phases"].items()]
    if step["shadow"] != step["text"]:
        rows.append(_row(f"S{step['id']} = {step['shadow']}", _SHADOW))
    if step["reduced"]:
        fill = _REDUCTION
    elif step["phases"]:
        fill = _MERGE
    else:
        fill = _RESOLVENT if step["antecedents"] else _LEAF
    return f'  s{step["id"]} [fillcolor="{fill}", label={_table(rows)}];'


def _array_box(variable: str, array: list[NodeRecord]) -> str:
    rows = [_row(f"RFAO array of x{variable}", bold=True)]
    rows += [_row(f"{node['kind']}({node['text']})") for node in array]
    return f'  x{variable} [style=filled, fillcolor="{_ARRAY}", label={_table(rows)}];'


def _table(rows: list[str]) -> str:
    return f'<<table border="0" cellspacing="0" cellpadding="1">{"".join(rows)}</table>>'


def _row(text: str, colour: str = "black", *, bold: bool = False) -> str:
    unbreakable = text.replace(" == ", "\xa0==\xa0").replace(" != ", "\xa0!=\xa0")
    body = "<br/>".join(map(html.escape, textwrap.wrap(unbreakable, _LINE_WIDTH))).replace("\xa0", " ")
    return f'<tr><td><font color="{colour}">{f"<b>{body}</b>" if bold else body}</font></td></tr>'
