"""The command line of `resqu-solver`. It is read by hand, since importing argparse would slow every call."""

from collections.abc import Iterable
from typing import NamedTuple

from resqu.system.errors import InputError, printable

USAGE = """\
usage: resqu-solver [FORMULA] [--qdo | --partial-assignment | -c] [--max-secs=N] [--max-space=MB]

Decides a formula in QDIMACS, QCIR or QAIGER, and answers as the solver that it stands in for does.
It reads stdin if there is no FORMULA. Every answer is validated.

  --qdo                 as DepQBF and CAQE:  s cnf 1 VARIABLES CLAUSES, and a line V LITERAL 0 for each value
  --partial-assignment  as QuAbS:            V LITERAL... 0, and r SAT
  none of these         as QFUN:             s cnf 1, and v LITERAL... 0
  -c                    as QuAbS:            the strategy in ASCII AIGER, with a last output 'result'
  --max-secs=N          answer "unknown" after N seconds; --timeout N is the same
  --max-space=MB        answer "unknown" beyond this much memory

The values are those of the outermost block, if its player wins. Those solvers' tuning options are ignored.
The exit status is 10 for true, 20 for false, 0 for unknown, and 2 for bad input.

example:
  resqu-solver --qdo proofs/kbkf-10.qdimacs"""

_STYLES = {"--qdo": "qdo", "--partial-assignment": "quabs", "--partial-assignments": "quabs", "-c": "aiger"}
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
    --flip-initial-assignment --skip-levels
"""


class Request(NamedTuple):
    formula: str
    style: str
    seconds: float | None = None
    megabytes: float | None = None


def parse(arguments: Iterable[str]) -> Request:
    words, files, styles, limits = iter(arguments), list[str](), set(), {}
    for word in words:
        option, equals, value = word.partition("=")
        if word == "--":
            files += words
        elif word == "-" or not word.startswith("-"):
            files.append(word)
        elif word in _STYLES:
            styles.add(_STYLES[word])
        elif option in _LIMITS or option in _IGNORED_WITH_VALUE.split():
            if not (value := value if equals else next(words, "")):
                raise InputError(f"{option} needs a value")
            if option in _LIMITS:
                limits[_LIMITS[option]] = _amount(option, value)
        elif word not in _IGNORED.split():
            raise InputError(f"there is no option '{printable(word)}'. See 'resqu-solver --help'.")
    if len(files) > 1:
        raise InputError(f"expected one formula, found '{printable(files[0])}' and '{printable(files[1])}'")
    if len(styles) > 1:
        raise InputError("give only one of --qdo, --partial-assignment and -c")
    return Request(formula=files[0] if files else "-", style=styles.pop() if styles else "qfun", **limits)


def _amount(option: str, value: str) -> float:
    if not (value.isascii() and value.replace(".", "", 1).isdigit() and len(value) < 13 and float(value) > 0):
        raise InputError(f"{option} expects a number above 0, found '{printable(value)}'")
    return float(value)
