"""The command. An easy formula is answered in the first process, with few imports."""

import gc
import os
import sys
import warnings
from typing import TYPE_CHECKING, NoReturn

from resqu import tuning
from resqu.dropin.answers import say
from resqu.dropin.request import USAGE, parse
from resqu.system.deferred import deferred
from resqu.system.errors import ResquError

if TYPE_CHECKING:
    from resqu.dropin import supervised
    from resqu.formats import readers
    from resqu.solvers import easy
    from resqu.system import input as inputs
    from resqu.system import version
else:
    (supervised,), (readers,) = deferred("resqu.dropin", "supervised"), deferred("resqu.formats", "readers")
    (easy,), (inputs, version) = (
        deferred("resqu.solvers", "easy"),
        deferred("resqu.system", "input", "version"),
    )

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
        return supervised.report(error)


def _run(words: list[str]) -> int:
    if {"-h", "--help", "--version"}.intersection(words):
        print(f"resqu {version.__version__}" if "--version" in words else USAGE, flush=True)
        return 0
    request = parse(words)
    has_limit = request.seconds or request.megabytes
    if has_limit and not os.path.isfile(request.formula):  # reading a pipe may never end
        return supervised.run(request, request.formula)
    if len((file := inputs.open_input(request.formula)).data) > tuning.EASY_BYTES:
        return supervised.run(request, file)
    formula = readers.read_formula(file)
    if request.style == "aiger" or not (strategy := easy.solve(formula)):
        return supervised.run(request, formula)
    return say(request.style, formula, strategy.verdict)
