"""Evaluates expressions over a certificate of either kind."""

from collections.abc import Mapping

from resqu.bdd.certificate import Certificate, forest_of, load_consistent
from resqu.bdd.manager import Function, Manager, Pair, growing
from resqu.bdd.simulation import Simulation
from resqu.circuit.circuit import Circuit
from resqu.circuit.player import player_of
from resqu.formula.formula import Formula
from resqu.query.answer import Answer, Scenarios, Value
from resqu.query.syntax import Expression, ExpressionError, Literal, Term, Word, parse
from resqu.validation.fitting import fitted
from resqu.validation.structure import PLAYERS, require_fit


class Evaluator:
    """Answers expressions over one certificate, whose validity it takes on trust.

    Only the functions that an expression names are turned into BDDs, so a circuit that is too much for
    BDDs as a whole can still be asked. With the `formula`, a variable that a complete certificate
    leaves out is a don't-care, and a scenario may name any variable of the opponent.
    """

    def __init__(self, certificate: Certificate, formula: Formula | None = None) -> None:
        self._certificate = certificate = fitted(certificate, formula)
        self.names = certificate.names
        """Those that expressions may use."""
        self._skolem = certificate.skolem
        self._own, self._inputs = set(certificate.outputs), dict.fromkeys(certificate.inputs)
        if formula is not None:
            require_fit(certificate, formula.prefix)
            self._skolem = player_of(certificate, formula.prefix)
            own, other = formula.prefix.sides(self._skolem)
            self._own = self._own.intersection(own) if certificate.partial else set(own)
            self._inputs = dict.fromkeys(other)
        if isinstance(certificate, Circuit):
            self._manager = Manager()
        else:
            self._manager = Manager(forest_of(certificate).support, reordering=False)
        self._loaded: dict[int, Pair] = {}

    def evaluate(self, expression: str | Expression) -> Answer:
        """Raises `ExpressionError` if the expression is malformed or names a variable of the wrong player."""
        expression = parse(expression, self.names) if isinstance(expression, str) else expression
        variables, scenario = self._variables(expression), self._scenario(expression)
        with growing("evaluating an expression"):
            functions = self._functions(variables, scenario)
            if expression.scenario is not None:
                return Answer(
                    expression.text.strip(), tuple(self._direct(term, functions) for term in expression.terms)
                )
            pairs = [_pair(term, functions) for term in expression.terms if not isinstance(term, Word)]
            forests = (self._manager.dump(pair).among(self._inputs) for pair in pairs)
            terms = zip(expression.terms, forests, strict=True)
            sets = tuple(Scenarios(str(term), forest, self.names.shown()) for term, forest in terms)
            return Answer(expression.text.strip(), sets)

    def _variables(self, expression: Expression) -> set[int]:
        literals = [literal for term in expression.terms for literal in term.literals()]
        for literal in literals:
            if (variable := abs(literal.number)) in self._own:
                continue
            name = literal.text.removeprefix("-")
            if variable in self._inputs:
                problem = f"variable {name} is {self._opponents()}, so it belongs in the scenario"
            else:
                kind = "partial certificate" if self._certificate.partial else "certificate"
                problem = f"the {kind} has no function for variable {name}"
            raise ExpressionError(problem, expression.text, literal.column)
        return {abs(literal.number) for literal in literals}

    def _scenario(self, expression: Expression) -> dict[int, bool]:
        scenario: dict[int, bool] = {}
        for literal in expression.scenario or ():
            variable, value = abs(literal.number), literal.number > 0
            name = literal.text.removeprefix("-")
            if variable not in self._inputs:
                problem = f"variable {name} is not {self._opponents()}, so it cannot be in the scenario"
                raise ExpressionError(problem, expression.text, literal.column)
            if scenario.setdefault(variable, value) != value:
                problem = f"the scenario makes variable {name} both true and false"
                raise ExpressionError(problem, expression.text, literal.column)
        return scenario

    def _opponents(self) -> str:
        return "the opponent's" if self._skolem is None else PLAYERS[not self._skolem]

    def _functions(self, variables: set[int], scenario: dict[int, bool]) -> dict[int, Pair]:
        """The pairs of `variables` with the scenario's values put in."""
        manager, certificate = self._manager, self._certificate
        functions = dict.fromkeys(variables, (manager.false, manager.false))
        known = sorted(variables.intersection(self._certificate.outputs))
        if not isinstance(certificate, Circuit):
            if new := [variable for variable in known if variable not in self._loaded]:
                self._loaded |= load_consistent(certificate.select(new), manager)
            for variable in known:
                true, false = self._loaded[variable]
                functions[variable] = (
                    manager.substitute(scenario, true),
                    manager.substitute(scenario, false),
                )
            return functions

        def read(variable: int) -> Function:
            if variable in scenario:
                return manager.true if scenario[variable] else manager.false
            return manager.literal(variable)

        circuit = certificate
        simulation = Simulation(manager, circuit, (circuit.roots[v] for v in known), read)
        for variable in known:
            function = simulation.take(circuit.roots[variable])
            functions[variable] = (function, ~function)
        return functions

    def _direct(self, term: Term | Word, functions: Mapping[int, Pair]) -> Value | int:
        """A bus has a number if the scenario settles each of its bits. A don't-care counts as 0."""
        if not isinstance(term, Word):
            return self._value(_pair(term, functions))
        bits = [self._value(_pair(bit, functions)) for bit in term.bits]
        if term.bus is None or Value.DEPENDS in bits:
            return Value.DEPENDS
        return term.bus.number([bit in (Value.TRUE, Value.WEAK_TRUE) for bit in bits])

    def _value(self, pair: Pair) -> Value:
        true, false = pair
        never, always = self._manager.false, self._manager.true
        if true == never and false == never:
            return Value.DONT_CARE
        if true == never:
            return Value.FALSE if false == always else Value.WEAK_FALSE
        if false == never:
            return Value.TRUE if true == always else Value.WEAK_TRUE
        return Value.DEPENDS


def _pair(term: Term, functions: Mapping[int, Pair]) -> Pair:
    """The manual's three-valued truth tables, for all scenarios at once."""
    if isinstance(term, Literal):
        pair = functions[abs(term.number)]
        return pair if term.number > 0 else _not(pair)
    left = _pair(term.operands[0], functions)
    if term.operator == "not":
        return _not(left)
    if term.operator == "dc":
        defined = left[0] | left[1]
        return ~defined, defined
    right = _pair(term.operands[1], functions)
    if term.operator == "and":
        return _and(left, right)
    if term.operator == "or":
        return _or(left, right)
    if term.operator == "implies":
        return _or(_not(left), right)
    return _or(_and(_not(left), right), _and(left, _not(right)))


def _not(pair: Pair) -> Pair:
    return pair[1], pair[0]


def _and(left: Pair, right: Pair) -> Pair:
    return left[0] & right[0], left[1] | right[1]


def _or(left: Pair, right: Pair) -> Pair:
    return _not(_and(_not(left), _not(right)))
