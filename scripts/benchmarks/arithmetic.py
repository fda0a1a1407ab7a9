"""How the time and the gates of resqu synthesize grow with the width of arithmetic specifications."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from benchmarks.processes import Job, measure
from benchmarks.tables import Table


class Specification:
    """QCIR over the inputs a and b and the output y, each a word with its lowest bit first."""

    def __init__(self, bits):
        self.a, self.b, self.y = ([f"{word}{bit}" for bit in range(bits)] for word in "aby")
        self._gates = []

    def gate(self, kind, *operands):
        self._gates.append(f"g{len(self._gates)} = {kind}({', '.join(operands)})")
        return f"g{len(self._gates) - 1}"

    def sum(self, left, right):
        carry, bits = self.gate("or"), []
        for x, y in zip(left, right, strict=True):
            differ = self.gate("xor", x, y)
            bits.append(self.gate("xor", differ, carry))
            carry = self.gate("ite", differ, carry, x)
        return bits

    def equal(self, left, right):
        return self.gate("and", *(f"-{self.gate('xor', x, y)}" for x, y in zip(left, right, strict=True)))

    def at_least(self, left, right):
        holds = self.gate("and")
        for x, y in zip(left, right, strict=True):
            holds = self.gate("ite", self.gate("xor", x, y), x, holds)
        return holds

    def text(self, output):
        prefix = [f"forall({', '.join(self.a + self.b)})", f"exists({', '.join(self.y)})"]
        return "\n".join(["#QCIR-G14", *prefix, f"output({output})", *self._gates, ""])


FAMILIES = {
    "adder: y = a + b": lambda s: s.equal(s.sum(s.a, s.b), s.y),
    "subtractor: y + b = a": lambda s: s.equal(s.sum(s.y, s.b), s.a),
    "comparator: y0 = (a >= b)": lambda s: s.equal([s.at_least(s.a, s.b)], s.y[:1]),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bits", type=int, nargs="+", default=[32, 128, 512, 1024], help="the widths")
    parser.add_argument("--timeout", type=float, default=20, help="seconds for each run (default: 20)")
    arguments = parser.parse_args()
    table = Table("Arithmetic", "Whole runs, with validation.", ["specification", "bits", "seconds", "gates"])
    with tempfile.TemporaryDirectory() as scratch:
        formula, report = Path(scratch, "specification.qcir"), Path(scratch, "report.json")
        for name, family in FAMILIES.items():
            for bits in arguments.bits:
                specification = Specification(bits)
                formula.write_text(specification.text(family(specification)))
                command = [sys.executable, "-P", "-m", "resqu", "synthesize", formula, "--json"]
                run = measure(Job(command, stdout=report), arguments.timeout)
                figures = (
                    (None, None) if run.failure else (run.seconds, json.loads(report.read_text())["gates"])
                )
                table.add(name, bits, *figures)
