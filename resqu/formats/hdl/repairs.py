"""Rewrites what Yosys would give a wrong width or sign, or would not take. A simulator sees no change."""

import re
from collections.abc import Sequence

from resqu.formats.hdl import indices
from resqu.formats.hdl.outline import ASSIGNS, CONSTANTS, INTEGERS, Declared
from resqu.formats.hdl.rewrite import Draft
from resqu.system.errors import InputError

_CHECKS = ("assert", "assume", "restrict", "cover")
_OPERATORS = ("+", "-", "*", "/", "%", "~", "<", ">", "&", "|", "^", "?", "'1")
_DIGITS = r"^(\d+\s*'[sS]?[bodhBODH])[\s\w?]+$"  # of a number with a width, whose value does not matter


def repair(draft: Draft) -> None:
    text, everything = draft.text, range(draft.text.size)
    for at in text.where(everything, "'0", "'1"):  # Yosys gives these a wrong width in constant expressions
        is_argument = text.texts[at - 1] in ("(", ",") and text.texts[at + 1] in (")", ",")
        if not is_argument:
            draft.words[at] = "(1'b0)" if text.texts[at] == "'0" else "(~1'b0)"
    for at in text.where(everything, "$countones", "$countbits"):
        draft.words[at] = f"$signed(32'd0 + {draft.words[at]}"
        draft.words[text.after(at + 1) - 1] += ")"
    for name, module in text.modules().items():
        _sign_parameters(draft, module)
        for at in filter(text.is_instance, text.where(everything, name)):
            _repair_instance(draft, at, module)
        for routine in text.routines(module).items():
            _widen_arguments(draft, module, *routine)
    indices.make_exact(draft)  # this and all that follows copy words, so those must be final
    declared = list(text.declared(everything))
    for at in text.where(everything, "for"):
        if counters := [each for each in declared if text.texts[each.at] == text.counter(at)]:
            before = [each for each in counters if each.at < text.after(at + 1)]
            _type_counter(draft, at, (before or counters)[-1])
    for at in text.where(everything, "function"):
        _as_in_verilog(draft, at)
    procedural = {at for piece in text.procedures(everything) for at in piece}
    for at in text.where(everything, *_CHECKS):
        _make_immediate(draft, at, at in procedural)
    for at in text.where(everything, "case", "casez", "casex"):
        _size_items(draft, at)


def _sign_parameters(draft: Draft, module: range) -> None:
    """Yosys ignores ``signed`` on a parameter without a range."""
    text = draft.text
    for each in (each for each in text.declared(module) if each.keyword in CONSTANTS):
        if text.texts[each.kind[-1]] == "signed":
            for at in text.where(module, text.texts[each.at]):
                if text.texts[at - 1] != "." and text.texts[at + 1] not in ("[", "="):
                    draft.words[at] = f"$signed({draft.words[at]})"


def _width(draft: Draft, declared: Declared) -> str | None:
    text = draft.text
    for at in text.where(declared.kind, "[", *INTEGERS):
        return draft.width(at) if text.texts[at] == "[" else str(INTEGERS[text.texts[at]])
    return None


def _widen(draft: Draft, opening: int, formals: Sequence[Declared], *, is_foreign: bool) -> None:
    """An argument is assigned to its formal, but Yosys computes its constants in their own width."""
    text = draft.text
    by_name = {text.texts[each.at]: each for each in formals}
    for item, in_order in zip(text.items(opening), formals, strict=False):
        is_named = text.texts[item.start] == "."
        formal = by_name.get(text.texts[item.start + 1]) if is_named else in_order
        value = text.inside(item.start + 2) if is_named else item
        if not formal or not text.can_carry(value) or not (width := _width(draft, formal)):
            continue
        if draft.joined(value).strip() == "'1":
            draft.replace(value, "-1")
        elif not (is_foreign and text.names(formal.kind)):
            draft.widen(value, width)


def _repair_instance(draft: Draft, at: int, module: range) -> None:
    text = draft.text
    for cast in text.where(range(at, text.find(at, ";")), "$signed", "$unsigned"):
        if text.texts[cast - 1] in ("(", ",") and text.texts[text.after(cast + 1)] in (")", ","):
            draft.words[text.after(cast + 1) - 1] += " | 1'sb0"  # or older versions of Yosys abort
    if text.texts[at + 1] == "#" and text.can_carry(text.inside(at + 2)):
        formals = [each for each in text.declared(module) if each.keyword == "parameter"]
        _widen(draft, at + 2, formals, is_foreign=True)


def _widen_arguments(draft: Draft, module: range, name: str, routine: range) -> None:
    text = draft.text
    formals = [each for each in text.declared(routine) if each.keyword in ("input", "output")]
    for at in text.where(module, name):
        if text.texts[at + 1] == "(" and at not in routine:
            _widen(draft, at + 1, formals, is_foreign=False)


def _size_items(draft: Draft, case: int) -> None:
    """A ``case`` has one width and one sign, but Yosys computes a constant item in its own."""
    text = draft.text
    items = list(text.case_items(case))
    if computed := [item for item in items if text.where(item, *_OPERATORS)]:
        expressions = (draft.joined(piece).strip() for piece in (text.inside(case + 1), *items))
        kinds = dict.fromkeys(re.sub(_DIGITS, r"\g<1>0", expression) for expression in expressions)
        for item in computed:
            draft.wrap(item, "(1'b1 ? (", f") : ({') | ('.join(kinds)}))")


def _type_counter(draft: Draft, loop: int, counter: Declared) -> None:
    """Yosys gives a loop's counter the type of each value that it gets, and not its own."""
    text, head = draft.text, draft.text.inside(loop + 1)
    name, width = draft.words[counter.at], "32" if counter.keyword == "genvar" else _width(draft, counter)
    is_signed = text.where(counter.kind, "signed", "genvar", *INTEGERS) and not text.where(
        counter.kind, "unsigned"
    )
    first = range(text.find(head.start, "=") + 1, text.find(head.start, ";"))
    step = range(text.find(first.stop + 1, ";") + 1, head.stop)
    if not width or not step:
        return

    def typed(value: str) -> str:
        sized = f"1'b1 ? ({value}) : 32'sd0" if width == "32" else f"{width}'({value})"
        return f"$signed({sized})" if is_signed else f"{{{sized}}}"

    if text.texts[step.start + 1] in ASSIGNS:
        operator, value = text.texts[step.start + 1][:-1], draft.joined(step[2:])
    else:
        operator, value = "+" if text.where(step, "++") else "-", "1"
    draft.replace(first, typed(draft.joined(first)))
    draft.replace(step, f"{name} = {typed(f'{name} {operator} ({value})' if operator else value)}")


def _as_in_verilog(draft: Draft, function: int) -> None:
    """Older versions of Yosys take no type before a function's range, and no ``return``."""
    text = draft.text
    name = text.find(function + 1, "(", ";") - 1
    for at in text.where(range(function, name), "logic", "reg"):
        draft.words[at] = ""
    for at in text.where(text.inside(function), "return"):
        rest = text.find(at, ";") + 1
        while text.texts[rest] in ("end", "else"):
            rest = rest + 1 if text.texts[rest] == "end" else text.statement(rest + 1).stop
        if text.texts[rest] == "endfunction" and not _is_in_loop(draft, function, at):
            draft.words[at] = f"{draft.words[name]} = "


def _is_in_loop(draft: Draft, start: int, at: int) -> bool:
    loops = draft.text.where(range(start, at), "for", "while", "repeat", "forever", "do", "foreach")
    return any(at in draft.text.statement(loop) for loop in loops)


def _make_immediate(draft: Draft, at: int, is_procedural: bool) -> None:
    """Yosys takes no clock, ``disable iff`` or ``|->`` in a property, and no action after it."""
    text = draft.text
    opening = text.find(at, "(", ";")
    kind = text.texts[at + 1 : opening]
    if text.texts[opening] != "(" or kind not in ([], ["property"], ["final"], ["#", "0"]):
        return
    if not kind and not is_procedural and text.texts[at - 1] not in (";", ":", "end", "begin"):
        return  # Verilog 2005 has no such keywords
    end = actions = text.after(opening)
    if text.texts[end] != "else":
        end = text.statement(end).stop
    if text.texts[end] == "else" and text.texts[actions] != ";":
        end = text.statement(end + 1).stop
    if text.targets(range(actions, end)):
        raise InputError(f"{text.tokens[at].place}: the action of an assertion may print, but not assign")
    start, event, condition = opening + 1, "", ""
    if text.texts[start] == "@":
        event, start = draft.joined(range(start, text.after(start + 1))), text.after(start + 1)
    if text.texts[start : start + 2] == ["disable", "iff"]:
        condition, start = f"({draft.joined(text.inside(start + 2))}) || ", text.after(start + 2)
    stop = text.inside(opening).stop
    while (arrow := text.find(start, "|->", stop=stop)) < stop:
        condition, start = f"{condition}!({draft.joined(range(start, arrow))}) || ", arrow + 1
    keyword = "assume" if text.texts[at] == "restrict" else text.texts[at]
    check = f"{keyword} ({condition}({draft.joined(range(start, stop))}));"
    if text.texts[at] == "cover":
        check = ";" if is_procedural else ""
    elif not is_procedural:
        check = f"always {event or '@*'} {check}"
    has_label = not is_procedural and text.texts[at - 1] == ":" and text.texts[at - 3] != "begin"
    draft.replace(range(at - 2 * has_label, end), check)
