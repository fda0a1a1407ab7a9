"""Describes what a program can rely on. Run it under a release's interpreter for that release's snapshot."""

import enum
import inspect
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import resqu

PROOFS = Path(__file__).resolve().parents[2] / "proofs"
FORMULA, TRACE = PROOFS / "manual.qdimacs", PROOFS / "manual.qrp"
PRIVATE_CONSTRUCTORS = ("Circuit", "BddCertificate", "Proof", "ProofSummary", "Validation", "LiteralBase")
RUNS = {
    "certify": ["certify", FORMULA, "--proof", TRACE, "-o", "c.aig"],
    "certify on BDDs": ["certify", FORMULA, "--solver", "symbolic", "-o", "c.qbm"],
    "extract": ["extract", TRACE],
    "check": ["check", TRACE],
    "check of a wrong file": ["check", FORMULA],
    "validate": ["validate", FORMULA, "c.aig"],
    "validate of a loser": ["validate", PROOFS / "example-2.qdimacs", "c.aig"],
    "explain": ["explain", TRACE],
    "convert": ["convert", "c.aig", "--formula", FORMULA, "-o", "c.v"],
    "convert of BDDs": ["convert", "c.qbm", "--formula", FORMULA, "-o", "c.v"],
    "query": ["query", "c.qbm", "5(1)"],
    "play": ["play", FORMULA, "c.aig", "--random", "2"],
    "compile": ["compile", FORMULA, "-o", "b.qlb"],
    "moves": ["moves", "b.qlb"],
    "batch": ["batch", "in", "-o", "out", "--solver", "symbolic"],
    "generate": ["generate", "kbkf", "1"],
    "solve": ["solve", FORMULA, "-o", "s.aig", "--evidence", "s.lrat"],
    "synthesize": ["synthesize", PROOFS / "difference.qcir", "-o", "d.v", "--realizable", "r.v"],
    "encode": ["encode", FORMULA, "-o", "f.qcir"],
    "simplify": ["simplify", FORMULA, "-o", "small.qdimacs", "--map", "f.qmap"],
    "lift": ["lift", "--formula", FORMULA, "--map", "f.qmap", "-o", "l.aig"],
}


def signature(function):
    """Each parameter with its position, unless it has none, and its default."""
    for position, p in enumerate(inspect.signature(function).parameters.values()):
        if not p.name.startswith("_"):
            place = "keyword" if p.kind in (p.KEYWORD_ONLY, p.VAR_KEYWORD) else position
            yield f"({place}: {p.name}{'' if p.default is p.empty else f' = {p.default!r}'})"


def class_facts(name, value):
    yield from (
        f"{name} is a {base.__name__}" for base in value.__mro__[1:] if base.__name__ in resqu.__all__
    )
    if name not in PRIVATE_CONSTRUCTORS and not issubclass(value, enum.Enum | BaseException):
        yield from (name + fact for fact in signature(value))
    for member in vars(value).keys() | getattr(value, "__dataclass_fields__", {}).keys():
        if not member.startswith("_") and name != "ProofSummary":  # an instance tells its members
            yield f"{name}.{member}"
            if inspect.isroutine(method := getattr(value, member, None)):
                yield from (f"{name}.{member}{fact}" for fact in signature(method))


def python_facts():
    for name in resqu.__all__:
        yield name
        if inspect.isclass(value := getattr(resqu, name)):
            yield from class_facts(name, value)
        else:
            yield from (name + fact for fact in signature(value))
    result = resqu.certify(FORMULA, proof=TRACE)
    instances = [result.validation, result.proof, result.certificate, resqu.read_proof(TRACE)]
    instances += [resqu.extract_bdd(TRACE), resqu.compile_base(FORMULA)]
    instances.append(resqu.Game(resqu.read_formula(FORMULA), result.certificate))
    for instance in instances:
        yield from (f"{type(instance).__name__}.{x}" for x in dir(instance) if not x.startswith("_"))


def output_of(words, folder=None):
    command = [sys.executable, "-P", "-m", "resqu", *map(str, words)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False).stdout


def keys(value, path):
    """The paths of a JSON value's fields. Keys that are numbers or phases are data."""
    if isinstance(value, dict):
        for key in (key for key in value if not re.search(r"\d", key)):
            yield f"{path}.{key}"
            yield from keys(value[key], f"{path}.{key}")
    elif isinstance(value, list):
        yield from (key for item in value for key in keys(item, f"{path}[]"))


def command_facts():
    for command in dict.fromkeys(words[0] for words in RUNS.values()):
        options = output_of([command, "--help"]).partition("\nexample:")[0]
        for line in re.findall(r"^  (-.*?)(?:  |$)", options, re.MULTILINE):
            yield from (f"resqu {command} {flag}" for flag in re.findall(r"(?<![\w-])--?[a-z][\w-]*", line))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").mkdir()
        Path(folder, "in", "f.qdimacs").write_bytes(FORMULA.read_bytes())
        for title, words in RUNS.items():
            yield from keys(json.loads(output_of([*words, "--json"], folder)), f"JSON of {title}: ")


def facts():
    return sorted({*python_facts(), *command_facts()})


if __name__ == "__main__":
    print(*facts(), sep="\n")
