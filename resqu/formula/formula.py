"""A quantified Boolean formula in prenex form, with a matrix of clauses or of gates."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from resqu._core._native import Aig
from resqu.formula.buses import Bus
from resqu.formula.clauses import Clauses
from resqu.formula.gates import Gates, encode_gates
from resqu.formula.names import NO_NAMES, Names, Play, numbered, words_of
from resqu.formula.prefix import Prefix
from resqu.literals import input_literals, negated
from resqu.system.errors import InputError
from resqu.system.frozen import Frozen, changed
from resqu.system.input import Input


class Formula(Frozen):
    """A prefix and a matrix of clauses or gates. Literals are QDIMACS numbers, or names.

    ``Formula([("a", ["x"]), ("e", ["y"])], [["x", "-y"], ["-x", "y"]])`` says that y can equal x. In the
    prefix, a bus ``k`` stands for all the bits ``k[i]`` of the clauses.

    Free variables join the prefix as outermost existentials. Clauses stay as written, tautologies and
    repeated literals included, so that clause numbers in messages are those of the file.

    A formula from QCIR, QAIGER or py-aiger `has_gates` in place of `clauses`. `names` maps its variables
    to their names, as it does those that the comments of a QDIMACS file name. A formula cannot be changed.
    """

    __slots__ = (
        "_clauses",
        "_encoding",
        "_free",
        "_gates",
        "_objective",
        "file",
        "max_variable",
        "name",
        "names",
        "path",
        "prefix",
    )

    prefix: Prefix

    def __init__(
        self,
        prefix: Prefix | Iterable[tuple[str, Iterable[int | str]]],
        clauses: Iterable[Iterable[int | str]],
    ) -> None:
        blocks, self._clauses, names = _numbered(prefix, clauses)
        used = self._clauses.variables()
        if 0 in used:
            raise InputError("0 is not a literal; give clauses without their closing 0")
        quantified = blocks if isinstance(blocks, Prefix) else Prefix(blocks)
        self.prefix = quantified.with_free(used)
        self._free = len(self.prefix.variables) - len(quantified.variables)
        self.max_variable = max(self.prefix.variables, default=0)  # a header may claim more
        self.name = "the formula"  # for messages
        self.path: str | None = None  # the file that it came from
        self.file: Input | None = None  # its content, if that is QCIR or QAIGER
        self.names: Names = names
        self._gates: Gates | None = None
        self._encoding: Formula | None = None
        self._objective: tuple[str, str] | None = None

    @staticmethod
    def from_aiger(circuit: Any, prefix: Iterable[tuple[str, Iterable[str]]]) -> Formula:
        """The formula of a py-aiger expression, or circuit with one output, under a prefix over its inputs.

        A bus's name ``k`` stands for all inputs ``k[i]``. Inputs that the prefix lacks are free.
        """
        from resqu.formula import pyaiger

        return circuit_formula(*pyaiger.matrix_of(circuit, prefix))

    @staticmethod
    def from_z3(expression: Any) -> Formula:
        """The formula of z3's expression over Booleans and bit-vectors, or of a list or a `Solver` of such.

        Quantifiers may stand anywhere, and free constants are existential and outermost.
        """
        from resqu.formula import z3py

        return circuit_formula(*z3py.matrix_of(expression))

    @staticmethod
    def from_pysat(cnf: Any, prefix: Prefix | Iterable[tuple[str, Iterable[int]]]) -> Formula:
        """The formula of PySAT's `CNF`. Variables that the prefix lacks are free."""
        if not hasattr(cnf, "clauses") or getattr(cnf, "atmosts", None):
            raise InputError("expected a CNF of PySAT, with nothing but clauses")
        return Formula(prefix, cnf.clauses)

    @property
    def has_gates(self) -> bool:
        return self._gates is not None

    @property
    def clauses(self) -> tuple[tuple[int, ...], ...]:
        return clauses_of(self).tuples

    @property
    def named_prefix(self) -> list[tuple[str, list[str]]]:
        """The blocks in names and buses."""
        return [(kind, self.names.listed(block)) for kind, block in self.prefix.blocks]

    @property
    def named_clauses(self) -> list[list[str]]:
        return [["-" * (x < 0) + self.names.label(abs(x)) for x in clause] for clause in self.clauses]

    @property
    def encoding(self) -> Formula:
        """The formula in clauses, with helper variables as innermost existentials. Itself, if it is so."""
        if self._gates is None:
            return self
        if self._encoding is None:
            helpers, clauses = encode_gates(self._gates, self.prefix.variables, self.max_variable)
            encoding = Formula([*self.prefix.blocks, ("e", helpers)], clauses)
            encoding = changed(
                encoding, name=f"the encoding of {self.name}", path=self.path, names=self.names
            )
            object.__setattr__(self, "_encoding", encoding)
            return encoding
        return self._encoding

    def to_qdimacs(self) -> str:
        """The text of `encoding`."""
        if self.has_gates:
            return self.encoding.to_qdimacs()
        header = f"p cnf {self.max_variable} {len(self._clauses)}\n"
        return header + self.prefix.to_qdimacs() + self._clauses.to_qdimacs()

    def falsified_clause(self, assignment: Play) -> int | None:
        """The index in `clauses` of the first clause whose literals `assignment` all makes false."""
        false = {-literal for literal in self.names.numbers(assignment)}
        return next((index for index, clause in enumerate(self.clauses) if false.issuperset(clause)), None)

    def __getstate__(self) -> tuple[None, dict[str, object]]:
        """A verdict brings its formula from another process, so what can be made again stays behind."""
        state = {name: getattr(self, name) for name in self.__slots__}
        return None, state | {"_clauses": Clauses(self._clauses.packed), "_encoding": None, "file": None}

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Formula) and self._value() == other._value())

    def __hash__(self) -> int:
        return hash(self._value())

    def _value(self) -> tuple[object, ...]:
        return self.prefix, self._clauses.packed, self._gates

    def __repr__(self) -> str:
        size = f"{len(self._gates.packed) // 8} gates" if self._gates else f"{len(self._clauses)} clauses"
        return f"<Formula: {len(self.prefix.variables)} variables, {size}>"


def _numbered(prefix: Any, clauses: Any) -> tuple[Prefix | list[tuple[str, list[int]]], Clauses, Names]:
    """The arguments of `Formula`, with numbers in place of any names."""
    if isinstance(clauses, Clauses):
        return prefix, clauses, NO_NAMES
    given = prefix.blocks if isinstance(prefix, Prefix) else prefix
    blocks: list[Any] = [(kind, [block] if isinstance(block, str) else list(block)) for kind, block in given]
    rows: list[Any] = [tuple(words_of(clause) if isinstance(clause, str) else clause) for clause in clauses]
    if not any(isinstance(item, str) for item in set().union(*rows, *(block for _, block in blocks))):
        return prefix if isinstance(prefix, Prefix) else blocks, Clauses(rows), NO_NAMES
    from resqu.formula.named import in_numbers

    blocks, numbers, names = in_numbers(blocks, rows)
    return blocks, Clauses(numbers), names


def circuit_formula(
    names: Sequence[str], levels: Sequence[int], gates: Gates, buses: Mapping[str, Bus] | None = None
) -> Formula:
    """The gates' inputs have these distinct names, and these rising levels; odd ones are universal."""
    variables = Names(numbered(names), by_default=True, buses=buses)
    blocks: dict[int, list[int]] = {}
    for variable, level in zip(variables, levels, strict=True):
        blocks.setdefault(level, []).append(variable)
    formula = Formula((("ea"[level % 2], block) for level, block in blocks.items()), ())
    return changed(formula, names=variables, _gates=gates)


def with_gates(blocks: Iterable[tuple[str, Iterable[int]]], aig: Aig, root: int) -> Formula:
    """The inputs of `aig` are the variables of `blocks`, in order."""
    return changed(Formula(blocks, ()), _gates=Gates(aig.inputs, aig.gate_bytes(), root))


def named_like(formula: Formula, model: Formula) -> Formula:
    """With the model's name in messages, and its names for the variables."""
    return changed(
        formula, name=model.name, path=model.path, names=model.names, max_variable=model.max_variable
    )


def clauses_of(formula: Formula) -> Clauses:
    if formula.has_gates:
        remedy = "'resqu encode' and Formula.encoding give clauses for it"
        raise InputError(f"{formula.name} has gates, where clauses are needed; {remedy}")
    return formula._clauses


def free_variables(formula: Formula) -> tuple[int, ...]:
    """Those of the clauses that no quantifier bound."""
    return formula.prefix.variables[: formula._free]


def gates_of(formula: Formula) -> Gates | None:
    return formula._gates


def objective_of(formula: Formula) -> tuple[str, str] | None:
    """``maximize`` or ``minimize``, and the bus that the Verilog marks so."""
    return formula._objective


def size_of(formula: Formula) -> int:
    """Its clauses or gates."""
    return len(formula._gates.packed) // 8 if formula._gates else len(formula._clauses)


def matrix_bytes(formula: Formula) -> int:
    return len((formula._gates or formula._clauses).packed)


def assuming(formula: Formula, literals: Play) -> Formula:
    """The game in which the player of the outermost block loses unless that block has these values."""
    kind, block = formula.prefix.blocks[0] if formula.prefix.blocks else ("e", ())
    outermost, assumed = set(block), formula.names.numbers(literals)
    for literal in assumed:
        if not hasattr(literal, "__index__") or abs(literal) not in outermost:
            raise InputError(f"the assumption {literal!r} is no literal of the outermost block")
    if not (assumed := list(map(int, assumed))):
        return formula
    if formula.has_gates:
        result = _demanding(formula, Aig.all, assumed)
    elif kind == "e":
        result = Formula(formula.prefix, [*formula.clauses, *([literal] for literal in assumed)])
    else:
        result = Formula(formula.prefix, [(*clause, *(-x for x in assumed)) for clause in formula.clauses])
    return named_like(result, formula)


def excluding(formula: Formula, move: Iterable[int]) -> Formula:
    """The game in which the player of the outermost block loses by this move."""
    return named_like(_demanding(formula, Aig.any, [-literal for literal in move]), formula)


def _demanding(formula: Formula, join: Callable[[Aig, list[int]], int], literals: list[int]) -> Formula:
    """The player of the outermost block must also make all of the literals true, or any."""
    is_universal = formula.prefix.blocks[0][0] == "a"
    aig, inputs = Aig(len(formula.prefix.variables)), input_literals(formula.prefix.variables)
    wins = negated(matrix_in(formula, aig, list(inputs.values())), is_universal)
    demand = join(aig, [negated(inputs[abs(literal)], literal < 0) for literal in literals])
    return with_gates(formula.prefix.blocks, aig, negated(aig.conjoin(wins, demand), is_universal))


def negation(formula: Formula) -> Formula:
    """A formula with gates, negated. The players change places, and keep their winning strategies."""
    assert formula._gates is not None
    swapped = Formula((("a" if kind == "e" else "e", block) for kind, block in formula.prefix.blocks), ())
    return changed(swapped, _gates=formula._gates._replace(root=negated(formula._gates.root)))


def holds(formula: Formula, values: Mapping[int, bool]) -> bool:
    """The value of the matrix, given those of all variables."""
    return bool(matrix_in(formula, Aig(0), [int(values[variable]) for variable in formula.prefix.variables]))


def matrix_in(formula: Formula, aig: Aig, literals: Sequence[int]) -> int:
    """Copies the matrix into `aig`, reading `literals[i]` for `prefix.variables[i]`, and gives its root."""
    if gates := formula._gates:
        return aig.graft(gates.packed, list(literals), [gates.root])[0]
    edges = dict(zip(formula.prefix.variables, literals, strict=True))
    edges |= {-variable: negated(edge) for variable, edge in edges.items()}
    return aig.all([aig.any([edges[x] for x in clause]) for clause in formula.clauses])


def is_tautology(clause: Iterable[int]) -> bool:
    literals = set(clause)
    return any(-literal in literals for literal in literals)
