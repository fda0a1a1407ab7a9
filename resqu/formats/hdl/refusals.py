"""Refuses what the text alone shows: blocks whose result depends on the order of events, and endless work."""

import re
from graphlib import CycleError, TopologicalSorter

from resqu.formats.hdl.outline import ALWAYS, ASSIGNS, CONSTANTS, SIGNALS, Outline
from resqu.formats.hdl.preprocess import READ_MEMORY
from resqu.system.errors import InputError, LimitError, printable

WIDEST = 1 << 20  # bits
MOST_ROUNDS = 1 << 17

_LARGE = r"(?i)('s?d *)?0*([2-9]\d{6}|[1-9]\d{7,})|'s?h *0*[1-9a-f][\da-f]{6,}"  # numbers above that
_QUERIES = ("$bits", "$size", "$left", "$right", "$low", "$high")
_LIVENESS = "is about what happens eventually. resqu takes safety properties: put a bound on the wait"
_TIME = "spans several cycles, which Yosys cannot read. Use a register or $past in an immediate assertion"
_REFUSED = dict.fromkeys(("s_eventually", "eventually", "s_until", "s_until_with"), _LIVENESS)
_REFUSED |= dict.fromkeys(("##", "|=>"), _TIME)


def check(text: Outline) -> None:
    for at in text.where(range(text.size), "property"):
        if found := text.where(text.inside(at + 1), *_REFUSED):
            word = text.tokens[found[0]]
            raise InputError(f"{word.place}: '{word.text}' {_REFUSED[word.text]}.")
    for at in text.where(range(text.size), "bind"):
        if text.is_name(at + 1):
            raise InputError(
                f"{text.tokens[at].place}: Yosys ignores 'bind'. Put the instance into the module."
            )
    _check_members(text)
    for piece in text.procedures(range(text.size)):
        _check_procedure(text, piece)
    _check_widths(text)
    for at in text.where(range(text.size), "for"):
        _check_loop(text, at)
    _check_hierarchy(text)
    for module in text.modules().values():
        if text.where(module, *ALWAYS, "initial", "function"):
            _Events(text, module).check()


def check_warning(text: Outline, warning: str) -> None:
    """Yosys only warns of these, and goes on with another meaning."""
    if found := re.search(r"Identifier `\\(\S+\.\S+)' is implicitly declared", warning):
        place = warning.partition(": Yosys says")[0]
        raise InputError(f"{place}: Yosys cannot reach '{found[1]}' by its path. Pass it through a port.")
    found = re.search(r"Resizing cell port \S*?([\w$]+)(?:\[\d+\])?\.(\w+) from (\d+) bits to (\d+)", warning)
    if not found or int(found[3]) > int(found[4]):
        return
    instance, port = found[1], found[2]
    positions = {  # in any module, since the warning does not say which
        position
        for module in text.modules().values()
        for position, item in enumerate(text.ports(module))
        if text.where(item, port)
    }
    for at in text.where(range(text.size), instance):
        if text.texts[opening := text.after_selects(at + 1)] != "(":
            continue
        for position, item in enumerate(text.items(opening)):
            is_named = text.texts[item.start] == "."
            is_meant = text.texts[item.start + 1] == port if is_named else position in positions
            if is_meant and text.can_carry(item):
                raise InputError(
                    f"{text.tokens[item.start].place}: the port '{port}' is wider than its expression, "
                    "and simulators differ on the upper bits. Assign the expression to a wire first."
                )


def _check_hierarchy(text: Outline) -> None:
    """A module may contain itself only under a condition."""
    modules = text.modules()
    parts = {
        name: {text.texts[at] for at in module if text.texts[at] in modules and text.is_instance(at)}
        for name, module in modules.items()
        if not text.where(module, "if", "case", "for") or not text.where(module, "parameter")
    }
    try:
        TopologicalSorter(parts).prepare()
    except CycleError as error:
        name = error.args[1][0]
        place = text.tokens[modules[name].start].place
        raise InputError(f"{place}: the module {printable(name)} contains itself") from None


def _check_members(text: Outline) -> None:
    """Older versions of Yosys take the range of a struct for that of its member."""
    kinds: dict[str, set[tuple[str, ...]]] = {}
    for each in text.members():
        kinds.setdefault(text.texts[each.at], set()).add(tuple(text.texts[each.kind.start : each.kind.stop]))
        if not all(map(text.is_plain_range, text.where(each.kind, "["))):
            raise InputError(
                f"{text.tokens[each.at].place}: Yosys misreads a member whose range is not [N:0]"
            )
    for at in (at for at in text.where(range(text.size), *kinds) if text.texts[at - 1] == "."):
        is_index = text.texts[at + 1] == "[" and ":" not in text.texts[at + 1 : text.after(at + 1)]
        if text.texts[at - 4] in _QUERIES or (is_index and len(kinds[text.texts[at]]) > 1):
            raise InputError(f"{text.tokens[at].place}: Yosys misreads this member. Copy it to a wire first.")


def _check_procedure(text: Outline, piece: range) -> None:
    for at in text.where(piece, "#"):
        if text.texts[at - 1] not in ("<=", "assert", "assume"):
            raise InputError(f"{text.tokens[at].place}: a delay within a block has no meaning in a circuit")
    for at in text.where(piece, "inout"):
        raise InputError(f"{text.tokens[at].place}: Yosys misreads 'inout' here. Use an input and an output.")
    late = set[str]()
    for start, operator in text.assignments(piece):
        targets = text.targets(range(start, operator + 1))
        if text.texts[operator] == "<=":
            late |= targets
        elif both := targets & late:
            raise InputError(
                f"{text.tokens[start].place}: '{printable(min(both))}' is assigned with '=' after '<=', so "
                "the earlier assignment takes effect last. Use one of the two."
            )


def _check_widths(text: Outline) -> None:
    """Yosys cuts a bound to 32 bits, so that a vast bus would pass for a narrow one."""
    everything = range(text.size)
    large = {at for at in everything if re.fullmatch(_LARGE, text.texts[at].replace("_", ""))}
    if not large:
        return
    declared = list(text.declared(everything))
    vast = {text.texts[d.at] for d in declared if d.keyword in CONSTANTS and large & {d.at + 2, d.at + 3}}
    culprits = [at for at in large if text.texts[at + 1].startswith(("'", "{"))]
    for opening in text.where(everything, "["):
        inside = text.inside(opening)
        if text.find(inside.start, ":") < inside.stop and not text.where(inside, "(", "/", "%", ">", "?"):
            culprits += (
                at for at in inside if (at in large or text.texts[at] in vast) and text.texts[at + 1] != "["
            )
    if culprits:
        raise LimitError(f"{text.tokens[min(culprits)].place}: a width passes the limit of {WIDEST} bits")


def _check_loop(text: Outline, at: int) -> None:
    """Catches the usual slips at once. Any other endless loop ends at the limits under which Yosys runs."""
    head = " ".join(text.texts[position] for position in text.inside(at + 1)).replace("_", "")
    found = re.fullmatch(
        r"(?:\w+ )?(?P<i>\w+) = (?P<first>[^;]+) ; (?P=i) (?P<order>[<>])=? (?P<last>[^;&|?]+) ; (?P=i) "
        r"(?:(?P<twice>\+\+|--)|(?:= (?P=i) )?(?P<sign>[-+])=? (?P<step>\d{1,9})|= (?P=i))",
        head,
    )
    if not found or text.where(text.statement(at), "break", "disable", "return"):
        return
    step = 1 if found["twice"] else int(found["step"] or 0)
    is_upward = (found["twice"] or found["sign"] or "+")[0] == "+"
    numbers = [int(found[end]) for end in ("first", "last") if re.fullmatch(r"\d{1,99}", found[end])]
    first, last = numbers if len(numbers) == 2 else (0, 0)
    must_rise = found["order"] == "<"
    distance = last - first if must_rise else first - last
    never_arrives = not step or is_upward != must_rise
    if distance >= 0 and (never_arrives or distance > step * MOST_ROUNDS):
        raise LimitError(
            f"{text.tokens[at].place}: this loop does not end within the limit of {MOST_ROUNDS} rounds"
        )


class _Events:
    """Yosys takes every block to follow all that it reads at once. A simulator runs it only when it wakes."""

    def __init__(self, text: Outline, module: range) -> None:
        self._text = text
        procedures = list(text.procedures(module))
        self._blocks = [piece for piece in procedures if text.texts[piece.start] in ALWAYS]
        self._assigns = [
            range(at, text.find(at, ";"))
            for at in text.where(module, "assign", "wire")
            if text.texts[text.find(at, "=", ";")] == "="
        ]
        within = {at for piece in procedures for at in piece}
        declared = [each for each in text.declared(module) if each.at not in within]
        self._constants = {text.texts[each.at] for each in declared if each.keyword in CONSTANTS}
        self._signals = {text.texts[each.at] for each in declared if each.keyword in SIGNALS}
        changed = set().union(*map(text.targets, self._blocks))
        self._module, self._routines = module, text.routines(module)
        self._hidden: dict[str, set[str]] = {}  # what each routine reads beside its arguments
        self._effects: dict[str, set[str]] = {}  # and what it changes beside its own variables
        self._tables: set[str] = set()
        for piece in procedures:
            if text.texts[piece.start] == "initial":
                loaded = {text.texts[text.find(at + 2, ",") + 1] for at in text.where(piece, *READ_MEMORY)}
                self._tables |= (text.targets(piece) | loaded) - changed
        for name, piece in self._routines.items():
            own = {name, *(text.texts[each.at] for each in text.declared(piece))}
            self._effects[name] = text.targets(piece) - own
            self._hidden[name] = text.names(piece) - own - self._effects[name]

    def check(self) -> None:
        text = self._text
        clocked = [block for block in self._blocks if text.where(block, "posedge", "negedge")]
        for piece in self._assigns:
            self._require(piece, text.names(piece), "a function that is called here")
        for block in self._blocks:
            if text.texts[block.start] != "always" or text.texts[block.start + 1] != "@" or block in clocked:
                continue
            waited = range(block.start + 2, text.after(block.start + 2))
            if not text.where(waited, "*"):
                ends = ("(", "or", ",", ")")
                whole = {
                    text.texts[at] for at in waited if {text.texts[at - 1], text.texts[at + 1]} <= {*ends}
                }
                whole = whole if len(waited) > 1 else text.names(waited)
                self._require(block, whole, "this block")
                continue
            self._require(block, text.names(block), "a function that is called here")
            if text.targets(block) and not text.names(block) - text.targets(block) - self._constants:
                raise InputError(
                    f"{text.tokens[block.start].place}: this block reads no signal, so a simulator never "
                    "runs it. Use 'assign' or 'always_comb'."
                )
        for block in clocked:
            self._check_race(block, clocked)
        self._check_effects()

    def _check_effects(self) -> None:
        text = self._text
        for name, piece in self._routines.items():
            changed = self._effects[name] & text.targets(piece, *ASSIGNS, "++", "--")
            if changed and text.texts[piece.start] == "function":
                raise InputError(
                    f"{text.tokens[piece.start].place}: the function changes '{printable(min(changed))}', "
                    "which is not its own. Declare that within it, or use a task."
                )
        for at in text.where(self._module, "for"):
            body = text.statement(text.after(at + 1))
            called = self._names(body) & self._routines.keys()
            changed = text.targets(body).union(*map(self._effects.__getitem__, called))
            if text.counter(at) in changed - {text.texts[each.at] for each in text.declared(body)}:
                raise InputError(
                    f"{text.tokens[at].place}: the loop's body changes its counter "
                    f"'{printable(text.counter(at))}', which Yosys ignores. Use a flag, or another variable."
                )

    def _names(self, piece: range) -> set[str]:
        """With those in the routines that it calls."""
        names, pending = self._text.names(piece), set(self._hidden)
        while called := names & pending:
            names, pending = names.union(*map(self._hidden.__getitem__, called)), pending - called
        return names

    def _reads(self, piece: range) -> set[str]:
        return self._names(piece) & self._signals

    def _require(self, piece: range, waited: set[str], reader: str) -> None:
        if missing := self._reads(piece) - waited - self._text.targets(piece) - self._tables:
            raise InputError(
                f"{self._text.tokens[piece.start].place}: {reader} reads '{printable(min(missing))}', but a "
                "simulator does not run it again when that changes. Use 'always @*', and give a function "
                "all that it reads as arguments."
            )

    def _check_race(self, block: range, clocked: list[range]) -> None:
        text = self._text
        early = text.targets(block, "=") & self._signals
        followers = [piece for piece in (*self._assigns, *self._blocks) if piece not in clocked]
        while woken := [piece for piece in followers if (text.names(piece) - text.targets(piece)) & early]:
            early = early.union(*map(text.targets, woken))
            followers = [piece for piece in followers if piece not in woken]
        for other in clocked:
            if other != block and (racing := (self._reads(other) - text.targets(other)) & early):
                raise InputError(
                    f"{text.tokens[other.start].place}: this block reads '{printable(min(racing))}', which "
                    f"the block at {text.tokens[block.start].place} changes with '=' at the same edge. "
                    "A simulator may run either first: assign with '<='."
                )
