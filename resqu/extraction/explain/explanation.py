"""Shows the reference engine's work: phases, shadow clauses and RFAO arrays."""

from collections.abc import Iterator
from dataclasses import dataclass

from resqu.extraction.explain.dot import explanation_dot
from resqu.extraction.explain.notation import Notation
from resqu.extraction.explain.records import NodeRecord, Record, StepRecord, action
from resqu.extraction.reference.walk import RfaoNode, Vertex, walk
from resqu.proof.proof import Proof


@dataclass(frozen=True, repr=False)
class Explanation:
    """How a strategy comes out of a proof. `data` is made of lists and dictionaries, ready for JSON."""

    data: Record

    @property
    def text(self) -> str:
        return explanation_text(self.data)

    @property
    def dot(self) -> str:
        """A picture of the proof, for Graphviz."""
        return explanation_dot(self.data)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Explanation: {len(self.data['steps'])} steps, {len(self.data['rfao'])} RFAO arrays>"


def explanation_of(proof: Proof) -> Explanation:
    vertices, rfao = walk(proof)
    notation = Notation(proof)
    return Explanation(
        Record(
            answer=proof.answer,
            prefix=[(quantifier, list(block)) for quantifier, block in proof.prefix.blocks],
            steps=[_step_record(vertex, notation) for vertex in vertices],
            rfao={str(x): [_node_record(node, notation) for node in array] for x, array in rfao.items()},
        )
    )


def _step_record(vertex: Vertex, notation: Notation) -> StepRecord:
    return StepRecord(
        id=vertex.id,
        literals=list(vertex.literals),
        antecedents=list(vertex.antecedents),
        text=notation.literals(vertex),
        pivot=vertex.pivot,
        phases={notation.phase(merge): notation.definition(merge) for merge in vertex.merges},
        reduced=notation.reduced(vertex),
        shadow=notation.shadow(vertex),
    )


def _node_record(node: RfaoNode, notation: Notation) -> NodeRecord:
    kind = "clause" if node.is_clause else "cube"
    return NodeRecord(kind=kind, text=notation.node(node), step=node.vertex.id)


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
