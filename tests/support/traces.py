"""A trace as plain data, written in each dialect without the help of the code under test."""

import subprocess
from collections import Counter
from dataclasses import dataclass
from functools import cache

from support.tools import need

from resqu.formula.prefix import Prefix

SOUND_OPTIONS = ("--dep-man=simple", "--no-qbce-dynamic")
DEPQBF_6_OPTIONS = ("--no-dynamic-nenofex", "--no-trivial-falsity", "--no-trivial-truth")
PLAIN = ("--traditional-qcdcl",)
LONG_DISTANCE = ("--traditional-qcdcl", "--long-dist-res")
QPUP = ("--no-lazy-qpup",)


@dataclass(frozen=True)
class Trace:
    prefix: Prefix
    answer: bool
    steps: list
    """Triples of an id, the literals and the antecedents."""

    @staticmethod
    def parse(text):
        """Reads clean ASCII QRP."""
        _, *lines, result = (line.split() for line in text.decode().splitlines())
        blocks = [(words[0], list(map(int, words[1:-1]))) for words in lines if words[0] in "ea"]
        steps = []
        for step, *numbers in (map(int, words) for words in lines if words[0] not in "ea"):
            end = numbers.index(0)
            steps.append((step, tuple(numbers[:end]), tuple(numbers[end + 1 : -1])))
        return Trace(Prefix(blocks), result[1] == "SAT", steps)

    def used_steps(self):
        """The last step and its ancestors."""
        used = {self.steps[-1][0]}
        for step, _, antecedents in reversed(self.steps):
            if step in used:
                used.update(antecedents)
        return [step for step in self.steps if step[0] in used]

    def leaves(self):
        return [literals for _, literals, antecedents in self.used_steps() if not antecedents]

    def ascii(self):
        return self._header("qrp") + b"\n" + self._blocks() + self.ascii_steps() + self._result()

    def binary(self):
        blocks = b"".join(b"\0" + kind.encode() + _base_128(*block, 0) for kind, block in self.prefix.blocks)
        return self._header("bqrp") + b"\0" + blocks + self.binary_steps() + b"\0" + self._result()

    def qute(self):
        return self._blocks() + self.qute_steps()

    def ascii_steps(self):
        return b"".join(_line(step, *literals, 0, *parents, 0) for step, literals, parents in self.steps)

    def binary_steps(self):
        return b"".join(
            _base_128(step, *(2 * abs(x) + (x < 0) for x in literals), 0, *parents, 0)
            for step, literals, parents in self.steps
        )

    def qute_steps(self):
        """A step that only the next one uses, as its first antecedent, goes into that one's chain.

        Qute reduces wherever it can, so this is the same proof only if every step here does too.
        """
        uses = Counter(antecedent for _, _, antecedents in self.steps for antecedent in antecedents)
        chains = []
        for step, literals, antecedents in self.steps:
            previous, _, chain = chains[-1] if chains else (0, (), ())
            if len(antecedents) == 2 and antecedents[0] == previous and uses[previous] == 1 and chain[1:]:
                chains[-1] = (step, literals, (*chain, antecedents[1]))
            else:
                chains.append((step, literals, antecedents))
        lines = [_line(step, int(self.answer), *literals, 0, *chain, 0) for step, literals, chain in chains]
        return b"".join(lines)

    def _header(self, dialect):
        return f"p {dialect} {max(self.prefix.variables, default=0)} {len(self.leaves())}".encode()

    def _blocks(self):
        return b"".join(_line(quantifier, *block, 0) for quantifier, block in self.prefix.blocks)

    def _result(self):
        return b"r SAT\n" if self.answer else b"r UNSAT\n"


def depqbf_trace(formula, mode=LONG_DISTANCE, dialect="qrp"):
    """What DepQBF writes for a formula, given as QDIMACS bytes."""
    depqbf = need("depqbf")
    command = [depqbf, f"--trace={dialect}", *_sound_options(depqbf), *mode]
    solved = subprocess.run(command, input=formula, capture_output=True, check=False, timeout=300)
    assert solved.returncode in (10, 20), solved.stderr
    return solved.stdout


@cache
def _sound_options(depqbf):
    usage = subprocess.run([depqbf, "--help"], capture_output=True, text=True, check=False).stdout
    return SOUND_OPTIONS + (DEPQBF_6_OPTIONS if DEPQBF_6_OPTIONS[0] in usage else ())


def _line(*words):
    return " ".join(map(str, words)).encode() + b"\n"


def _base_128(*numbers):
    data = bytearray()
    for number in numbers:
        while number > 127:
            data.append(number & 127 | 128)
            number >>= 7
        data.append(number)
    return data
