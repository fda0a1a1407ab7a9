"""The options of the ozziKs manual, section 3. Their lists end at the first other word, unlike argparse's."""

import os
from argparse import ArgumentTypeError
from collections import deque
from collections.abc import Collection
from dataclasses import dataclass, field

from resqu.cli.certificate_options import variable_ranges
from resqu.cli.options import seconds
from resqu.system.errors import InputError

USAGE = """\
usage: ozziks [OPTIONS] (FILE|DIR) [TIMEOUT]

Builds, verifies, queries and dumps BDD certificates, with the command line of ozziKs. FILE is an inference
log of resqu, a QRP trace or a QBM certificate. DIR runs a batch. TIMEOUT is in seconds, for each file.

options:
  -hbdd S[:R]       reordering while building and before dumping: 0 is none, 1 to 19 are sifting
  -var 10-20,30     dump only the functions of these variables
  -qbf FORMULA      verify against this formula
  -check            verify a certificate in any case; a batch takes certificates in place of logs
  -eval EXP|FILE    evaluate an expression, or each one in a file
  -dump INFO...     qbm=bdd qbm=dot qbm exp=bdd exp=bdds exp=dot exp=dots exp=cnf exp direxp qdc all
  -remove log|qbm   delete each log or certificate once its result is safe
  -report           write NAME.qbm.txt in each directory of a batch
  -giveup           after a failure, skip the rest of its directory
  -autogiveup       after a failure, skip the rest of its family: names that differ only in numbers
  -v 0..5           verbosity (default: 3, and 1 in a batch)
  -version, -copyright, -help

exit status: 10 valid, 20 invalid, 30 timeout, -1 error, -2 bad usage; 0 to 6 for a direct expression.
A batch returns its number of valid certificates.

example:
  ozziks -dump qbm qdc proofs/manual.qrp
  ozziks -eval '5(-1,4)' proofs/manual.qdimacs.qbm"""

_PLAIN_DUMPS = (
    "qbm=bdd",
    "qbm=dot",
    "exp=bdd",
    "exp=bdds",
    "exp=dot",
    "exp=dots",
    "exp=cnf",
    "direxp",
    "qdc",
)
_DUMPS = {name: {name} for name in _PLAIN_DUMPS} | {
    "qbm": {"qbm=bdd", "qbm=dot"},
    "exp": {"exp=bdd", "exp=dot", "exp=cnf"},
    "qbc": {"qdc"},
    "all": set(_PLAIN_DUMPS) - {"exp=bdds", "exp=dots"},
}
_SWITCHES = ("-check", "-report", "-giveup", "-autogiveup")
_REORDERINGS = [str(code) for code in range(20)]
_VERBOSITIES = [str(level) for level in range(6)]


@dataclass
class Arguments:
    path: str = ""
    batch: bool = False
    timeout: float | None = None
    verbosity: int = -1
    dynamic_reordering: bool = True
    final_reordering: bool = True
    variables: tuple[range, ...] | None = None
    formula: str | None = None
    expression: str | None = None
    """Or the path of a file of expressions."""
    dumps: set[str] = field(default_factory=set)
    remove: set[str] = field(default_factory=set)
    check: bool = False
    report: bool = False
    giveup: bool = False
    autogiveup: bool = False


def parse_arguments(words: list[str]) -> Arguments:
    arguments, rest, operands = Arguments(), deque(words), []
    try:
        while rest:
            if (word := rest.popleft()).startswith("-"):
                _read_option(arguments, word, rest)
            else:
                operands.append(word)
        if not 1 <= len(operands) <= 2:
            found = " ".join(map(repr, operands)) or "none"
            raise InputError(f"expected a file or a directory, and at most a timeout; found {found}")
        arguments.timeout = seconds(operands[1]) if operands[1:] else None
    except ArgumentTypeError as error:
        raise InputError(str(error)) from None
    arguments.path, arguments.batch = operands[0], os.path.isdir(operands[0])
    if arguments.batch and arguments.formula is not None:
        raise InputError("-qbf names the formula of one file, so it does not go with a directory")
    if arguments.verbosity < 0:
        arguments.verbosity = 1 if arguments.batch else 3
    return arguments


def _read_option(arguments: Arguments, option: str, rest: deque[str]) -> None:
    if option in _SWITCHES:
        setattr(arguments, option[1:], True)
    elif option == "-dump":
        arguments.dumps.update(*(_DUMPS[name] for name in _several(option, rest, _DUMPS)))
    elif option == "-remove":
        arguments.remove.update(_several(option, rest, ("log", "qbm")))
    elif option == "-v":
        arguments.verbosity = int(_one_of(option, _value(option, rest), _VERBOSITIES))
    elif option == "-hbdd":
        codes = [_one_of(option, code, _REORDERINGS) for code in _value(option, rest).split(":", 1)]
        arguments.dynamic_reordering, arguments.final_reordering = codes[0] != "0", codes[-1] != "0"
    elif option == "-var":
        arguments.variables = (*(arguments.variables or ()), *variable_ranges(_value(option, rest)))
    elif option == "-qbf":
        arguments.formula = _value(option, rest)
    elif option == "-eval":
        if arguments.expression is not None:
            raise InputError("-eval is given twice; put the expressions in a tuple or in a file")
        arguments.expression = _value(option, rest)
    else:
        raise InputError(f"there is no option {option!r}")


def _value(option: str, rest: deque[str]) -> str:
    if not rest:
        raise InputError(f"{option} needs an argument")
    return rest.popleft()


def _one_of(option: str, word: str, choices: Collection[str]) -> str:
    if word not in choices:
        raise InputError(f"{option} takes one of {' '.join(choices)}, not {word!r}")
    return word


def _several(option: str, rest: deque[str], choices: Collection[str]) -> list[str]:
    words = [_one_of(option, _value(option, rest), choices)]
    while rest and rest[0] in choices:
        words.append(rest.popleft())
    return words
