"""The figures of a checked proof."""

from resqu.system.record import Record


class ProofSummary(Record):
    """The figures of a checked proof.

    `answer` is True for a proof of cubes. The counts are of the core, but for `traced_steps`.
    `merges` counts the times that a variable came from two antecedents with different phases.
    """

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
