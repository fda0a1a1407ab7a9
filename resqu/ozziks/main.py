"""The `ozziks` command: the command line of Marco Benedetti's ozziKs 0.3, over this library."""

import os
import sys

from resqu.cli.console import Console
from resqu.cli.runner import run_command
from resqu.ozziks.arguments import USAGE, Arguments, parse_arguments
from resqu.ozziks.session import BAD_BATCH_USAGE, BAD_USAGE, FAILED, NOT_FOUND, Session
from resqu.system.errors import InputError, ResquError, printable
from resqu.system.version import __version__

_BANNER = f"ozziks (resqu {__version__})"
_NOTICES = {
    **dict.fromkeys(("-version", "--version"), _BANNER),
    "-copyright": f"{_BANNER}\nresqu is free software under the MIT licence. It has no code of ozziKs.",
    **dict.fromkeys(("-help", "--help", "-h"), USAGE),
}


class _Console(Console):
    """At verbosity 0, ozziKs prints nothing at all."""

    def warning(self, text: str) -> None:
        if self.verbosity >= 0:
            super().warning(text)

    def error(self, text: str, status: int) -> None:
        if self.verbosity >= 0:
            self._print(f"ozziks: {text}", to_stderr=True)


def main() -> int:
    words = sys.argv[1:]
    if notices := [_NOTICES[word] for word in words if word in _NOTICES]:
        return run_command(lambda: _tell(notices), _Console(), None, None)
    try:
        arguments = parse_arguments(words)
    except InputError as error:
        print(f"ozziks: {error}\nSee 'ozziks -help'.", file=sys.stderr)
        return BAD_BATCH_USAGE if any(map(os.path.isdir, words)) else BAD_USAGE
    console = _Console(verbosity=0 if arguments.verbosity else -1)
    return run_command(lambda: _run(arguments, console), console, None, None, resumes=True)


def _tell(notices: list[str]) -> int:
    print(*notices, sep="\n")
    return 0


def _run(arguments: Arguments, console: Console) -> int:
    """Turns every failure into one of ozziKs's statuses, since resqu's own mean other things here."""
    if not os.path.exists(arguments.path):
        console.error(f"{printable(arguments.path)}: there is no such file or directory", NOT_FOUND)
        return NOT_FOUND
    try:
        session = Session(arguments, console)
        session.screen.say(_BANNER)
        return session.run_directory() if arguments.batch else session.run_file()
    except BrokenPipeError:
        raise
    except (ResquError, OSError) as error:
        message, status = str(error), NOT_FOUND if arguments.batch else FAILED
    except Exception as error:
        message, status = f"internal error: {printable(repr(error))}", FAILED
    console.error(message, status)
    return status
