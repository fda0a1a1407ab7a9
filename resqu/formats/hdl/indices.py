"""Rewrites indices so that Yosys reads x out of range, and writes nothing there.

Left alone, it cuts an array's index to the bits that it needs, and lets the sums for a part wrap around.
"""

import re

from resqu.formats.hdl.outline import CONSTANTS, SIGNALS, Outline
from resqu.formats.hdl.rewrite import TRUE_WIRE, Draft
from resqu.system.errors import InputError, LimitError

MOST_NESTED = 6  # each level makes the text several times as long

_OF_THE_PAST = ("$past", "$stable", "$rose", "$fell", "$changed")
_MAY_GIVE_X = r"[/%\[]|\*\*|'[\w\s]*[xzXZ?]"
# Yosys would take a constant x for 0. It finds a part's width with all wires at 0, where this is no x.
_UNKNOWN_INDEX = f"$signed({{32{{{TRUE_WIRE}}}}} & 32'bx)"


def make_exact(draft: Draft) -> None:
    text, everything = draft.text, range(draft.text.size)
    declared = {each.at for each in text.declared(everything)}
    dimensions = _dimensions(text)
    shifted = {
        text.texts[each.at]
        for each in text.declared(everything)
        if not all(map(text.is_plain_range, text.where(each.kind, "[")))
    }
    members = {text.texts[each.at]: text.where(each.kind, "[") for each in text.members()}
    statements = dict(pair for piece in text.procedures(everything) for pair in text.assignments(piece))
    depths, written_in_part = [0] * text.size, set[int]()
    for at in reversed(everything):  # so that an index is ready before the one around it
        if not text.is_name(at) or text.texts[at + 1] != "[" or at in declared:
            continue
        conditions = []
        for dimension, opening in enumerate(text.brackets(at + 1), 1):
            depths[opening] = 1 + max((depths[inner] for inner in text.inside(opening)), default=0)
            if depths[opening] > MOST_NESTED:
                raise LimitError(f"{text.tokens[at].place}: indices are nested more than {MOST_NESTED} deep")
            bounds = None
            if text.texts[at - 1] == "." and dimension == len(members.get(text.texts[at], ())) == 1:
                # Older versions of Yosys miscompute $high of a member.
                (declaration,) = members[text.texts[at]]
                bounds = "0", f"({draft.joined(text.inside(declaration)[:-2])})"
            elif dimension <= dimensions.get(text.texts[at], 0):
                array = f"{draft.joined(_path(text, at))}, {dimension}"
                bounds = f"$low({array})", f"$high({array})"
            conditions += _index(draft, opening, bounds, is_target=at in statements)
        is_part = dimension > dimensions.get(text.texts[at], 0)
        if is_part and at in statements and (dimension > 1 or _is_computed(text, opening)):
            _isolate_value(draft, opening)
            written_in_part.add(at)
        elif (
            is_part
            and text.texts[at] in shifted
            and any(_is_computed(text, x) for x in text.brackets(at + 1)[:-1])
        ):
            raise InputError(
                f"{text.tokens[at].place}: Yosys misreads a part of an array's word, unless its range is "
                "[N:0]. Copy the word to a variable first."
            )
        if conditions:
            _guard(draft, at, " && ".join(conditions))
    if written_in_part:
        _dispel_latches(draft, written_in_part)
    for function in text.routines(everything).values():
        if _is_miscomputed(text, function):
            for at, _ in text.assignments(function):
                if at not in declared:
                    _guard(draft, at, TRUE_WIRE)
    for module in text.modules().values():
        if any(TRUE_WIRE in draft.words[at] for at in module):
            draft.words[module.stop] = f" wire {TRUE_WIRE} = 1; endmodule"


def _dimensions(text: Outline) -> dict[str, int]:
    """How many of a name's indices Yosys does not check: those of arrays."""
    everything, dimensions = range(text.size), dict[str, int]()
    for each in text.declared(everything):
        name, packed = text.texts[each.at], len(text.where(each.kind, "["))
        inherited = [dimensions[text.texts[at]] for at in each.kind if text.texts[at] in dimensions]
        is_vector = packed <= 1 and not (packed and text.is_name(each.kind.start))
        count = len(text.brackets(each.at + 1)) + packed * (not is_vector) + max(inherited, default=0)
        dimensions[name] = max(count, dimensions.get(name, 0))
    return dimensions


def _is_miscomputed(text: Outline, function: range) -> bool:
    """Yosys computes a call with constant arguments by other rules, which go wrong for these."""
    ranges = [at for each in text.declared(function) for at in text.where(each.kind, "[")]
    ranges += text.where(range(function.start, text.find(function.start + 1, "(", ";")), "[")
    return bool(text.where(function, "casez", "casex")) or not all(map(text.is_plain_range, ranges))


def _is_computed(text: Outline, opening: int) -> bool:
    colon = text.colon(opening)
    return text.texts[colon] != ":" and text.number(range(opening + 1, colon)) is None


def _isolate_value(draft: Draft, opening: int) -> None:
    """For a part at a computed index, Yosys would compute it unsigned, and as wide as the whole vector."""
    text, operator = draft.text, draft.text.after(opening)
    if re.fullmatch(r"[-+*/%&|^<]?=", text.texts[operator]):
        start = text.after(operator + 2) if text.texts[operator + 1] == "#" else operator + 1
        value = range(start, text.find(start, ";"))
        draft.wrap(value, "{", "}")
        draft.widen(value, draft.width(opening))
        if text.texts[operator] not in ("=", "<="):  # the part is an operand too, and is unsigned
            draft.wrap(value, "(", ") | 1'b0")


def _dispel_latches(draft: Draft, targets: set[int]) -> None:
    """Where older versions of Yosys suspect a latch, they write a part by a 'case' that misses indices.

    They suspect none in a block that waits for an edge, and none for a variable that is assigned as a whole.
    """
    text = draft.text
    for piece in text.procedures(range(text.size)):
        keyword, at = text.texts[piece.start], piece.start + 1
        if keyword == "function":
            at = text.find(at, ";") + 1
            while text.texts[at] in (*SIGNALS, *CONSTANTS, "begin", ":") or text.texts[at - 1] == ":":
                at = text.find(at, ";") + 1 if text.texts[at] in (*SIGNALS, *CONSTANTS) else at + 1
            names = {text.texts[x] for x in targets if x in piece and len(text.brackets(x + 1)) == 1}
            names -= {text.texts[each.at] for each in text.declared(range(at, piece.stop))}
            draft.words[at - 1] += "".join(
                f" {draft.name_for_yosys(name)} = {draft.name_for_yosys(name)};" for name in sorted(names)
            )
        elif keyword.startswith("always") and not text.where(piece, "posedge", "negedge", *_OF_THE_PAST):
            end = text.after(at + 1) if text.texts[at] == "@" else at
            draft.replace(range(piece.start, end), f"always @(posedge {TRUE_WIRE})")


def _guard(draft: Draft, statement: int, condition: str) -> None:
    draft.words[statement] = f" begin if ({condition}) {draft.words[statement]}"
    draft.words[min(draft.text.find(statement, ";"), draft.text.size - 1)] += " end "


def _path(text: Outline, at: int) -> range:
    """A name with the scopes before it."""
    start = at
    while text.texts[start - 1] == ".":
        start -= 2
        while text.texts[start] == "]":
            start = max(text.where(range(start), "["), default=1) - 1
    return range(start, at + 1)


def _index(draft: Draft, opening: int, bounds: tuple[str, str] | None, *, is_target: bool) -> list[str]:
    """Gives the condition under which a statement writes at this index, if it needs one."""
    text, inside = draft.text, draft.text.inside(opening)
    split = text.colon(opening)
    index, is_part = range(inside.start, split), split < inside.stop
    is_constant_bit = text.number(index) is not None and not bounds and not is_part
    if not index or text.texts[split] == ":" or is_constant_bit:
        return []
    exact, conditions = _exact(draft, index), []
    lowest = highest = exact
    if is_part:
        draft.replace(width := range(split + 1, inside.stop), length := _exact(draft, width))
        if text.texts[split] == "+:":
            highest = f"{exact} + {length} - 1"
        else:
            lowest = f"{exact} - {length} + 1"
    within = f"{lowest} >= {bounds[0]} && {highest} <= {bounds[1]}" if bounds else f"{exact} == {exact}"
    if bounds and is_target and not is_part:
        conditions.append(within)
    elif bounds or re.search(_MAY_GIVE_X, "".join(text.texts[index.start : index.stop])):
        exact = f"(({within}) === 1'b1 ? {exact} : {_UNKNOWN_INDEX})"
    draft.replace(index, exact)
    return conditions


def _exact(draft: Draft, piece: range) -> str:
    """The value that the expression has by itself, as a signed number that a wider sum cannot change."""
    value = draft.joined(piece)
    if draft.text.number(piece) is not None:
        return f"({value})"
    is_signed = f"(1'b1 ? 1'sb1 : ({value})) < 0"
    return f"({is_signed} ? $signed({value}) : $signed({{1'b0, {value}}}))"
