"""The command. An easy formula is answered in the first process, with few imports."""

import gc
import os
import sys
import warnings
from typing import NoReturn

from resqu import tuning
from resqu.dropin.answers import say
from resqu.dropin.request import USAGE, parse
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
        return _run(sys.argv[1:])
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


def _run(words: list[str]) -> int:
    if {"-h", "--help", "--version"}.intersection(words):
        print(f"resqu {__version__}" if "--version" in words else USAGE, flush=True)
        return 0
    request = parse(words)
    source: str | Input | Formula = request.formula
    has_limit = request.seconds or request.megabytes
    if not has_limit or os.path.isfile(request.formula):  # reading a pipe may never end
        source = open_input(request.formula)
        if len(source.data) <= tuning.EASY_BYTES:
            source = read_formula(source)
            if request.style != "aiger" and (strategy := easy.solve(source)):
                return say(request.style, source, require_answer(Wins(source), strategy.verdict))
    from resqu.dropin import supervised

    return supervised.run(request, source)
