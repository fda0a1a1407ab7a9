"""Random safety games in AIGER, and an explicit search of their states that shares nothing with resqu."""

import random
from itertools import product


def random_game(seed):
    """Its error mostly waits for a few latches, so that it takes some cycles to come about."""
    rng = random.Random(seed)
    inputs, controls, latches = rng.randint(0, 2), rng.randint(1, 3), rng.randint(0, 5)
    ports = [f"in{n}" for n in range(inputs)] + [f"controllable_{n}" for n in range(controls)]
    rng.shuffle(ports)
    top, gates = len(ports) + latches, []

    def literal(first=1, last=None):
        return 2 * rng.randint(first, last or top + len(gates)) + rng.randrange(2)

    def gate(left, right):
        gates.append((2 * (top + len(gates) + 1), left, right))
        return gates[-1][0]

    for _ in range(rng.randint(2, 14)):
        gate(literal(), literal())
    error = 0
    for _ in range(rng.randint(1, 4)):
        waits = gate(literal(len(ports) + 1, top), literal(len(ports) + 1, top)) if latches else literal()
        error = gate(error ^ 1, gate(waits, literal()) ^ 1) ^ 1
    lines = [f"aag {top + len(gates)} {len(ports)} {latches} 1 {len(gates)}"]
    lines += (str(2 * n + 2) for n in range(len(ports)))
    lines += (f"{2 * (top - n)} {literal()}{' 1' * (rng.random() < 0.3)}" for n in range(latches))
    lines += [str(error), *(" ".join(map(str, row)) for row in gates)]
    return "\n".join([*lines, *(f"i{n} {name}" for n, name in enumerate(ports)), ""])


class Machine:
    def __init__(self, text):
        header, *lines = text.splitlines()
        rest = iter(lines)
        self.inputs, self.latches, self.outputs, gates = (
            [[*map(int, next(rest).split())] for _ in range(int(count))] for count in header.split()[2:]
        )
        self.gates = {gate: operands for gate, *operands in gates}
        self.symbols = dict(line.split(" ", 1) for line in iter(lambda: next(rest, "c"), "c"))
        self.ports = [self.symbols.get(f"i{n}", f"i{n}") for n in range(len(self.inputs))]
        self.start = tuple((*row, 0)[2] for row in self.latches)

    def step(self, state, inputs):
        """The outputs and the next state, for inputs by name."""
        values = {0: 0} | {row[0]: inputs[name] for row, name in zip(self.inputs, self.ports, strict=True)}
        values |= {row[0]: value for row, value in zip(self.latches, state, strict=True)}

        def value(literal):
            if (node := literal & ~1) not in values:
                values[node] = min(map(value, self.gates[node]))
            return values[node] ^ literal & 1

        return [value(row[0]) for row in self.outputs], tuple(value(row[1]) for row in self.latches)

    def named_step(self, state, inputs):
        outputs, state = self.step(state, inputs)
        return {self.symbols[f"o{n}"]: value for n, value in enumerate(outputs)}, state


def moves(names):
    return [dict(zip(names, bits, strict=True)) for bits in product((0, 1), repeat=len(names))]


def sides(game):
    """All moves of the environment, and all of the controller."""
    return (moves([x for x in game.ports if x.startswith("controllable_") == own]) for own in (False, True))


def has_controller(game):
    attacks, replies = sides(game)
    safe = set(product((0, 1), repeat=len(game.latches)))

    def stays(state, inputs):
        (error,), following = game.step(state, inputs)
        return not error and following in safe

    while lost := {s for s in safe if not all(any(stays(s, a | r) for r in replies) for a in attacks)}:
        safe -= lost
    return game.start in safe


def is_safe_with(game, controller=None):
    """Whether no play has the error. The controller has a state of its own; a solution needs none."""
    attacks, _ = sides(game)
    seen, pending = set(), [(game.start, controller and controller.start)]
    while pending:
        state, own = pending.pop()
        for attack in attacks:
            reply, own_next = controller.named_step(own, attack) if controller else ({}, None)
            (error,), following = game.step(state, attack | reply)
            if error:
                return False
            if (following, own_next) not in seen:
                seen.add((following, own_next))
                pending.append((following, own_next))
    return True


def forces_error(game, environment):
    _, replies = sides(game)
    alive = {(game.start, environment.start)}
    for _ in range(2 ** len(game.latches)):
        following = set()
        for (state, own), reply in product(alive, replies):
            attack, own_next = environment.named_step(own, reply)
            assert attack == environment.named_step(own, replies[0])[0], "it must move first"
            (error,), then = game.step(state, attack | reply)
            following |= set() if error else {(then, own_next)}
        alive = following
    return not alive
