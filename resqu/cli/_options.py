"""The parser, and the options that all commands take."""

from __future__ import annotations

import argparse

from resqu._errors import printable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

_HELP_WIDTH = 100

# All messages are English, so argparse need not import locale and search for translations at each start.
argparse._ = str  # type: ignore[attr-defined]


def _formatter(prog: str) -> argparse.HelpFormatter:
    # A given width spares argparse the import of shutil, a tenth of a small run.
    return argparse.RawDescriptionHelpFormatter(prog, max_help_position=30, width=_HELP_WIDTH)


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str | None, example: str, *, as_json: bool = False) -> None:
        epilog = "example:\n" + "\n".join(f"  {line}" for line in example.splitlines())
        super().__init__(prog, None, description, epilog, formatter_class=_formatter, allow_abbrev=False)
        self._as_json = as_json

    def parse_command(self, words: list[str]) -> argparse.Namespace:
        """Parses `words`, with options allowed between the positional arguments."""
        arguments, left_over = self.parse_known_args(words)
        return self.parse_intermixed_args(words) if left_over else arguments

    def error(self, message: str) -> NoReturn:
        if self._as_json:
            import json

            print(json.dumps({"error": message, "exit_status": 2}))
        self.exit(2, f"{self.prog}: {printable(message)}\nSee '{self.prog} --help'.\n")


def seconds(text: str) -> float:
    try:
        if 0 < float(text) < float("inf"):
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a positive number of seconds, found {text!r}")


def size(text: str) -> int:
    """Bytes from ``500M``, ``4G`` or ``4GiB``. A bare number counts MiB."""
    number = text.upper().strip().removesuffix("B").removesuffix("I")
    unit = 1 if text.upper().strip().endswith("B") else 2**20
    if number.endswith(("K", "M", "G", "T")):
        number, unit = number[:-1], 1024 ** ("KMGT".index(number[-1]) + 1)
    try:
        if 1 <= float(number) * unit < float("inf"):
            return int(float(number) * unit)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a size such as 500M or 4G, found {text!r}")


def add_common_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("common options")
    group.add_argument("--json", action="store_true", help="print one JSON object on stdout")
    group.add_argument("--timeout", type=seconds, metavar="SECONDS", help="limit the wall time")
    group.add_argument("--memory", type=size, metavar="SIZE", help="limit the resident memory: 500M, 4G")
    group.add_argument("-q", "--quiet", action="store_true", help="print only results and errors")
    group.add_argument("-v", "--verbose", action="count", default=0, help="print details and progress")
