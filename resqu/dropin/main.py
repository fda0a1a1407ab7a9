"""The command. An easy formula is answered in the first process, with few imports."""

import gc
import os
import sys
import warnings
from typing import NoReturn

from resqu import tuning
from resqu.dropin.answers import answer_of, say, size_for
from resqu.dropin.request import USAGE, parse, solver_named
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.solvers import easy
from resqu.system.errors import ResquError
from resqu.system.input import Input, open_input
from resqu.system.version import __version__
from resqu.validation.claims import Wins
from resqu.validation.verdict import require_answer

_INTERRUPTED, _CLOSED_PIPE = 130, 141


def run_and_exit() -> NoReturn:
    os._exit(main())


def main() -> int:
    gc.disable()  # collecting among the imports would cost a tenth of a small run
    warnings.showwarning = lambda message, *_: print(f"c warning: {message}", file=sys.stderr, flush=True)
    try:
        return _run(*solver_named(sys.argv[0], sys.argv[1:]))
    except ResquError as error:
        print(f"resqu: {error}", file=sys.stderr, flush=True)
        return error.exit_status
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _CLOSED_PIPE
    except Exception as error:
        from resqu.dropin import supervised

        return supervised.report(error)


def _run(like: str, words: list[str]) -> int:
    if like == "depqbf" and "--version" in words:  # callers choose their options by the first line
        print(f"DepQBF 6.03\nresqu {__version__} stands in for it", file=sys.stderr, flush=True)
        return 0
    if {"-h", "--help", "--version"}.intersection(words):
        print(f"resqu {__version__}" if "--version" in words else USAGE, flush=True)
        return 0
    request = parse(like, words)
    source: str | Input | Formula = request.formula
    has_limit = request.seconds or request.megabytes  # even a small file can take long to unpack or to read
    if not has_limit and request.style not in ("circuit", "qfun all moves"):
        source = open_input(request.formula)
        if len(source.data) <= tuning.EASY_BYTES:
            source = read_formula(source)
            if strategy := easy.solve(source):
                verdict = require_answer(Wins(source), strategy.verdict)
                return say(request.style, answer_of([verdict], size_for(request.style, source)))
    from resqu.dropin import supervised

    return supervised.run(request, source)
