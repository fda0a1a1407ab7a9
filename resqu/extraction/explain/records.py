"""What an explanation holds. Expressions are text, in the notation of docs/how-it-works.md."""

from typing import TypedDict


class StepRecord(TypedDict):
    id: int
    literals: list[int]
    antecedents: list[int]
    text: str
    """The clause or cube as an expression."""
    pivot: int | None
    phases: dict[str, str]
    """The name and the definition of the phase of each literal that this step merges."""
    reduced: list[str]
    shadow: str


class NodeRecord(TypedDict):
    kind: str
    """``clause`` or ``cube``."""
    text: str
    step: int


class Record(TypedDict):
    answer: bool
    prefix: list[tuple[str, list[int]]]
    steps: list[StepRecord]
    rfao: dict[str, list[NodeRecord]]
    """By the variable's number, as text so that JSON keeps it."""


def action(step: StepRecord) -> str:
    """What a step does to its antecedents; nothing for a leaf or a copy."""
    parts = [] if step["pivot"] is None else [f"resolve on x{step['pivot']}"]
    if step["reduced"]:
        parts.append(f"reduce {' '.join(step['reduced'])}")
    return ", ".join(parts)
