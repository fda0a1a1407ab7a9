"""Decides a formula by clausal abstraction (Janota and Marques-Silva; Rabe and Tentrup), and logs the moves.

This serves formulas whose difficulty is propositional, where BDDs are at their worst. Each block has a
SAT solver that proposes its moves. A *part* is what a clause has up to some block. An existential win
rests on some parts being satisfied, and a universal win on some parts being falsified. The loser's
solver learns to avoid that, and the winner's move is kept as a response for the log.
"""

from collections.abc import Iterable

from resqu import tuning
from resqu.bdd.forest import ONE, Forest
from resqu.formula.formula import Formula, is_tautology
from resqu.sat.solver import Sat
from resqu.solvers.symbolic.log import Choose, Literals, Log
from resqu.system.work import Work

_EVERYWHERE = 0  # the only set of the log


class _Block:
    def __init__(self, existential: bool, variables: Literals) -> None:
        self.existential = existential
        self.variables = variables
        self.numbers = {sign * v: sign * n for n, v in enumerate(variables, 1) for sign in (1, -1)}
        self.last_chance: list[Literals] = []
        """The clauses that must be satisfied once this block has moved."""
        self.responses: list[Choose] = []
        self._solver = Sat("glucose", len(variables))
        self._satisfied: dict[Literals, int] = {}  # for parts that end before this block
        self._falsified: dict[Literals, int] = {}  # for parts that end with it
        self._halves: dict[Literals, tuple[Literals, Literals]] = {}
        self._propagations = 0

    def split(self, part: Literals) -> tuple[Literals, Literals]:
        """The literals before this block, and those in it."""
        if part not in self._halves:
            own = tuple(filter(self.numbers.__contains__, part))
            self._halves[part] = part[: len(part) - len(own)], own
        return self._halves[part]

    def learn(self, parts: Iterable[Literals]) -> None:
        """From now on, an existential block satisfies one of `parts`, and a universal one falsifies one."""
        if self.existential:
            self._solver.add([literal for part in parts for literal in self._encode(part)])
            return
        selectors = []
        for part in parts:
            if part not in self._falsified:
                selector = self._falsified[part] = self._solver.fresh()  # hashing a part takes its length
                for literal in self._encode(part):
                    self._solver.add([-selector, -literal])
            selectors.append(self._falsified[part])
        self._solver.add(selectors)

    def move(self, play: set[int]) -> Work[list[Literals] | None]:
        """Puts the block's move into `play`. If it has none, returns the earlier parts that cause that."""
        sign = -1 if self.existential else 1
        adverse = {
            sign * number: part
            for part, number in self._satisfied.items()
            if play.isdisjoint(part) == self.existential
        }
        found = None
        while found is None:
            found = self._solver.solve(adverse, conflicts=tuning.TURN_CONFLICTS)
            before, self._propagations = self._propagations, self._solver.propagations
            yield 30 + (self._solver.variables + self._propagations - before) // 2
        if not found:
            return [adverse[number] for number in self._solver.core()]
        model = set(self._solver.model()[: len(self.variables)])
        play.difference_update(self.numbers)
        play.update(v if number in model else -v for number, v in enumerate(self.variables, 1))
        return None

    def respond(self, parts: list[Literals], play: set[int]) -> list[Literals]:
        """Keeps the move that won by `parts`, and returns the earlier parts that it needs."""
        halves = [self.split(part) for part in (*parts, *self.last_chance)]
        if self.existential:
            moves, needed = _cover(halves, play)
            response = Choose(tuple(sorted(moves, key=abs)), _EVERYWHERE, satisfied=tuple(needed))
        else:
            moves = {-literal for _, own in halves for literal in own}
            needed = list(dict.fromkeys(earlier for earlier, _ in halves if earlier))
            falsified = tuple(dict.fromkeys(literal for part in needed for literal in part))
            response = Choose(tuple(sorted(moves, key=abs)), _EVERYWHERE, falsified=falsified)
        if moves:
            self.responses.append(response)
        return needed

    def _encode(self, part: Literals) -> list[int]:
        """A clause of this block's solver that says that `part` is satisfied."""
        earlier, own = self.split(part)
        if earlier and earlier not in self._satisfied:
            self._satisfied[earlier] = self._solver.fresh()
        return [self.numbers[literal] for literal in own] + ([self._satisfied[earlier]] if earlier else [])


def _cover(halves: list[tuple[Literals, Literals]], play: set[int]) -> tuple[set[int], list[Literals]]:
    """Moves from `play` that satisfy as many parts as its block can, and the earlier halves of the rest."""
    moves: set[int] = set()
    needed: dict[Literals, None] = {}
    for earlier, own in halves:
        if moves.isdisjoint(own):
            if move := next(filter(play.__contains__, own), None):
                moves.add(move)
            else:
                needed[earlier] = None
    return moves, list(needed)


def _blocks(formula: Formula) -> Work[list[_Block]]:
    """The blocks of the prefix, ending with an existential one, each with the clauses that end in it."""
    prefix = formula.prefix
    blocks = []
    for quantifier, variables in prefix.blocks:
        blocks.append(_Block(quantifier == "e", variables))
        yield tuning.SOLVER_WORK
    if not blocks or not blocks[-1].existential:
        blocks.append(_Block(True, ()))
    for literals in formula.clauses:
        if not is_tautology(literals):
            clause = tuple(sorted(set(literals), key=lambda literal: (prefix.level(abs(literal)), literal)))
            index = prefix.level(abs(clause[-1])) - 1 if clause else 0
            block = blocks[index] if blocks[index].existential else blocks[index + 1]
            block.last_chance.append(clause)
            block.learn([clause])
        yield 8 + 2 * len(literals)
    return blocks


def by_abstraction(formula: Formula) -> Work[Log]:
    blocks = yield from _blocks(formula)
    play: set[int] = set()
    depth = 0
    while True:
        while depth < len(blocks) and (core := (yield from blocks[depth].move(play))) is None:
            depth += 1
        answer = depth == len(blocks) or not blocks[depth].existential
        parts = core or []
        depth -= 1
        while depth >= 0 and blocks[depth].existential == answer:
            yield 2 * (len(parts) + len(blocks[depth].last_chance))
            parts = blocks[depth].respond(parts, play)
            depth -= 1
        if depth < 0:
            winners = [block for block in reversed(blocks) if block.existential == answer]
            entries = tuple(response for block in winners for response in block.responses)
            return Log(formula, answer, entries, Forest((), (), (ONE,)))
        blocks[depth].learn(parts)
        yield 2 * len(parts)
