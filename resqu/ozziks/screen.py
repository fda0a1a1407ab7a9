"""The numbered outline that ozziKs prints: 1. for files, a. for their parts, and so on in turns."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from resqu.system.errors import printable
from resqu.system.progress import listen

VERDICTS, PARTS, STEPS, DETAILS, REORDERING = range(1, 6)
"""What each level of verbosity adds."""
_TITLE_WIDTH = 28
_LETTERS = "abcdefghijklmnopqrstuvwxyz"


@dataclass
class Item:
    """`remark` is for its closing bracket, which also gives the `seconds` of CPU time that it took."""

    remark: str = ""
    seconds: float = 0.0


class Screen:
    def __init__(self, verbosity: int) -> None:
        self.verbosity = verbosity
        self._counts = [0]  # of the items so far, at each open depth
        self._line_is_open = False
        self._tenths = 0

    def say(self, text: str, level: int = PARTS) -> None:
        """A line without a number."""
        if self.verbosity >= level:
            self._start_line(text)
            self._end_line()

    def begin_file(self, number: int, path: str) -> None:
        self._counts = [number, 0]
        if self.verbosity >= PARTS:
            self._write(f'{number}.Processing "{printable(path)}"...\n')

    def end_file(self, text: str) -> None:
        self.say(text)
        self._counts.pop()

    def break_line(self) -> None:
        """Ends the line that a killed process may have left open."""
        if self.verbosity >= PARTS:
            self._write("\n")

    @contextmanager
    def item(self, title: str, level: int = STEPS, *, percentages: bool = False) -> Iterator[Item]:
        item, start = Item(), time.process_time()
        if shown := self.verbosity >= level:
            self._counts[-1] += 1
            self._start_line(f"{self._label()}.{title.ljust(_TITLE_WIDTH * percentages)}")
            self._counts.append(0)
            if percentages:
                self._tenths = 0
                self._write(" [0%")
                listen(lambda _, done, total: self._advance(min(10 * done // total, 9) if total else 0))
        outcome = "FAILED"
        try:
            yield item
            outcome = "OK"
        finally:
            item.seconds = time.process_time() - start
            if shown:
                if percentages:
                    listen(lambda *_: None)
                    self._advance(10 if outcome == "OK" else 0)
                    self._write("]")
                self._close(", ".join(filter(None, (outcome, item.remark, f"{item.seconds:.2f}s"))))

    def _close(self, text: str) -> None:
        if self._line_is_open:
            self._write(f" [{text}]")
        else:
            self._start_line(f"[{text}]")
        self._end_line()
        self._counts.pop()

    def _label(self) -> str:
        count = self._counts[-1]
        if len(self._counts) % 2:
            return str(count)
        rounds, letter = divmod(count - 1, len(_LETTERS))
        return _LETTERS[letter] + str(rounds or "")

    def _advance(self, tenths: int) -> None:
        while self._tenths < tenths:
            self._tenths += 1
            self._write(f" {10 * self._tenths}%")

    def _start_line(self, text: str) -> None:
        self._end_line()
        self._write("  " * (len(self._counts) - 1) + printable(text))
        self._line_is_open = True

    def _end_line(self) -> None:
        if self._line_is_open:
            self._write("\n")
            self._line_is_open = False

    def _write(self, text: str) -> None:
        print(text, end="", flush=True)
