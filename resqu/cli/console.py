"""What a command prints, and where."""

import _thread
import sys
import time
from collections.abc import Iterable
from typing import Any

from resqu.system.errors import InputError, printable
from resqu.system.output import descriptor_of

_BAR_DELAY_SECONDS = 0.5
_LINE_INTERVAL_SECONDS = 5.0


class Console:
    """Sends commentary, verdicts and results to the right stream, or into the one JSON object."""

    def __init__(self, *, as_json: bool = False, verbosity: int = 0) -> None:
        self.as_json = as_json
        self.verbosity = verbosity
        self.stdout_has_data = False
        """Set before printing anything, if a file goes to stdout; commentary then goes to stderr."""
        self._fields: dict[str, object] = {}
        self._lists: dict[str, list[str]] = {}
        self._stage = ""
        self._stage_clock = 0.0
        self._bar: Any = None

    def claim_stdout(self, outputs: list[str | None] | list[str]) -> None:
        """Keeps commentary out of stdout if one of the files goes there."""
        if any(path and descriptor_of(path) == 1 for path in outputs):
            if self.as_json:
                raise InputError("--json and a file cannot share stdout; give the file a name")
            self.stdout_has_data = True

    def record(self, **fields: object) -> None:
        """Adds fields to the object that --json prints."""
        self._fields.update(fields)

    def line(self, text: str) -> None:
        """A result, such as the verdict. Only --json holds it back."""
        if not self.as_json:
            self._print(text, to_stderr=self.stdout_has_data)

    def comment(self, text: str) -> None:
        """A `c` line, unless -q or --json is given."""
        if self.verbosity >= 0:
            self.line(f"c {printable(text)}")

    def result(self, text: str) -> None:
        """A `c` line that the user asked for, so that -q keeps it."""
        self.line(f"c {printable(text)}")

    def wrote(self, paths: Iterable[str | None]) -> None:
        if files := [path for path in paths if path and path != "-"]:
            self.comment(f"wrote {', '.join(files)}")

    def detail(self, text: str) -> None:
        """A `c` line under -v."""
        if self.verbosity > 0:
            self._print(f"c {printable(text)}", to_stderr=self.stdout_has_data or self.as_json)

    def note(self, text: str) -> None:
        """A comment that --json keeps too, under "notes". It is given only once."""
        if text not in self._lists.setdefault("notes", []):
            self._lists["notes"].append(text)
            self.comment(text)

    def caveat(self, text: str) -> None:
        """A note that limits what the verdict means. -q moves it to stderr, and does not hide it."""
        self.note(text)
        if self.verbosity < 0 and not self.as_json:
            self.warning(printable(text))

    def unvalidated(self, what: str, remedy: str) -> None:
        """Says that a result has not been through validation, and which command would do that."""
        self.record(verified=False)
        self.comment(f"{what} is not validated; {remedy} does that")

    def warning(self, text: str) -> None:
        """Goes to stderr even under -q, since an irregular file may not be the one that was meant."""
        self._lists.setdefault("warnings", []).append(text)
        self._print(f"c warning: {text}", to_stderr=True)

    def error(self, text: str, status: int) -> None:
        self.record(error=text, exit_status=status)
        self._print(f"resqu: {text}", to_stderr=True)

    def progress(self, stage: str, done: int, total: int) -> None:
        """A bar on a terminal, once a stage has lasted a while; elsewhere a line now and then under -v."""
        now = time.monotonic()
        if stage != self._stage:
            self._close_bar()
            self._stage, self._stage_clock = stage, now
        elif self._bar is not None:
            self._bar.update(done - self._bar.n)
        elif self.verbosity >= 0 and now - self._stage_clock > _BAR_DELAY_SECONDS and sys.stderr.isatty():
            import tqdm

            tqdm.tqdm.monitor_interval = 0
            # Its own lock is a semaphore, which a killed worker would leak.
            tqdm.tqdm.set_lock(_thread.RLock())
            few = 0 < total < 10_000
            self._bar = tqdm.tqdm(
                desc=stage, total=total or None, initial=done, leave=False, unit="", unit_scale=not few
            )
        elif self.verbosity > 0 and now - self._stage_clock > _LINE_INTERVAL_SECONDS:
            self._stage_clock = now
            self._print(f"c {stage}: {f'{done / total:.0%}' if total else done}", to_stderr=True)

    def finish(self) -> None:
        self._close_bar()
        if self.as_json:
            import json

            print(json.dumps({**self._fields, **self._lists}))
        sys.stdout.flush()

    def _print(self, text: str, *, to_stderr: bool) -> None:
        self._close_bar()
        print(text, file=sys.stderr if to_stderr else sys.stdout, flush=True)

    def _close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
