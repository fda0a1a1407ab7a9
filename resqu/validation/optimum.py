"""The best value of a bus in the first move. One verdict reaches it, and another refutes all beyond."""

from typing import NamedTuple

from resqu._core._native import Aig
from resqu.formula.buses import WIDEST_NUMBER, Bus
from resqu.formula.formula import Formula, matrix_in, named_like, with_gates
from resqu.literals import TRUE, input_literals, negated
from resqu.system.errors import InputError, InternalError, printable
from resqu.validation.claims import Obligation, Wins
from resqu.validation.seal import SEAL
from resqu.validation.verdict import Verdict, require_answer


class Optimum(NamedTuple):
    """The `value` of the `bus` with which the strategy wins. No value beyond the `bound` wins."""

    bus: str
    value: int
    bound: int

    @property
    def proved(self) -> bool:
        """False if a limit ended the search, so that a better value may exist."""
        return self.value == self.bound


class Objective:
    """That a bus of the outermost, existential block be as large as can be, or as small."""

    def __init__(self, formula: Formula, name: str, *, largest: bool) -> None:
        self._formula, self.step, names = formula, 1 if largest else -1, formula.names
        if name not in names.buses and name not in names.variables:
            known = printable(", ".join(list(names.buses)[:20])) or "none"
            raise InputError(f"{formula.name}: no bus is named '{printable(name)}'. The buses are: {known}.")
        self.bus = names.buses.get(name, Bus(name, 0, 0))
        self.variables = list(map(names.variable, self.bus.labels if name in names.buses else [name]))
        if not set(self.variables) <= set(formula.prefix.first_move(True)):
            problem = "is not in an outermost existential block; name it with the first --exists"
            raise InputError(f"{formula.name}: '{printable(name)}' {problem}")
        if self.bus.width > WIDEST_NUMBER:
            raise InputError(f"{formula.name}: '{printable(name)}' has more than {WIDEST_NUMBER} bits")
        self._own = {formula}
        self.extreme = self.bus.numbers[-1 if largest else 0]

    def reaching(self, value: int) -> Formula:
        """The formula, with the demand that the bus have this value or a better one."""
        prefix = self._formula.prefix
        aig, literals = Aig(len(prefix.variables)), input_literals(prefix.variables)
        reached = TRUE
        for variable, wanted, best in zip(
            self.variables, self.bus.bits(value), self.bus.bits(self.extreme), strict=True
        ):
            is_best = literals[variable] if best else negated(literals[variable])
            reached = aig.conjoin(is_best, reached) if wanted == best else aig.disjoin(is_best, reached)
        matrix = matrix_in(self._formula, aig, list(literals.values()))
        formula = named_like(with_gates(prefix.blocks, aig, aig.conjoin(matrix, reached)), self._formula)
        self._own.add(formula)
        return formula

    def value_in(self, verdict: Verdict) -> int:
        move = set(verdict.first_move)
        return self.bus.number([variable in move for variable in self.variables])

    def demanding_its_value(self, verdict: Verdict) -> Verdict:
        """A strategy that wins the formula, or one from `reaching`, also wins with its own value demanded."""
        if not verdict.report.answer or verdict.formula not in self._own:
            raise InternalError("the strategy is not known to win the formula")
        return Verdict(
            SEAL,
            Obligation(self.reaching(self.value_in(verdict)), verdict.certificate),
            verdict.report,
            verdict.route,
        )

    def optimum(self, reached: Verdict, bound: int, refuted: Verdict | None) -> Optimum:
        """Two obligations: the strategy wins with its value, and the opponent against all beyond `bound`."""
        value = self.value_in(reached)
        is_reached = require_answer(Wins(self.reaching(value)), reached).report.answer is True
        is_bounded = bound == self.extreme or (
            require_answer(Wins(self.reaching(bound + self.step)), refuted).report.answer is False
        )
        if not (is_reached and is_bounded):
            raise InternalError("the optimum is not validated from both sides")
        return Optimum(self.bus.name, value, bound)
