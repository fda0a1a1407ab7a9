"""The C++ core. Gates and clauses travel as bytes, in the machine's byte order.

A gate is two unsigned 32-bit literals. A clause is signed ones, and a closing 0.
"""

from collections.abc import Callable, Iterable, Sequence
from mmap import mmap
from typing import Literal, TypeAlias

class Fault(Exception):
    """Its arguments: kind (0 unreadable, 1 wrong proof, 2 too large), message, offset, step, cause."""

class Aig:
    def __init__(self, inputs: int, /) -> None: ...
    @property
    def inputs(self) -> int: ...
    @property
    def gates(self) -> int: ...
    def conjoin(self, left: int, right: int, /) -> int: ...
    def disjoin(self, left: int, right: int, /) -> int: ...
    def parity(self, left: int, right: int, /) -> int: ...
    def choose(self, test: int, then: int, otherwise: int, /) -> int: ...
    def all(self, literals: Sequence[int], /) -> int: ...
    def any(self, literals: Sequence[int], /) -> int: ...
    def operands(self, literal: int, /) -> tuple[int, int]:
        """Those of the literal's gate, whatever its sign, the larger first. ValueError if it is no gate."""

    def cone(self, literals: Sequence[int], /) -> list[int]:
        """The even literals of the gates that they read, their own included, in ascending order."""

    def gate_bytes(self) -> bytes: ...
    def graft(self, gates: bytes, inputs: Sequence[int], literals: Sequence[int], /) -> list[int]: ...
    def cones(self, literals: Sequence[int], /) -> tuple[bytes, list[int]]: ...

def heaviest_paths(
    gates: bytes, weights: Sequence[int], per_gate: int, roots: Sequence[int], /
) -> list[int]: ...
def read_clause_lines(file: bytes | mmap, start: int, /) -> tuple[bytes, int, int, int]:
    """The clauses on the plain lines from `start` on, and how many clauses, bytes and lines those are."""

def write_clause_lines(clauses: bytes, /) -> bytes: ...
def pack_clauses(clauses: Iterable[tuple[int, ...]], /) -> bytes: ...
def unpack_clauses(clauses: bytes, /) -> list[tuple[int, ...]]: ...
def count_clauses(clauses: bytes, /) -> int: ...
def variables_in(clauses: bytes, /) -> list[int]: ...
def normalise_clauses(clauses: bytes, variables: Sequence[int], numbers: Sequence[int], /) -> bytes:
    """Without tautologies and repeated literals, and with `numbers[i]` in place of `variables[i]`."""

def read_base_128(numbers: bytes, /) -> list[int]: ...

_Port: TypeAlias = tuple[bytes, tuple[int, int] | None, bool]
_Latch: TypeAlias = tuple[bytes, int, int]  # its type, its first value, its offset

def read_netlist(
    file: bytes | mmap, is_verilog: bool, /
) -> tuple[
    bytes, list[_Port], list[_Port], list[_Latch], list[tuple[bytes, int]], bytes, list[int], list[int]
]:
    """The name, inputs, outputs, latches, unknown bits with their offsets, gates, roots and doubts."""

def read_qcir(file: bytes | mmap, /) -> tuple[bytes, list[int], bytes, int]:
    """Of the prenex form: the names, each with a blank after it, their levels, the gates, the root."""

def wide_gates(
    inputs: int, gates: bytes, root: int, /
) -> list[tuple[int, Literal["and", "xor", "ite"], list[int]]]:
    """The even literal, the kind and the operands of each, readers first."""

def encode_gates(variables: Sequence[int], gates: bytes, root: int, top: int, /) -> tuple[int, bytes]:
    """How many helper variables follow `top`, and the clauses."""

def symbol_lines(kind: Literal["i", "o"], symbols: Iterable[int | str], /) -> bytes: ...
def read_aiger_body(
    file: bytes | mmap, start: int, /
) -> tuple[list[int], list[int], list[int], tuple[int, int], list[int], bytes, int]:
    """The inputs and latches; the latches' first values; the outputs, bad states and constraints; how many
    there are of the last two; the roots of the next states and then of those three; the gates; the end."""

def write_ascii_gates(
    gates: bytes, inputs: Sequence[int], top: int, write: Callable[[bytes], object], /
) -> None: ...
def write_binary_gates(gates: bytes, first_gate: int, write: Callable[[bytes], object], /) -> None: ...
def die_with_parent() -> None: ...

_Clauses = tuple[tuple[int, ...], ...]
_Counts = tuple[int, int, int, int, int, int]  # leaves, resolutions, reductions, merges, width, depth
_Write = Callable[[bytes], object]

class Rules:
    """What a proof is checked against. Without clauses, its leaves are taken on trust."""

    def __init__(
        self,
        blocks: Sequence[tuple[str, Sequence[int]]],
        cubes: bool,
        clauses: bytes | None,
        solver: Callable[[list[int]], list[int]] | None,
        /,
    ) -> None: ...

class Core:
    """The last empty step in `file[begin:end]` and its ancestors. Dialects: 0 ASCII, 1 binary, 2 Qute."""

    def __init__(
        self,
        file: bytes | mmap,
        begin: int,
        end: int,
        dialect: int,
        mapped: bool,
        two_threads: bool,
        chunk: int,
        /,
    ) -> None: ...
    @property
    def steps(self) -> int: ...
    @property
    def traced_steps(self) -> int: ...
    @property
    def marked_as_cubes(self) -> bool: ...
    def require_printed(self) -> None: ...
    def variables(self) -> list[int]: ...
    def write(self, rules: Rules, write: _Write, /) -> None: ...
    def check(self, rules: Rules, /) -> _Counts: ...
    def extract(self, rules: Rules, shallow: bool, /) -> tuple[_Counts, bytes, list[int]]:
        """Gates over the loser's variables, and the winner's functions."""

    def extract_arrays(self, rules: Rules, /) -> tuple[_Counts, bytes, list[bytes]]:
        """Gates over all variables, and the winner's RFAO arrays."""

class Miter:
    """Its literals are those of DIMACS."""

    def __init__(
        self,
        gates: bytes,
        inputs: Sequence[int],
        outputs: Sequence[int],
        roots: Sequence[int],
        free: Sequence[int],
        skolem: bool,
        clauses: bytes,
        /,
    ) -> None: ...
    @property
    def variables(self) -> int: ...
    def __len__(self) -> int: ...
    def literal_of(self, literal: int, /) -> int: ...
    def gates(self) -> bytes: ...
    def clauses(self, start: int, stop: int, /) -> list[list[int]]: ...
    def write(self, write: _Write, /) -> None: ...

class RupChecker:
    def __init__(self, miter: Miter, lrat: _Write | None, keeps_steps: bool, /) -> None: ...
    def steps(self) -> bytes: ...
    def finish(self) -> bool:
        """Whether the miter has been refuted."""

def propose_refutation(checker: RupChecker, core: Core, rules: Rules, /) -> bool:
    """False if the proof gives another circuit than the miter has."""

def graft_with_cut_points(
    aig: Aig, gates: bytes, inputs: Sequence[int], roots: Sequence[int], variables: Sequence[int], /
) -> tuple[list[int], list[tuple[int, int]]]:
    """The roots, and each variable that took the place of one, with the literal that it stands for."""

def graft_lists(
    aig: Aig, gates: bytes, inputs: Sequence[int], roots: Sequence[int], variables: Sequence[int], /
) -> tuple[list[int], list[tuple[int, bytes, bytes]]]:
    """The roots, and each decision list's variable, conditions and rests."""

def follow_link(
    aig: Aig, link_gates: bytes, images: bytes, cuts: bytes, gates: bytes, roots: Sequence[int], /
) -> tuple[list[int], list[tuple[int, int]]]:
    """Loads a link into an empty `aig`. Gives the roots' images, and the pairs yet to be proved equal."""

def rewrite(aig: Aig, gates: bytes, roots: Sequence[int], sideways: bool, keep_depth: bool, /) -> bytes:
    """The image in `aig` of each node of a circuit."""

def suggest_cuts(aig: Aig, gates: bytes, images: bytes, /) -> bytes: ...

class Sweeper:
    def __init__(self, aig: Aig, model: bytes, gates: bytes, levels: Sequence[int], /) -> None: ...
    def question(self) -> tuple[int, int] | None: ...
    def merge(self) -> None: ...
    def keep(self) -> None: ...
    def separate(self, play: Sequence[bool], /) -> None: ...
    def finish(self) -> bytes: ...

_Lists = Sequence[Sequence[int]]
_Tuples = list[tuple[int, ...]]

def simplify(
    blocks: Sequence[tuple[bool, Sequence[int]]], clauses: _Clauses, budgets: Sequence[int], /
) -> tuple[list[tuple[str, list[int]]], _Tuples, _Tuples, list[tuple[int, int, dict[int, int], _Tuples]]]:
    """Gives prefix, clauses, witnesses, and each expansion after its number of witnesses.

    A block is whether it is universal, and its variables. Budgets go in the order of `Technique`.
    """

def interpolate(
    aig: Aig, a: _Lists, b: _Lists, variables: int, shared: dict[int, int], drup: bytes, /
) -> int: ...

class Encoder:
    """Tseitin's encoding, made as far as it is asked for. Its literals are those of DIMACS."""

    variables: int
    def __init__(self, aig: Aig, wide: bool, /) -> None: ...
    def expect(self, literals: Sequence[int], /) -> None: ...
    def implying(self, literals: Sequence[int], /) -> list[int]: ...
    def conjuncts(self, literal: int, /) -> list[int]: ...
    def literal(self, literal: int, /) -> int: ...
    def take_clauses(self) -> list[list[int]]: ...

def compose(
    aig: Aig, literals: Sequence[int], inputs: Sequence[int], functions: Sequence[int], /
) -> list[int]:
    """`literals` with functions in place of inputs. The functions may read each other, without a cycle."""

def literals_below(aig: Aig, root: int, /) -> list[int]:
    """The signed inputs of the root's negation normal form, in ascending order."""

def recover_gates(
    aig: Aig, variables: Sequence[int], blocks: Sequence[tuple[bool, Sequence[int]]], clauses: bytes, /
) -> tuple[int, list[tuple[int, int, bool]]]:
    """The matrix, and each defined literal with its function and whether that is unique."""

class Forcing:
    def __init__(self, aig: Aig, goal: int, /) -> None: ...
    def open(self, inputs: Sequence[int], /) -> None: ...
    def set(self, input: int, function: int, /) -> None: ...
    def condition(self, literal: int, /) -> int: ...

def regrouped(aig: Aig, root: int, blocks: Sequence[Sequence[int]], /) -> int:
    """An equal literal, whose wide conjunctions take their operands in the order of the blocks."""

class Widening:
    def __init__(self, aig: Aig, goal: int, outer: Sequence[int], own: Sequence[int], /) -> None: ...
    def widened(self, play: Sequence[int], /) -> list[int]: ...

class Position:
    def __init__(self, aig: Aig, matrix: int, blocks: Sequence[Sequence[int]], /) -> None: ...
    def depth(self, literal: int, /) -> int: ...
    def play(self, block: int, model: list[int], /) -> list[int]: ...
    def state_behind(self, condition: int, /) -> list[int]: ...
    def condition_for(self, literal: int, block: int, move: Sequence[int], /) -> tuple[int, list[int]]: ...

class Constraints:
    def __init__(self, position: Position, block: int, /) -> None: ...
    @property
    def encoder(self) -> Encoder: ...
    def require_any(self, literals: Sequence[int], /) -> None: ...
    def assumptions(self) -> list[int]: ...
    def assumed(self, literals: Sequence[int], /) -> list[int]: ...

_Equality = tuple[int, int, int, int]

class LratChecker:
    """For the canonical miter. Both methods raise a `Fault` with the offset of the line that is wrong."""

    def __init__(self, inputs: int, gates: bytes, lost: int, premise: int | None, /) -> None: ...
    def read(self, piece: bytes, /) -> None: ...
    def finish(self) -> None: ...

class Derivation:
    """See `evidence/derivation.hpp`. An equality is two literals, and a fact for each direction."""

    def __init__(self, inputs: int, gates: bytes, lost: int, premise: int | None, /) -> None: ...
    @property
    def refuted(self) -> bool: ...
    @property
    def lost(self) -> int: ...
    @property
    def premise(self) -> int: ...
    def conjoin(self, left: int, right: int, /) -> int: ...
    def derive(self, clause: Sequence[int], facts: Sequence[int], gates: Sequence[int] = (), /) -> int: ...
    def join(self, first: _Equality, second: _Equality, /) -> _Equality: ...
    def rebuild(
        self, gates: bytes, first: int, inputs: Sequence[_Equality], roots: Sequence[int], /
    ) -> list[_Equality]: ...
    def carry_over(
        self, images: Sequence[int], facts: Sequence[int], gates: bytes, steps: bytes, /
    ) -> None: ...
    def steps(self) -> tuple[bytes, bytes]:
        """The gates and the steps that `carry_over` takes."""

    def write(
        self, write: Callable[[bytes], object], spare_variables: int, spare_clauses: int, /
    ) -> None: ...

class Embedding:
    def __init__(self, derivation: Derivation, aig: Aig, inputs: Sequence[int], /) -> None: ...
    def images(self, literals: Sequence[int], /) -> list[int]: ...
    def implied(self, root: int, leaves: Sequence[int], /) -> list[int]: ...
    def collected(self, root: int, leaves: Sequence[int], /) -> int: ...
    def follow(
        self,
        aig: Aig,
        images: bytes,
        cuts: bytes,
        gates: bytes,
        roots: Sequence[int],
        open: dict[tuple[int, int], tuple[int, int]],
        /,
    ) -> list[_Equality]: ...

class SearchLog:
    def __init__(self, graph: Embedding, encoder: Encoder, /) -> None: ...
    def add_encoded(self) -> None: ...
    def add(self, clause: Sequence[int], fact: int, /) -> None: ...
    def prove(self, drup: bytes, clause: Sequence[int], /) -> int: ...

class Plays:
    """The values of the nodes that `aig` has now. A set of plays is 64-bit words, a bit for each."""

    def __init__(self, aig: Aig, inputs: Sequence[int], words: int, /) -> None: ...
    def value(self, literal: int, /) -> bytes: ...
    def fit(
        self,
        aig: Aig,
        signals: Sequence[int],
        paid: Sequence[int],
        fee: float,
        on: Sequence[int],
        off: Sequence[int],
        most_literals: int,
        /,
    ) -> list[tuple[list[int], bool]]:
        """See `learn/decision_list.hpp`."""
