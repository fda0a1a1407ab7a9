"""The command line of `resqu-solver`. It is read by hand, since importing argparse would slow every call."""

import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from resqu.system.errors import InputError, printable

USAGE = """\
usage: resqu-solver [FORMULA] [--like SOLVER] [--qdo | --partial-assignment | -c] [LIMITS]

Decides a formula in QDIMACS, QCIR or QAIGER, and answers as the solver that it stands in for does.
It reads stdin if there is no FORMULA. Every answer is validated.

  --like SOLVER         print what depqbf, caqe, quabs or qfun prints, and take its arguments;
                        a link with such a name implies this
  --qdo                 as DepQBF and CAQE:  s cnf 1 VARIABLES CLAUSES, and a line V LITERAL 0 for each value
  --partial-assignment  as QuAbS:            V LITERAL... 0, and r SAT
  -c                    as QuAbS:            the strategy in ASCII AIGER, with a last output 'result'
  none of these         s cnf 1, and v LITERAL... 0
  --max-secs=N          answer "unknown" after N seconds; --timeout N is the same
  --max-space=MB        answer "unknown" beyond this much memory

The values are those of the outermost block, if its player wins. Those solvers' tuning options are ignored.
The exit status is 10 for true, 20 for false, 0 for unknown, and 2 for bad input.

example:
  resqu-solver --qdo proofs/kbkf-10.qdimacs"""

_SOLVERS = ("depqbf", "caqe", "quabs", "qfun")
_STYLES = {
    "--qdo": "qdo",
    "--partial-assignment": "partial assignment",
    "--partial-assignments": "partial assignment",
    "-c": "circuit",
}
_OWN_VARIANTS = {("caqe", "qdo"), ("quabs", "partial assignment"), ("qfun", "all moves")}
"""The styles that a solver prints in a way of its own."""
_LIMITS = {"--max-secs": "seconds", "--timeout": "seconds", "--max-space": "megabytes"}
_IGNORED = """
    -v --statistics --assignment-minimization --traditional-qcdcl --long-dist-res --no-lazy-qpup
    --no-qpup-cdcl --no-qpup-sdcl --no-cdcl --no-sdcl --no-pure-literals --no-spure-literals --no-unit-mtf
    --no-res-mtf --no-qbce-dynamic --qbce-preprocessing --qbce-inprocessing --no-empty-formula-watching
    --no-dynamic-nenofex --dyn-nenofex-ignore-unsat --dyn-nenofex-ignore-sat --no-trivial-falsity
    --no-trivial-truth --incremental-use
"""
_IGNORED_WITH_VALUE = """
    --dep-man --seed --dec-heur --max-dec --max-btracks --lclauses-init-size --lcubes-init-size
    --lclauses-resize-value --lcubes-resize-value --orestart-dist-init --orestart-dist-inc
    --irestart-dist-init --irestart-dist-inc --qbce-witness-max-occs --qbce-max-clause-size --preprocessing
    --miniscoping --preprocessor --strong-unsat-refinement --expansion-refinement
    --refinement-literal-subsumption --abstraction-literal-optimization --abstraction-equivalence
    --collapse-empty-scopes --dependency-schemes --build-conflict-clauses --conflict-clause-expansion
    --flip-initial-assignment --skip-levels --config --blocking --interval --initial
"""
_STATISTICS = ("none", "overview", "detailed")  # CAQE's --statistics takes one of these, and QuAbS's nothing
_QFUN_LETTERS = r"-(?=.)(?P<flags>[acprslveE]*)(?P<numbered>[Sbin]\d*)?|--no-(?:[acprsl]|enum)"


class Request(NamedTuple):
    formula: str
    style: str
    seconds: float | None = None
    megabytes: float | None = None


def solver_named(program: str, words: Sequence[str]) -> tuple[str, list[str]]:
    """The solver that --like or the link's name asks for, if any, and the other words."""
    link = re.match(r"[a-z]*", os.path.basename(program).lower())
    like, others, rest = link[0] if link and link[0] in _SOLVERS else "", list[str](), iter(words)
    for word in rest:
        if word == "--":
            others += (word, *rest)
        elif word.partition("=")[0] != "--like":
            others.append(word)
        elif (like := _value(word, rest).lower()) not in _SOLVERS:
            raise InputError(f"--like expects one of {', '.join(_SOLVERS)}, found '{printable(like)}'")
    return like, others


def parse(like: str, arguments: Sequence[str]) -> Request:
    words, files, styles, limits = iter(arguments), list[str](), set(), {}
    previous = ""
    for word in words:
        option = word.partition("=")[0]
        if word == "--":
            files += words
        elif like == "depqbf" and word.isascii() and word.isdigit():
            if word.strip("0"):  # 0 means no limit
                limits["seconds"] = _amount("the time limit", word)
        elif word == "-" or not word.startswith("-"):
            if previous != "--statistics" or word not in _STATISTICS:
                files.append(word)
        elif like == "qfun" and (letters := re.fullmatch(_QFUN_LETTERS, word)):
            if "e" in (letters["flags"] or "").lower():
                styles.add("all moves")
            if (letters["numbered"] or "").isalpha():
                _value(word, words)
        elif word in _STYLES:
            styles.add(_STYLES[word])
        elif option in _LIMITS:
            limits[_LIMITS[option]] = _amount(option, _value(word, words))
        elif option in _IGNORED_WITH_VALUE.split():
            _value(word, words)
        elif word not in _IGNORED.split():
            raise InputError(f"there is no option '{printable(word)}'. See 'resqu-solver --help'.")
        previous = word
    if len(files) > 1:
        raise InputError(f"expected one formula, found '{printable(files[0])}' and '{printable(files[1])}'")
    if len(styles) > 1:
        raise InputError("give only one of --qdo, --partial-assignment and -c")
    style = styles.pop() if styles else like or "plain"
    if (like, style) in _OWN_VARIANTS:
        style = f"{like} {style}"
    return Request(formula=files[0] if files else "-", style=style, **limits)


def _value(word: str, words: Iterator[str]) -> str:
    """What follows the option's ``=``, or else the next word."""
    option, equals, value = word.partition("=")
    if not (value := value if equals else next(words, "")):
        raise InputError(f"{option} needs a value")
    return value


def _amount(option: str, value: str) -> float:
    if not (value.isascii() and value.replace(".", "", 1).isdigit() and len(value) < 13 and float(value) > 0):
        raise InputError(f"{option} expects a number above 0, found '{printable(value)}'")
    return float(value)
