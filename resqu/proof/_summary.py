"""The figures of a checked proof."""

from __future__ import annotations


class ProofSummary:
    """`answer` is True for a proof of cubes. The counts are of the core, but for `traced_steps`.

    `merges` counts the times that a variable came from two antecedents with different phases.
    """

    __slots__ = (
        "answer",
        "leaves",
        "leaves_checked",
        "merges",
        "reductions",
        "resolutions",
        "steps",
        "traced_steps",
    )

    def __init__(
        self,
        answer: bool,
        leaves_checked: bool,
        steps: int,
        traced_steps: int,
        counts: tuple[int, int, int, int],
    ) -> None:
        """Private. A summary comes from `check`."""
        self.answer = answer
        self.leaves_checked = leaves_checked
        """False if there was no formula, so that the prefix and the leaves were taken on trust."""
        self.steps = steps
        self.traced_steps = traced_steps
        self.leaves, self.resolutions, self.reductions, self.merges = counts

    def _fields(self) -> dict[str, int]:
        return {name: getattr(self, name) for name in self.__slots__}

    def __repr__(self) -> str:
        return f"ProofSummary({', '.join(f'{name}={value}' for name, value in self._fields().items())})"
