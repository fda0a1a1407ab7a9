"""Makes a formula of z3's terms. z3 turns words into bits, and the reader of QCIR moves the quantifiers out.

z3 gets one quantifier's body at a time, with a Boolean in place of each quantifier in it.
"""

from collections import Counter
from collections.abc import Sequence
from operator import eq, ge, le
from typing import Any, TypeAlias

from resqu._core import _native
from resqu.formula.buses import Bus
from resqu.formula.gates import Gates
from resqu.formula.names import distinct, require_name
from resqu.formula.z3terms import QUANTIFIER, bound_by, free_constants, message_of, shown, subterms, z3
from resqu.literals import input_literals
from resqu.system.errors import InputError, LimitError, printable

Matrix: TypeAlias = tuple[list[str], list[int], Gates, dict[str, Bus]]
"""The arguments of `circuit_formula`."""

_MOST_MEGABYTES = 1024
_GATES = {
    z3.Z3_OP_TRUE: "and()",
    z3.Z3_OP_FALSE: "or()",
    z3.Z3_OP_AND: "and({})",
    z3.Z3_OP_OR: "or({})",
    z3.Z3_OP_NOT: "and(-{})",
    z3.Z3_OP_XOR: "xor({})",
    z3.Z3_OP_EQ: "xor(-{})",
    z3.Z3_OP_ITE: "ite({})",
}
_COUNTS = {
    z3.Z3_OP_PB_AT_MOST: le,
    z3.Z3_OP_PB_LE: le,
    z3.Z3_OP_PB_AT_LEAST: ge,
    z3.Z3_OP_PB_GE: ge,
    z3.Z3_OP_PB_EQ: eq,
}


def matrix_of(expression: Any) -> Matrix:
    terms = expression.assertions() if isinstance(expression, z3.Solver) else expression
    terms = list(terms) if isinstance(terms, list | tuple | z3.AstVector) else [terms]
    if not all(map(z3.is_bool, terms)):
        raise InputError("expected a Boolean expression of z3, a list of them, or a Solver")
    context = z3.Context()  # in a new one, the gates do not depend on what z3 did before
    return conjunction_of([("the formula", term.translate(context)) for term in terms], context)


def conjunction_of(assertions: Sequence[tuple[str, Any]], context: Any) -> Matrix:
    """Each of the Boolean terms comes with its place, for messages."""
    seen: set[int] = set()
    free = [constant for place, term in assertions for constant in free_constants(term, place, seen)]
    try:
        qcir = _Qcir(z3.And(*(term for _, term in assertions), context), free)
        symbols, levels, packed, root = _native.read_qcir("\n".join(qcir.lines).encode())
    except z3.Z3Exception as error:
        raise LimitError(f"z3 stopped while it turned words into bits: {message_of(error)}") from None
    except _native.Fault:
        raise LimitError("the formula grows too much: each quantifier under =, xor or ite doubles") from None
    return _named(qcir.variables, symbols.decode().split(), levels, Gates(len(levels), packed, root))


class _Qcir:
    """The `lines` of a term in QCIR. There, bit i of `variables[n]` is named ``n.i``."""

    def __init__(self, term: Any, free: list[Any]) -> None:
        self._context = context = term.ctx
        simplify = z3.With(z3.Tactic("simplify", context), blast_distinct=True, hi_div0=True)
        blast = z3.With(z3.Tactic("bit-blast", context), max_memory=_MOST_MEGABYTES)
        self._blast = z3.Then(simplify, blast)
        self._written: set[int] = set()
        self._alive: list[Any] = []  # z3 gives the id of a term that has died to another
        self._parts: dict[int, Any] = {}
        self._pending: list[Any] = []
        self.variables: list[Any] = []
        words, bits = self._declare(free)
        self.lines = [f"exists({bits})", "output(all)"]
        self._define("all", "and({})", z3.substitute(term, *zip(free, words, strict=True)))
        for part in self._pending:
            if z3.is_quantifier(part):
                words, bits = self._declare(bound_by(part))
                gate = f"{'forall' if part.is_forall() else 'exists'}({bits}; {{}})"
                self._define(f"p{part.get_id()}", gate, z3.substitute_vars(part.body(), *reversed(words)))
            else:
                self._define(f"p{part.get_id()}", "and({})", _as_sum(part))

    def _declare(self, variables: list[Any]) -> tuple[list[Any], str]:
        """A term over new Booleans for each of the variables, and the list of those Booleans."""
        one, zero = z3.BitVecVal(1, 1, self._context), z3.BitVecVal(0, 1, self._context)
        words, symbols = [], []
        for number, variable in enumerate(variables, len(self.variables)):
            own = [f"{number}.{i}" for i in range(_width(variable) or 1)]
            bits = [z3.Bool(symbol, self._context) for symbol in own]
            words.append(
                concatenated([z3.If(bit, one, zero) for bit in bits]) if _width(variable) else bits[0]
            )
            symbols += own
        self.variables += variables
        return words, ", ".join(symbols)

    def _define(self, name: str, gate: str, body: Any) -> None:
        goal = z3.Goal(ctx=self._context)
        goal.add(self._without_parts(body))
        self._alive.append(blasted := self._blast(goal).as_expr())
        self.lines.append(f"{name} = {gate.format(self._gate(blasted.as_ast()))}")
        for ast, operator, operands in subterms(blasted, self._written):
            if operator == z3.Z3_OP_UNINTERPRETED and not operands:
                text = f"and({z3.Z3_ast_to_string(self._context.ref(), ast).strip('|')})"
            elif operator in _GATES:
                text = _GATES[operator].format(", ".join(map(self._gate, operands)))
            else:
                raise InputError(f"z3 cannot turn this into bits: {shown(ast, self._context, [])}")
            self.lines.append(f"{self._gate(ast)} = {text}")

    def _gate(self, ast: Any) -> str:
        return f"g{z3.Z3_get_ast_id(self._context.ref(), ast)}"

    def _without_parts(self, body: Any) -> Any:
        """With a Boolean for each quantifier and each count, such as `AtMost`. Those are defined later."""
        pairs = []
        for ast, operator, _ in subterms(body, set(), _COUNTS):
            if operator == QUANTIFIER or operator in _COUNTS:
                part = (z3.QuantifierRef if operator == QUANTIFIER else z3.BoolRef)(ast, self._context)
                if self._parts.setdefault(part.get_id(), part) is part:
                    self._pending.append(part)
                pairs.append((part, z3.Bool(f"p{part.get_id()}", self._context)))
        return z3.substitute(body, *pairs)


def _width(variable: Any) -> int:
    """0 for a Boolean."""
    return int(variable.sort().size()) if z3.is_bv_sort(variable.sort()) else 0


def concatenated(bits: list[Any]) -> Any:
    """The first is the least significant."""
    if len(bits) == 1:
        return bits[0]
    return z3.Concat(concatenated(bits[len(bits) // 2 :]), concatenated(bits[: len(bits) // 2]))


def _as_sum(count: Any) -> Any:
    """z3's own encodings of a count have helper variables, which would be wrong under a negation."""
    bound, *weights = map(int, count.decl().params())
    weights = weights or [1] * count.num_args()
    width = (abs(bound) + sum(map(abs, weights))).bit_length() + 1
    total = zero = z3.BitVecVal(0, width, count.ctx)
    for weight, term in zip(weights, count.children(), strict=True):
        total += z3.If(term, z3.BitVecVal(weight, width, count.ctx), zero)
    return _COUNTS[count.decl().kind()](total, bound)


def _named(variables: list[Any], symbols: list[str], levels: list[int], gates: Gates) -> Matrix:
    """The gates over the variables' own names. A symbol repeats where its quantifier was copied."""
    copies: Counter[str] = Counter()
    bits = []
    for symbol, level in zip(symbols, levels, strict=True):
        number, index = map(int, symbol.split("."))
        copies[symbol] += 1
        bits.append((level, number, copies[symbol], index))
    ordered = sorted(bits)
    words = [variables[number] for _, number, _, index in ordered if index == 0]
    buses, labels = {}, []
    for word, name in zip(words, distinct([require_name(word.decl().name()) for word in words]), strict=True):
        if _width(word):
            buses[name] = Bus(name, _width(word) - 1, 0)
        labels += buses[name].labels if name in buses else [name]
    if twice := [label for label, count in Counter([*labels, *buses]).items() if count > 1]:
        raise InputError(f"'{printable(twice[0])}' names both a variable and a bit of a bit-vector")
    aig, literals = _native.Aig(len(bits)), input_literals(ordered)
    (root,) = aig.graft(gates.packed, [literals[bit] for bit in bits], [gates.root])
    return labels, levels, Gates(len(bits), aig.gate_bytes(), root), buses
