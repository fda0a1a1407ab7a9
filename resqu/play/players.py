"""What can take the winner's side in a game: a certificate of either kind, or a literal base."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from resqu.bdd.certificate import Certificate, forest_of, roots_of
from resqu.circuit.circuit import Circuit
from resqu.circuit.player import player_of
from resqu.formula.prefix import Prefix
from resqu.system.errors import CertificateError
from resqu.validation.structure import require_fit

Reply = tuple[list[int], list[int]]
"""A literal for each variable of a block, and the variables whose other value would have won too."""


class Base(Protocol):
    """Knows all winning moves of the existential player."""

    @property
    def prefix(self) -> Prefix: ...

    def winning_moves(self, play: Sequence[int], /) -> tuple[int | None, Sequence[int]]: ...


class CertificatePlayer:
    def __init__(self, certificate: Certificate, prefix: Prefix) -> None:
        self.skolem = player_of(certificate, prefix)
        require_fit(certificate, prefix)
        self._certificate = certificate
        self._outputs = set(certificate.outputs)
        self._moves: Mapping[int, bool] | None = None
        self._values: dict[int, bool] = {}

    def reply(self, block: Sequence[int], _play: Sequence[int], moves: Mapping[int, bool]) -> Reply:
        """`moves` are the opponent's. Later ones among them spare work, and no function reads them early."""
        certificate = self._certificate
        if moves is not self._moves:  # a game replaces its mapping, and never changes it
            self._moves = moves
            self._values = certificate.evaluate({v: moves[v] for v in certificate.inputs if v in moves})
        if certificate.partial and (missing := [v for v in block if v not in self._outputs]):
            raise CertificateError(
                f"the certificate is partial: it has no function for variable {missing[0]}"
            )
        literals = [variable if self._values.get(variable) else -variable for variable in block]
        return literals, [variable for variable in block if self._is_free(variable, moves)]

    def _is_free(self, variable: int, moves: Mapping[int, bool]) -> bool:
        certificate = self._certificate
        if variable not in self._outputs or isinstance(certificate, Circuit):
            return variable not in self._outputs
        true, false = roots_of(certificate)[variable]
        return true != -false and not any(forest_of(certificate).value(root, moves) for root in (true, false))


class BasePlayer:
    skolem = True

    def __init__(self, base: Base, prefix: Prefix) -> None:
        if [(q, set(block)) for q, block in base.prefix.blocks] != [
            (q, set(block)) for q, block in prefix.blocks
        ]:
            raise CertificateError("the literal base has another prefix than the formula")
        if prefix.blocks and not base.winning_moves([])[1]:
            raise CertificateError("the literal base is that of a false formula: it has no winning moves")
        self._base = base

    def reply(self, block: Sequence[int], play: Sequence[int], _moves: Mapping[int, bool]) -> Reply:
        """`play` has the literals of all earlier blocks."""
        played = {abs(literal): literal for literal in play}
        literals = [played[variable] for variable in self._base.prefix.variables[: len(play)]]
        free = []
        for _ in block:
            variable, winning = self._base.winning_moves(literals)
            if not winning:
                raise CertificateError(f"the literal base has no winning value for variable {variable}")
            literals.append(min(winning))
            if len(winning) > 1:
                free.append(abs(winning[0]))
        return literals[len(play) :], free
