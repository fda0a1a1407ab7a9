#!/usr/bin/env python3
"""Confirms that a circuit wins a quantified Boolean formula, from evidence and without any search.

It reads the formula (QDIMACS, prenex QCIR or QAIGER) and the circuit (AIGER), checks whose strategy the
circuit is and what each function reads, builds the canonical miter, and checks that the evidence, an LRAT
proof, refutes it. With --cnf it writes the miter, for a formally verified checker such as cake_lpr.

With --region or --rank, FORMULA is a safety game in SYNTCOMP's format, and CIRCUIT is its solution.

This one file is all that you have to trust. It uses only Python's standard library, and you can copy it
anywhere. What it does not understand, it refuses.

exit status: 0 if the circuit wins, 1 if that is not shown, 2 for a file that cannot be read or written
"""

import argparse
import bz2
import graphlib
import gzip
import importlib
import io
import lzma
import os
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import reduce
from itertools import count
from typing import Any, NamedTuple

# Literals are those of DIMACS throughout. Variable 1 is the constant false.
FALSE, TRUE = 1, -1
Gate = tuple[int, int]


class BadFile(Exception):
    """A file is not understood."""


class NotShown(Exception):
    """The files are understood, and do not show that the circuit wins."""


# Files


def open_zstd(file: Any) -> Any:
    for library in ("compression.zstd", "backports.zstd"):  # Python has the first from 3.14 on
        with suppress(ImportError):
            return importlib.import_module(library).open(file)
    raise OSError("this Python has no zstd, so unpack it first, with 'zstd -d'")


COMPRESSIONS: dict[bytes, Callable[..., Iterable[bytes]]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    b"BZh": bz2.open,
    b"\x28\xb5\x2f\xfd": open_zstd,
}


def lines_of(path: str) -> Iterator[bytes]:
    try:
        with open(0 if path == "-" else path, "rb") as file:
            start = file.peek(6)[:6]
            unpack = next((each for magic, each in COMPRESSIONS.items() if start.startswith(magic)), None)
            yield from unpack(file) if unpack else file
    except MemoryError:
        raise
    except Exception as error:  # the libraries share no base class
        raise BadFile(f"{path}: cannot read it: {error}") from None


def numbers(text: bytes, place: str) -> list[int]:
    try:
        if not text.translate(None, b"0123456789- \t\r\n"):
            return list(map(int, text.split()))
    except ValueError:
        pass
    raise BadFile(f"{place}: expected numbers, found {text[:60].strip().decode('latin-1')!r}")


# Circuits


class Graph:
    """AND gates over inputs. The inputs are the variables from 2 on, and the gates follow them."""

    def __init__(self, inputs: int) -> None:
        self.first_gate = 2 + inputs
        self.gates: list[Gate] = []

    def both(self, left: int, right: int) -> int:
        self.gates.append((left, right))
        return self.first_gate + len(self.gates) - 1

    def all(self, literals: Sequence[int]) -> int:
        return reduce(self.both, literals) if literals else TRUE

    def any(self, literals: Sequence[int]) -> int:
        return -self.all([-literal for literal in literals])

    def choice(self, test: int, then: int, otherwise: int) -> int:
        return self.any([self.both(test, then), self.both(-test, otherwise)])

    def copy(self, other: "Graph", inputs: Sequence[int], roots: Iterable[int]) -> list[int]:
        """Appends all the other's gates, which read `inputs` here. Gives the literals of its `roots`."""
        first = self.first_gate + len(self.gates)
        images = [0, FALSE, *inputs, *range(first, first + len(other.gates))]
        images += [-image for image in reversed(images[1:])]  # so that a negative index finds the negation
        self.gates += [(images[left], images[right]) for left, right in other.gates]
        return [images[root] for root in roots]

    def latest_read(self, positions: Sequence[int]) -> list[int]:
        """For each variable, the largest position of an input that it reads. Raises `CycleError`."""
        order: Iterable[int] = range(self.first_gate, self.first_gate + len(self.gates))
        reads = {gate: (abs(left), abs(right)) for gate, (left, right) in zip(order, self.gates, strict=True)}
        if any(max(operands) >= gate for gate, operands in reads.items()):
            order = filter(reads.__contains__, graphlib.TopologicalSorter(reads).static_order())
        latest = [0, 0, *positions, *[0] * len(self.gates)]
        for gate in order:
            latest[gate] = max(latest[operand] for operand in reads[gate])
        return latest


class Aiger(NamedTuple):
    graph: Graph
    roots: list[int]
    inputs: list[bytes]
    """The ports' symbols. A port without one has half its literal, if that is even."""
    outputs: list[bytes]
    comments: bytes
    latches: list[tuple[int, int]]
    """Each one's next state and first value. In the graph, they follow the inputs."""
    variables: dict[int, int]
    """The graph's variable for each even literal of the file, in the graph's order."""


def read_aiger(path: str, data: bytes, *, is_game: bool = False) -> Aiger:
    file = io.BytesIO(data)

    def line(count: int, optional: int = 0) -> list[int]:
        place = f"{path}: byte {file.tell()}"
        found = numbers(text := file.readline(), place)
        if not count - optional <= len(found) <= count or min(found) < 0 or not text.endswith(b"\n"):
            raise BadFile(f"{place}: expected a line of {count} unsigned numbers")
        return found + [0] * (count - len(found))

    def delta() -> int:
        value = 0
        for shift in range(0, 35, 7):
            if not (byte := file.read(1)):
                break
            value |= (byte[0] & 127) << shift
            if byte[0] < 128:
                return value
        raise BadFile(f"{path}: byte {file.tell()}: the gates are cut short or damaged")

    if (kind := file.read(4)) not in (b"aag ", b"aig "):
        raise BadFile(f"{path}:1: expected AIGER")
    largest, input_count, latch_count, output_count, gate_count = line(5)
    if latch_count and not (is_game and kind == b"aag "):
        raise BadFile(f"{path}:1: expected no latches. A game needs ASCII, and --region or --rank")
    if kind == b"aig " and (largest != input_count + gate_count or input_count > len(data)):
        raise BadFile(f"{path}:1: expected counts that fit the file")
    latches = []
    if kind == b"aag ":
        inputs = [line(1)[0] for _ in range(input_count)]
        latches = [line(3, optional=1) for _ in range(latch_count)]
        outputs = [line(1)[0] for _ in range(output_count)]
        gates = [line(3) for _ in range(gate_count)]
    else:
        inputs, outputs, gates = (
            [2 * i + 2 for i in range(input_count)],
            [line(1)[0] for _ in range(output_count)],
            [],
        )
        for gate in range(2 * input_count + 2, 2 * largest + 2, 2):
            gates.append([gate, left := gate - delta(), left - delta()])

    defined = [0, *inputs, *(literal for literal, _, _ in (*latches, *gates))]
    if len(set(defined)) < len(defined) or any(literal % 2 or literal > 2 * largest for literal in defined):
        raise BadFile(f"{path}: a literal is defined twice, or is odd, or lies beyond the header's largest")
    literals = {
        written + odd: -own if odd else own for own, written in enumerate(defined, 1) for odd in (0, 1)
    }
    if any(first > 1 for _, _, first in latches):
        raise BadFile(f"{path}: a latch must start as 0 or 1")
    graph = Graph(input_count + latch_count)
    try:
        graph.gates = [(literals[left], literals[right]) for _, left, right in gates]
        roots = [literals[output] for output in outputs]
        states = [(literals[then], literals[first]) for _, then, first in latches]
        graph.latest_read([0] * (input_count + latch_count))
    except KeyError as error:
        raise BadFile(f"{path}: literal {error} is not defined") from None
    except graphlib.CycleError:
        raise BadFile(f"{path}: the gates form a cycle") from None

    ports = {
        b"%c%d" % (side, i): x
        for side, each in zip(b"io", (inputs, outputs), strict=True)
        for i, x in enumerate(each)
    }
    symbols: dict[bytes, bytes] = {}
    while (text := file.readline()) and not text.startswith(b"c"):
        port, _, symbol = text.strip().partition(b" ")
        if is_game and port.startswith(b"l"):
            continue
        if port not in ports or port in symbols or not symbol:
            raise BadFile(f"{path}: byte {file.tell() - len(text)}: expected one symbol for a port, or 'c'")
        symbols[port] = symbol
    names = [symbols.get(port, b"" if x % 2 else b"%d" % (x // 2)) for port, x in ports.items()]
    variables = {written: literals[written] for written in defined}
    return Aiger(graph, roots, names[:input_count], names[input_count:], file.read(), states, variables)


# Formulas


class Formula(NamedTuple):
    prefix: dict[bytes, bool]
    """The names of the matrix's inputs, outermost first, each with whether it is existential."""
    matrix: Graph
    root: int
    aliases: tuple[tuple[bytes, bytes], ...] = ()
    """The numbers and names that its comments pair."""


NAMING_COMMENTS = (
    rb"[c#]\s+varname\s+(?P<number>\d+)\s+(?P<name>.+)",
    rb"[c#]\s*VarName\s+(?P<number>\d+)\s*:\s*(?P<name>.+)",
    rb"#\s*(?P<number>\d+)\s+:\s+(?P<name>.+)",
    rb"#\s+(?P<name>\S+)\s+(?P<number>\d+)",
)


def read_formula(path: str, data: bytes) -> Formula:
    data = data.removeprefix(b"\xef\xbb\xbf")
    comments = re.findall(rb"(?m)^[ \t]*([c#].*\S)", data)
    found = (re.fullmatch(style, comment) for style in NAMING_COMMENTS for comment in comments)
    aliases = tuple((each["number"], each["name"]) for each in found if each)
    return read_prefix_and_matrix(path, data)._replace(aliases=aliases)


def read_prefix_and_matrix(path: str, data: bytes) -> Formula:
    if data.startswith((b"aag", b"aig")):
        return read_qaiger(path, read_aiger(path, data))
    lines = [(f"{path}:{number}", line.strip()) for number, line in enumerate(data.split(b"\n"), 1)]
    content = [(place, line) for place, line in lines if line and not line.startswith(b"c")]
    if content and content[0][1].startswith(b"p"):
        return read_qdimacs(content)
    return read_qcir(path, [(place, line) for place, line in lines if line and not line.startswith(b"#")])


def quantify(prefix: dict[bytes, bool], names: Iterable[bytes], existential: bool, place: str) -> None:
    for name in names:
        if name in prefix:
            raise BadFile(f"{place}: a variable is quantified twice")
        prefix[name] = existential


def read_qdimacs(lines: list[tuple[str, bytes]]) -> Formula:
    start, header = lines[0]
    if not (counts := re.fullmatch(rb"p\s+cnf\s+(\d{1,18})\s+(\d{1,18})", header)):
        raise BadFile(f"{start}: expected 'p cnf VARIABLES CLAUSES'")
    bound: dict[bytes, bool] = {}
    clauses: list[list[int]] = [[]]
    for place, line in lines[1:]:
        is_block = line.split()[0] in (b"a", b"e")
        found = numbers(line[1:] if is_block else line, place)
        if max(map(abs, found), default=0) > int(counts[1]):
            raise BadFile(f"{place}: a variable lies beyond the header's count")
        if is_block:
            if clauses != [[]] or found[-1:] != [0] or min(found[:-1], default=1) < 1:
                raise BadFile(f"{place}: expected variables and a closing 0, before all clauses")
            quantify(bound, (b"%d" % variable for variable in found[:-1]), line.startswith(b"e"), place)
            continue
        for literal in found:
            if literal:
                clauses[-1].append(literal)
            else:
                clauses.append([])
    if clauses.pop() or len(clauses) != int(counts[2]):
        raise BadFile(f"{start}: expected {int(counts[2])} clauses, each closed by 0, found {len(clauses)}")
    free = {abs(literal) for clause in clauses for literal in clause} - set(map(int, bound))
    prefix = {b"%d" % variable: True for variable in sorted(free)} | bound
    literals = {sign * int(name): sign * own for own, name in enumerate(prefix, 2) for sign in (1, -1)}
    matrix = Graph(len(prefix))
    return Formula(
        prefix, matrix, matrix.all([matrix.any([literals[x] for x in clause]) for clause in clauses])
    )


def read_qcir(path: str, lines: list[tuple[str, bytes]]) -> Formula:
    name = rb"[^-\s(),;=#][^\s(),;=#]*"
    statement = re.compile(rb"(?:(%b)\s*=\s*)?(\w+)\s*\(\s*(-?%b\s*(?:,\s*-?%b\s*)*)?\)" % (name, name, name))
    prefix: dict[bytes, bool] = {}
    literals: dict[bytes, int] = {}
    output, matrix = b"", Graph(0)

    def literal(word: bytes, place: str) -> int:
        if (found := literals.get(word.removeprefix(b"-"))) is None:
            raise BadFile(f"{place}: {word.decode('latin-1')!r} is not defined before its use")
        return -found if word.startswith(b"-") else found

    for place, line in lines:
        if not (parts := statement.fullmatch(line)):
            raise BadFile(f"{place}: expected QDIMACS, QAIGER, or one statement of prenex QCIR")
        gate, kind, words = parts[1], parts[2].lower(), (parts[3] or b"").replace(b",", b" ").split()
        is_block = kind in (b"exists", b"forall") or (kind == b"free" and not prefix)
        if is_block and not gate and not output:
            if any(word.startswith(b"-") for word in words):
                raise BadFile(f"{place}: expected variables")
            quantify(prefix, words, kind != b"forall", place)
        elif not gate and not output and kind == b"output" and len(words) == 1:
            output, matrix = words[0], Graph(len(prefix))
            literals = {variable: own for own, variable in enumerate(prefix, 2)}
        elif not gate or not output or gate in literals:
            raise BadFile(f"{place}: expected the prefix, one output, and then gates with new names")
        else:
            operands = [literal(word, place) for word in words]
            if kind in (b"and", b"or"):
                literals[gate] = matrix.all(operands) if kind == b"and" else matrix.any(operands)
            elif (kind, len(operands)) == (b"xor", 2):
                literals[gate] = matrix.choice(operands[0], -operands[1], operands[1])
            elif (kind, len(operands)) == (b"ite", 3):
                literals[gate] = matrix.choice(*operands)
            else:
                raise BadFile(f"{place}: expected 'and', 'or', 'xor' of two operands, or 'ite' of three")
    if not output:
        raise BadFile(f"{path}: the formula has no output")
    return Formula(prefix, matrix, literal(output, path))


def read_qaiger(path: str, aiger: Aiger) -> Formula:
    ports = [re.fullmatch(rb"(\d{1,9}) (.+)", symbol) for symbol in aiger.inputs]
    if len(aiger.roots) != 1 or not all(ports):
        raise BadFile(f"{path}: expected QAIGER: one output, and inputs that are named 'LEVEL name'")
    levels = [(int(port[1]), port[2]) for port in ports if port]
    prefix: dict[bytes, bool] = {}
    for level, name in sorted(levels, key=lambda pair: pair[0]):
        quantify(prefix, [name], level % 2 == 0, path)
    matrix, literals = Graph(len(prefix)), {name: own for own, name in enumerate(prefix, 2)}
    (root,) = matrix.copy(aiger.graph, [literals[name] for _, name in levels], aiger.roots)
    return Formula(prefix, matrix, root)


# Safety games


def require_solution(game: Aiger, solution: Aiger, for_controller: bool) -> None:
    """It must be the game, with gates in place of the winner's inputs. It may have further latches."""
    if len(game.roots) != 1 or not solution.variables.keys() >= game.variables.keys():
        raise NotShown("the game must have one output, and the solution all the game's literals")
    images = [0, *(solution.variables[written] for written in game.variables)]
    images += [-image for image in reversed(images[1:])]
    inputs = dict(zip(images[2:], game.inputs, strict=False))
    own = {x for x, symbol in inputs.items() if symbol.startswith(b"controllable_") == for_controller}
    first_latch, graph = 2 + len(solution.inputs), solution.graph
    if inputs.keys() - own != set(range(2, first_latch)):
        raise NotShown("the solution's inputs must be just those of the other player")
    latches, gates = (
        dict(enumerate(solution.latches, first_latch)),
        dict(enumerate(graph.gates, graph.first_gate)),
    )
    for latch, (then, first) in enumerate(game.latches, 2 + len(inputs)):
        if latches.get(images[latch]) != (images[then], first):
            raise NotShown("the solution does not keep the game's latches")
    for gate, (left, right) in enumerate(game.graph.gates, game.graph.first_gate):
        if set(gates.get(images[gate], ())) != {images[left], images[right]}:
            raise NotShown("the solution does not keep the game's gates")
    if solution.roots != [images[game.roots[0]]]:
        raise NotShown("the solution does not keep the game's output")
    reads_input = graph.latest_read([1] * len(solution.inputs) + [0] * len(latches))
    if not for_controller and any(reads_input[x] for x in own):
        raise NotShown("the environment reads a controlled input, but must move first")


def formula_of_solution(game: Aiger, solution: Aiger, witness: Aiger, for_controller: bool) -> Formula:
    """A formula about one cycle, with universal variables alone. If it is true, the solution wins."""
    require_solution(game, solution, for_controller)
    if len(witness.inputs) != len(solution.latches) or (for_controller and len(witness.roots) != 1):
        raise NotShown("a region or rank has an input for each latch, and a region has one output")
    matrix = Graph(len(solution.inputs) + len(solution.latches))
    leaves = range(2, matrix.first_gate)
    error, *nexts = matrix.copy(solution.graph, leaves, [*solution.roots, *(x for x, _ in solution.latches)])
    states = ([first for _, first in solution.latches], leaves[len(solution.inputs) :], nexts)
    first, now, then = (matrix.copy(witness.graph, state, witness.roots) for state in states)
    demands = [matrix.any(first)]
    if for_controller:
        demands.append(matrix.any([-now[0], matrix.both(-error, then[0])]))
    else:
        is_lower, progresses = FALSE, error
        for meets_now, meets_then in zip(now, then, strict=True):
            demands.append(matrix.any([-meets_now, is_lower, progresses]))
            is_lower = matrix.any([is_lower, meets_now])
            progresses = matrix.any([progresses, meets_then])
    return Formula({b"%d" % leaf: False for leaf in leaves}, matrix, matrix.all(demands))


# The strategy and its miter


class Strategy(NamedTuple):
    skolem: bool
    graph: Graph
    inputs: list[int]
    """The variables that it reads, as the miter numbers them."""
    functions: dict[int, int]


def spellings_of(formula: Formula) -> dict[bytes, int]:
    """The variable of each symbol: by its name in the prefix, or else by a comment, or else by counting."""
    variables = {name: own for own, name in enumerate(formula.prefix, 2)}
    spellings = dict(variables)
    for number, name in formula.aliases:
        if number in variables:
            spellings.setdefault(name, variables[number])
        elif name in variables:
            spellings.setdefault(number, variables[name])
    spare = (number for number in map(b"%d".__mod__, count(1)) if number not in variables)
    for name, own in variables.items():
        if not re.fullmatch(rb"[1-9]\d{0,8}", name):
            spellings.setdefault(next(spare), own)
    return spellings


def strategy_in(path: str, aiger: Aiger, formula: Formula) -> Strategy:
    """Each function must be the winner's, and read only what the opponent has played before."""
    spellings, is_existential = spellings_of(formula), dict(enumerate(formula.prefix.values(), 2))

    def variable(symbol: bytes) -> int:
        for name in (symbol, re.sub(rb"^\d+ ", b"", symbol)):
            if name in spellings:
                return spellings[name]
        raise BadFile(f"{path}: the port {symbol.decode('latin-1')!r} is no variable of the formula")

    outputs = list(zip(aiger.outputs, aiger.roots, strict=True))
    claims = {word == b"Skolem" for word in re.findall(rb"(?m)^resqu: (Skolem|Herbrand)", aiger.comments)}
    others = map(variable, [*aiger.inputs, *aiger.outputs[:-1]])
    result_is_variable = b"result" in spellings and spellings[b"result"] not in others
    if outputs[-1:] in ([(b"result", TRUE)], [(b"result", FALSE)]) and not result_is_variable:
        claims.add(outputs.pop()[1] == TRUE)
    inputs, functions = (
        list(map(variable, aiger.inputs)),
        {variable(symbol): root for symbol, root in outputs},
    )
    if len({*inputs, *functions}) < len(inputs) + len(outputs):
        raise BadFile(f"{path}: two ports stand for one variable")

    claims |= {is_existential[own] for own in functions} | {not is_existential[other] for other in inputs}
    if len(claims) > 1:
        raise NotShown("the circuit is not one player's: its inputs must be the opponent's variables")
    latest = aiger.graph.latest_read(inputs)
    for own, root in functions.items():
        if latest[abs(root)] > own:
            names = [name.decode("latin-1") for name in formula.prefix]
            reader, read = names[own - 2], names[latest[abs(root)] - 2]
            raise NotShown(f"the function of {reader!r} reads {read!r}, which is quantified after it")
    return Strategy(
        claims.pop() if claims else not any(is_existential.values()), aiger.graph, inputs, functions
    )


class Miter(NamedTuple):
    """The strategy loses just the plays in which `lost` holds, and the `premise` if there is one."""

    graph: Graph
    lost: int
    premise: int | None


def miter_of(formula: Formula, strategy: Strategy, where_possible: bool) -> Miter:
    kinds, miter = list(formula.prefix.values()), Graph(len(formula.prefix))
    variables = range(2, miter.first_gate)
    roots = miter.copy(strategy.graph, strategy.inputs, strategy.functions.values())
    functions = dict(zip(strategy.functions, roots, strict=True))
    (holds,) = miter.copy(formula.matrix, [functions.get(own, own) for own in variables], [formula.root])
    premise = None
    if where_possible:
        if kinds != sorted(kinds) or not strategy.skolem or len(functions) < sum(kinds):
            raise NotShown(
                "--where-possible needs a prefix 'for all, exists', and a function for each output"
            )
        # This copy asks whether some other outputs meet the specification. It uses the outputs' own
        # variables, which the first copy left free because each of them has a function.
        (premise,) = miter.copy(formula.matrix, variables, [formula.root])
    return Miter(miter, -holds if strategy.skolem else holds, premise)


def clauses_of(miter: Miter) -> list[tuple[int, ...]]:
    clauses: list[tuple[int, ...]] = [(TRUE,), (miter.lost,)]
    for gate, (left, right) in enumerate(miter.graph.gates, miter.graph.first_gate):
        clauses += (-gate, left), (-gate, right), (gate, -left) if left == right else (gate, -left, -right)
    return clauses if miter.premise is None else [*clauses, (miter.premise,)]


# The evidence


class Checker:
    """Adds a clause only if the hints show that this keeps the clauses satisfiable, if they were."""

    def __init__(self, clauses: Sequence[tuple[int, ...]]) -> None:
        self.clauses = dict(enumerate(clauses, 1))
        self.last = len(clauses)
        self.occurrences = Counter(literal for clause in clauses for literal in clause)

    def delete(self, numbers: Iterable[int]) -> None:
        for number in numbers:
            self.occurrences.subtract(self.clauses.pop(number))

    def add(self, number: int, literals: Sequence[int], hints: Sequence[int]) -> None:
        if number <= self.last:
            raise NotShown("the clause's number is not above all earlier ones, so this is another miter's")
        false = set(literals)
        clause = tuple(false)
        # The hints before the first negative one are for the clause itself. Each negative one starts a group.
        starts = [index for index, hint in enumerate(hints) if hint < 0] if min(hints, default=0) < 0 else []
        shared, *groups = (
            hints[start:end] for start, end in zip([0, *starts], [*starts, len(hints)], strict=True)
        )
        if not false.isdisjoint(-literal for literal in clause):
            raise NotShown("the clause is a tautology")
        if not self.conflicts(false, shared) and not (literals and self.is_rat(literals[0], false, groups)):
            raise NotShown("the clause does not follow")
        self.clauses[number], self.last = clause, number
        self.occurrences.update(clause)

    def conflicts(self, false: set[int], hints: Iterable[int]) -> bool:
        """Whether unit propagation makes one of these clauses false. It adds to the `false` literals."""
        for hint in hints:
            unit = 0
            for literal in self.clauses[hint]:
                if literal not in false:
                    if unit:
                        raise NotShown(f"clause {hint} is not unit")
                    unit = literal
            if not unit:
                return True
            false.add(-unit)
        return False

    def is_rat(self, pivot: int, false: set[int], groups: Sequence[Sequence[int]]) -> bool:
        """Whether the resolvent with every clause that has the pivot's negation follows."""
        others = {-group[0] for group in groups if -pivot in self.clauses[-group[0]]}
        for number, *hints in groups:
            rest = set(self.clauses[-number]) - {-pivot}
            is_tautology = any(-literal in false or -literal in rest for literal in rest)
            if not is_tautology and not self.conflicts(false | rest, hints):
                return False
        return len(others) == self.occurrences[-pivot]


def require_text(path: str, start: bytes) -> None:
    """Binary LRAT starts with 'a' or 'd' and a number in base 128, where text starts with a digit."""
    if re.match(rb"[ad].*[^ -~\s]|[ad].{0,8}\n", start):
        raise BadFile(f"{path}: this is binary LRAT, expected text; CaDiCaL writes that with --no-binary")


def check_evidence(path: str, clauses: Sequence[tuple[int, ...]]) -> None:
    checker, place = Checker(clauses), f"{path}:1"
    for number, line in enumerate(lines_of(path), 1):
        if number == 1:
            require_text(path, line)
        place, deletes = f"{path}:{number}", line.split(None, 2)[1:2] == [b"d"]
        if not (found := numbers(line.replace(b"d", b"", deletes), place)):
            continue
        if found[-1] != 0 or found[1:].count(0) != (1 if deletes else 2):
            raise NotShown(f"{place}: the line is cut short, or has a 0 too many")
        try:
            if deletes:
                checker.delete(found[1:-1])
                continue
            end = found.index(0, 1)
            checker.add(found[0], found[1:end], found[end + 1 : -1])
        except KeyError as error:
            raise NotShown(f"{place}: there is no clause {error}") from None
        except NotShown as error:
            raise NotShown(f"{place}: {error}") from None
        if end == 1:
            return
    raise NotShown(f"{place}: the evidence ends before the empty clause")


# The command


@contextmanager
def writing_cnf(path: str, clauses: Sequence[tuple[int, ...]], variables: int) -> Iterator[None]:
    """A regular file is replaced only when the `with` block has ended without an error."""
    is_stream = path == "-" or (os.path.exists(path) and not os.path.isfile(path))
    temporary = path if is_stream else f"{path}.{os.getpid()}.tmp"
    try:
        with open(1 if path == "-" else temporary, "w", closefd=path != "-") as file:
            file.write(f"p cnf {variables} {len(clauses)}\n")
            file.writelines(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)
        yield
        if not is_stream:
            os.replace(temporary, path)
    except OSError as error:
        raise BadFile(f"{path}: cannot write it: {error.strerror}") from None
    finally:
        if not is_stream and os.path.exists(temporary):
            os.remove(temporary)


def say(text: str, stream: str = "stdout") -> None:
    try:
        print(text, file=getattr(sys, stream), flush=True)
    except OSError as error:
        setattr(sys, stream, io.StringIO())  # or Python would fail again as it exits
        raise BadFile(f"<{stream}>: cannot write it: {error.strerror}") from None


def audit(given: argparse.Namespace) -> int:
    """Says whether the circuit's claim is confirmed, and gives the exit status."""
    report = "stderr" if given.cnf == "-" else "stdout"
    with ExitStack() as outputs:
        try:
            formula, strategy, claim = read_claim(given)
            clauses = clauses_of(miter := miter_of(formula, strategy, given.where_possible))
            if given.cnf is not None:
                variables = miter.graph.first_gate + len(miter.graph.gates) - 1
                outputs.enter_context(writing_cnf(given.cnf, clauses, variables))
            if given.evidence is not None:
                check_evidence(given.evidence, clauses)
        except NotShown as error:
            say(f"resqu-audit: {error}", "stderr")
            say("s NOT VERIFIED", report)
            return 1
        say(
            f"c {claim}\ns VERIFIED" if given.evidence else f"c if the miter is unsatisfiable, {claim}",
            report,
        )
    return 0


def read_claim(given: argparse.Namespace) -> tuple[Formula, Strategy, str]:
    def aiger(path: str, is_game: bool = False) -> Aiger:
        return read_aiger(path, b"".join(lines_of(path)), is_game=is_game)

    if given.region is None and given.rank is None:
        formula = read_formula(given.formula, b"".join(lines_of(given.formula)))
        strategy = strategy_in(given.circuit, aiger(given.circuit), formula)
        return formula, strategy, claim_of(strategy, given.where_possible)
    game, solution = (aiger(path, is_game=True) for path in (given.formula, given.circuit))
    for_controller = given.rank is None
    formula = formula_of_solution(
        game, solution, aiger(given.region if for_controller else given.rank), for_controller
    )
    claim = (
        "the controller avoids the error for ever" if for_controller else "the environment forces the error"
    )
    return formula, Strategy(True, Graph(0), [], {}), claim


def claim_of(strategy: Strategy, where_possible: bool) -> str:
    if where_possible:
        return "the functions meet the specification wherever any outputs do"
    if strategy.skolem:
        return "the Skolem functions win, so the formula is true"
    return "the Herbrand functions win, so the formula is false"


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        "resqu-audit", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("formula", metavar="FORMULA")
    parser.add_argument("circuit", metavar="CIRCUIT")
    parser.add_argument("evidence", metavar="EVIDENCE", nargs="?")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--where-possible", action="store_true", help="for the circuits of 'resqu synthesize'")
    kind.add_argument("--region", metavar="FILE", help="for a game: the invariant of its controller")
    kind.add_argument("--rank", metavar="FILE", help="for a game: the ranks of its environment")
    parser.add_argument("--cnf", metavar="OUT", help="write the miter in DIMACS")
    given = parser.parse_intermixed_args(words)
    if given.evidence is None and given.cnf is None:
        parser.error("give the EVIDENCE, or --cnf")
    inputs = {
        os.path.realpath(path)
        for path in (given.formula, given.circuit, given.evidence, given.region, given.rank)
        if path not in (None, "-")
    }
    if given.cnf and os.path.realpath(given.cnf) in inputs:
        parser.error("--cnf names an input")
    try:
        return audit(given)
    except (BadFile, MemoryError) as error:
        with suppress(BadFile):
            say(f"resqu-audit: {str(error) or 'out of memory'}", "stderr")
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
