"""Walks z3's terms, and refuses those that are not made of Booleans and bit-vectors."""

from collections.abc import Container, Iterator
from typing import Any

from resqu.system.errors import InputError, LimitError, ToolError, printable

try:
    import z3 as z3
except ImportError:
    raise ToolError("SMT-LIB and z3's terms need z3: pip install z3-solver") from None

QUANTIFIER, BOUND_VARIABLE = -1, -2
"""In place of an operator."""
_WIDEST = 1 << 14
_LONGEST_SHOWN = 120


def subterms(term: Any, seen: set[int], leaves: Container[int] = ()) -> Iterator[tuple[Any, int, list[Any]]]:
    """Each term that is not among the `seen`, with its operator and its operands, from the left.

    Quantifiers and the operators among `leaves` are not entered. The terms are those of z3's C interface,
    which is ten times as quick as its Python objects.
    """
    context, pending = term.ctx_ref(), [term.as_ast()]
    while pending:
        ast = pending.pop()
        if (number := z3.Z3_get_ast_id(context, ast)) in seen:
            continue
        seen.add(number)
        if (kind := z3.Z3_get_ast_kind(context, ast)) in (z3.Z3_QUANTIFIER_AST, z3.Z3_VAR_AST):
            yield ast, QUANTIFIER if kind == z3.Z3_QUANTIFIER_AST else BOUND_VARIABLE, []
            continue
        operator = z3.Z3_get_decl_kind(context, z3.Z3_get_app_decl(context, ast))
        operands = [z3.Z3_get_app_arg(context, ast, i) for i in range(z3.Z3_get_app_num_args(context, ast))]
        yield ast, operator, operands
        if operator not in leaves:
            pending += reversed(operands)


def bound_by(quantifier: Any) -> list[Any]:
    """Its variables, as constants."""
    return [z3.Const(quantifier.var_name(i), quantifier.var_sort(i)) for i in range(quantifier.num_vars())]


def free_constants(assertion: Any, place: str, seen: set[int]) -> Iterator[Any]:
    """Those that are not among the `seen`. Raises an error for any term that cannot become bits."""
    context = assertion.ctx
    bodies: list[tuple[Any, list[Any]]] = [(assertion, [])]
    for body, scope in bodies:
        for ast, operator, operands in subterms(body, seen):
            is_function = operator in (z3.Z3_OP_UNINTERPRETED, z3.Z3_OP_RECURSIVE)
            if is_function and operands:
                problem = "applies a function that is uninterpreted or recursive"
                raise InputError(f"{place}: the term {shown(ast, context, scope)} {problem}")
            _check_sort(ast, context, scope, place)
            if operator == z3.Z3_OP_UNINTERPRETED:
                yield z3.ExprRef(ast, context)
            elif operator == QUANTIFIER:
                variables = bound_by(quantifier := z3.QuantifierRef(ast, context))
                for variable in variables:
                    _check_sort(variable.as_ast(), context, [], place)
                bodies.append((quantifier.body(), scope + variables))


def _check_sort(ast: Any, context: Any, scope: list[Any], place: str) -> None:
    sort = z3.Z3_get_sort(context.ref(), ast)
    kind = z3.Z3_get_sort_kind(context.ref(), sort)
    if kind not in (z3.Z3_BOOL_SORT, z3.Z3_BV_SORT):
        found = f"has the sort {printable(z3.SortRef(sort, context).sexpr())}"
        raise InputError(f"{place}: the term {shown(ast, context, scope)} {found}, expected Bool or BitVec")
    if kind == z3.Z3_BV_SORT:
        check_width(z3.Z3_get_bv_sort_size(context.ref(), sort), place)


def check_width(width: float, place: str) -> None:
    if width > _WIDEST:
        raise LimitError(f"{place}: a bit-vector is wider than the limit of {_WIDEST} bits")


def shown(ast: Any, context: Any, scope: list[Any]) -> str:
    """The start of a term, for a message. The `scope` has the bound variables, outermost first."""
    text = " ".join(z3.substitute_vars(z3.ExprRef(ast, context), *reversed(scope)).sexpr().split())
    return printable(text[:_LONGEST_SHOWN]) + (" ..." if text[_LONGEST_SHOWN:] else "")


def message_of(error: Any) -> str:
    """Of a `Z3Exception`."""
    return error.value.decode(errors="replace") if isinstance(error.value, bytes) else str(error.value)
