"""The figures of a checked proof."""

from resqu.system.record import Record


class ProofSummary(Record):
    """The figures of a checked proof.

    `answer` is True for a proof of cubes. The counts are of the core, but for `traced_steps`.
    `merges` counts the times that a variable came from two antecedents with different phases.
    """

    answer: bool
    leaves_checked: bool
    """False if there was no formula, so that the prefix and the leaves were taken on trust."""
    steps: int
    traced_steps: int
    leaves: int
    resolutions: int
    reductions: int
    merges: int
    width: int
    """The most literals in one step. A merged variable counts twice."""
    proof_depth: int
    """The steps on the longest path from a leaf. Each link of one of Qute's chains is a step."""
