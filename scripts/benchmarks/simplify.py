"""Times simplifying and lifting on generated formulas of growing size, in CPU seconds within one process.

Run it with the Python of an environment that has resqu, such as .venv/bin/python.
"""

import argparse
import random
import time
from pathlib import Path

import resqu
from benchmarks.tables import Table
from resqu.simplification.techniques import TECHNIQUES


def circuit(clauses):
    """True: each existential is an AND gate over recent variables."""
    rng, inputs, matrix = random.Random(0), clauses // 30, []
    top = inputs + clauses // 3
    for gate in range(inputs + 1, top + 1):
        a, b = (rng.choice((v, -v)) for v in (rng.randint(1, inputs), gate - rng.randint(1, 9)))
        matrix += [(-gate, a), (-gate, b), (gate, -a, -b)]
    return resqu.Formula([("a", range(1, inputs + 1)), ("e", range(inputs + 1, top + 1))], matrix)


def alternations(clauses):
    """False, with a block for every few clauses."""
    return resqu.generate("kbkf", clauses // 4)


def noise(clauses):
    """Random clauses, on which every technique spends its budget in vain."""
    rng, count = random.Random(0), clauses // 12
    inner = range(count // 10 + 1, count + 1)
    matrix = [
        [rng.choice((v, -v)) for v in (rng.randint(1, count), *rng.sample(inner, 3))] for _ in range(clauses)
    ]
    return resqu.Formula([("a", range(1, inner[0])), ("e", inner)], matrix)


def timed(work, *arguments):
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def growth(sizes):
    columns = ["formula", "clauses", "left", "steps", "simplify", "lift"]
    table = Table("Growth", "CPU seconds. An undecided formula lifts constant Skolem functions.", columns)
    for family in (circuit, alternations, noise):
        for size in sizes:
            result, simplifying = timed(resqu.simplify, family(size))
            _, lifting = timed(result.lift, resqu.Circuit((), b"", {}, result.truth is not False))
            left = len(result.formula.clauses)
            table.add(family.__name__, size, left, len(result.steps), simplifying, lifting)


def ablation(folder):
    formulas = {path.name.split(".qdimacs")[0]: resqu.read_formula(path) for path in sorted(folder.iterdir())}

    def decided(without):
        chosen = [technique for technique in TECHNIQUES if technique != without]
        return {
            name for name, x in formulas.items() if resqu.simplify(x, techniques=chosen).truth is not None
        }

    method = f"Of {len(formulas)} formulas, those that simplification decides alone."
    table = Table(folder.name, method, ["without", "decided", "lost", "gained"])
    by_all = decided(None)
    table.add("nothing", len(by_all), "", "")
    for technique in TECHNIQUES:
        found = decided(technique)
        table.add(technique, len(found), " ".join(sorted(by_all - found)), " ".join(sorted(found - by_all)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", metavar="CLAUSES", type=int, nargs="*", default=[100_000, 1_000_000])
    parser.add_argument(
        "--ablate", metavar="FOLDER", type=Path, help="instead, leave out each technique on these formulas"
    )
    options = parser.parse_args()
    if options.ablate:
        ablation(options.ablate)
    else:
        growth(options.sizes)
