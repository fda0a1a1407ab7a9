"""An explanation as text: the steps, then the RFAO arrays."""

from collections.abc import Iterator

from resqu.extraction.explain.records import Record, StepRecord, action

_LEGEND = """\
Notation: xV* is a merged literal, and fN_V the phase that step N gives it.
SN is the shadow {kind} of step N; it is shown only where it differs from the {kind}."""


def explanation_text(record: Record) -> str:
    return "".join(f"{line}\n" for line in _lines(record))


def _lines(record: Record) -> Iterator[str]:
    kind, functions = ("cube", "Skolem") if record["answer"] else ("clause", "Herbrand")
    blocks = (
        " ".join(["exists" if quantifier == "e" else "forall", *(f"x{x}" for x in block)])
        for quantifier, block in record["prefix"]
    )
    yield f"A {kind} proof: the formula is {str(record['answer']).lower()}."
    yield f"Prefix: {', '.join(blocks) or 'empty'}"
    yield _LEGEND.format(kind=kind)
    yield ""
    width = max(len(str(step["id"])) for step in record["steps"])
    for step in record["steps"]:
        yield from _step_lines(step, kind, width)
    yield ""
    yield f"RFAO arrays of the {functions} functions; the first false clause or true cube gives the value:"
    for variable, array in record["rfao"].items():
        yield f"x{variable}:" if array else f"x{variable}: empty, so any value wins"
        for node in array:
            yield f"  {node['kind']}({node['text']})  from step {node['step']}"


def _step_lines(step: StepRecord, kind: str, width: int) -> Iterator[str]:
    text = step["text"] if step["literals"] else f"empty {kind}"
    origin = "initial cube" if kind == "cube" else "input clause"
    if step["antecedents"]:
        origin = f"from {' and '.join(map(str, step['antecedents']))}: {action(step) or 'nothing new'}"
    yield f"{step['id']:>{width}}  {text}  [{origin}]"
    indent = " " * (width + 4)
    for name, definition in step["phases"].items():
        yield f"{indent}phase  {name} = {definition}"
    if step["shadow"] != step["text"]:
        yield f"{indent}shadow S{step['id']} = {step['shadow']}"
