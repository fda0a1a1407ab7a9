"""A SAT solver whose every answer "no" becomes a fact of a derivation."""

from collections.abc import Sequence

from resqu._core._native import Aig, Embedding, Encoder, SearchLog
from resqu.sat.solver import Sat


class ProvingSat:
    """It is asked about the literals of `aig`, which `graph` embeds."""

    def __init__(self, graph: Embedding, aig: Aig, *, wide: bool = True) -> None:
        self._sat, self._encoder = Sat("glucose", proof=True), Encoder(aig, wide)
        self._log = SearchLog(graph, self._encoder)
        self.expect, self.conjuncts = self._encoder.expect, self._encoder.conjuncts
        self.has_model: bool | None = None
        """The answer of the last call; None if its budget ran out."""

    def require_any(self, literals: Sequence[int], fact: int) -> None:
        """`fact` says that one of them holds."""
        clause = self._encode(literals)
        self._sat.add(clause)
        self._log.add(clause, fact)

    def refute(self, literals: Sequence[int], conflicts: int = 0) -> int | None:
        """The fact that they cannot all hold, if that is shown within the budget."""
        self.has_model = self._sat.solve(assumptions := self._encode(literals), conflicts=conflicts)
        if self.has_model is not False:
            return None
        return self._log.prove(self._sat.proof(), [-literal for literal in assumptions])

    def _encode(self, literals: Sequence[int]) -> list[int]:
        encoded = self._encoder.implying(literals)
        self._log.add_encoded()
        self._sat.add_all(self._encoder.take_clauses())
        return encoded
