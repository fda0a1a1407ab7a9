"""How much a pass may do."""

import math
import time


class Effort:
    """Work counts in propagations of a SAT solver. Without seconds, the result is the same on every run."""

    def __init__(self, propagations: float = math.inf, seconds: float = math.inf) -> None:
        self.propagations, self._deadline = propagations, time.monotonic() + seconds

    @property
    def seconds(self) -> float:
        return self._deadline - time.monotonic()

    @property
    def is_spent(self) -> bool:
        return self.propagations <= 0 or self.seconds <= 0

    def part(self, share: float) -> "Effort":
        """Of what is left."""
        return Effort(share * self.propagations, share * self.seconds)
