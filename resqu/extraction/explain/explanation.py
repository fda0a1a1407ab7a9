"""Shows the reference engine's work: phases, shadow clauses and RFAO arrays."""

from dataclasses import dataclass

from resqu.extraction.explain.dot import explanation_dot
from resqu.extraction.explain.notation import Notation
from resqu.extraction.explain.records import NodeRecord, Record, StepRecord
from resqu.extraction.explain.text import explanation_text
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
