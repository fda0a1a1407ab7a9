"""The parser, with the help and the messages for bad usage."""

import argparse
from contextlib import suppress
from typing import NoReturn

from resqu.system.errors import printable

_HELP_WIDTH = 100


def _formatter(prog: str) -> argparse.HelpFormatter:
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

            with suppress(OSError):
                print(json.dumps({"error": message, "exit_status": 2}))
        self.exit(2, f"{self.prog}: {printable(message)}\nSee '{self.prog} --help'.\n")
