"""Processes one file or a whole directory tree, each file in a process of its own under the timeout."""

import os
import pickle
import re
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from resqu.batch.folders import folders, stem_of
from resqu.bdd.manager import Manager
from resqu.cli.console import Console
from resqu.ozziks.arguments import Arguments
from resqu.ozziks.certification import Certified, Certifier
from resqu.ozziks.dump import dump
from resqu.ozziks.evaluation import evaluate
from resqu.ozziks.names import LOG_ENDINGS, QBM_ENDINGS, instance_name
from resqu.ozziks.report import Figures, FolderReport
from resqu.ozziks.screen import PARTS, VERDICTS, Screen
from resqu.query.syntax import ExpressionError
from resqu.system.errors import CertificateError, InternalError, LimitError, ProofError, ResquError, printable
from resqu.system.limits import run_limited
from resqu.system.progress import listen

# The exit statuses of ozziKs. A shell sees the negative ones as 255, 254 and 253.
VALID, INVALID, TIMEOUT = 10, 20, 30
FAILED = -1
BAD_USAGE = NOT_FOUND = -2
BAD_BATCH_USAGE = -3
BAD_EXPRESSION = 6
"""0 to 5 are the values of a direct expression."""
MOST_COUNTED = 252
"""A batch returns a count, and a higher one would read as an error or wrap round to 0."""


_WORDS = {INVALID: "INVALID", TIMEOUT: "TIMEOUT", FAILED: "ERROR", BAD_EXPRESSION: "ERROR"}


@dataclass
class _Outcome:
    status: int
    problem: str = ""
    written: list[str] = field(default_factory=list)
    removable: bool = False
    figures: Figures = field(default_factory=Figures)

    @property
    def valid(self) -> bool:
        return self.status not in _WORDS


class Session:
    def __init__(self, arguments: Arguments, console: Console) -> None:
        self.screen = Screen(arguments.verbosity)
        self._arguments = arguments
        self._console = console
        self._files = 0
        listen(lambda *_: None)  # the screen shows progress in its own way
        Manager()  # loads the BDD library once, so that no file's time includes that

    def run_file(self) -> int:
        return self._process(self._arguments.path, None).status

    def run_directory(self) -> int:
        endings = QBM_ENDINGS if self._arguments.check else LOG_ENDINGS
        valid = 0
        for folder, names in folders(self._arguments.path):
            names = [name for name in names if stem_of(name, endings)]
            valid += self._run_folder(os.path.join(self._arguments.path, folder), names)
        self.screen.say(f"{valid}/{self._files} certificates are VALID")
        return min(valid, MOST_COUNTED)

    def _run_folder(self, folder: str, names: list[str]) -> int:
        arguments, report = self._arguments, None
        if arguments.report:  # the line of a removed file is all that is left of it
            cumulative = bool(arguments.remove) or not names
            report = FolderReport(folder, map(instance_name, names), cumulative=cumulative)
        valid, given_up = 0, set()
        for name in names:
            family = "" if arguments.giveup else re.sub(r"[0-9]+", "0", instance_name(name).casefold())
            if family in given_up:
                self.screen.say(f'Skipping "{os.path.join(folder, name)}"')
            elif self._process(os.path.join(folder, name), report).valid:
                valid += 1
            elif arguments.giveup or arguments.autogiveup:
                given_up.add(family)
        return valid

    def _process(self, path: str, report: FolderReport | None) -> _Outcome:
        self._files += 1
        self.screen.begin_file(self._files, path)
        start = time.perf_counter()
        outcome = self._limited(path)
        word = _WORDS.get(outcome.status, "VALID")
        if outcome.problem:
            place = "" if outcome.problem.startswith(printable(path)) else f"{printable(path)}: "
            self._console.error(place + outcome.problem, outcome.status)
        if self.screen.verbosity == VERDICTS:
            print(f"{printable(path)}: {word}", flush=True)
        ending = "OK" if outcome.valid else "FAILED"
        self.screen.end_file(f"[{ending}, {word}, {time.perf_counter() - start:.2f}s]")
        if report is not None:
            report.add(instance_name(path), outcome.figures, valid=outcome.valid)
            outcome.written.append(report.path)
        if outcome.removable:
            _remove(path, after=outcome.written)
        return outcome

    def _limited(self, path: str) -> _Outcome:
        with tempfile.TemporaryFile() as snapshot:

            def keep(figures: Figures) -> None:
                os.pwrite(snapshot.fileno(), pickle.dumps(figures), 0)

            keep(Figures())
            try:
                outcome = run_limited(lambda: self._attempt(path, keep), timeout=self._arguments.timeout)
            except (LimitError, InternalError) as error:
                self.screen.break_line()
                outcome = _Outcome(
                    TIMEOUT if getattr(error, "resource", "") == "time" else FAILED, str(error)
                )
            outcome.figures = pickle.load(snapshot)
        return outcome

    def _attempt(self, path: str, keep: Callable[[Figures], None]) -> _Outcome:
        try:
            certified = Certifier(self._arguments, self.screen, keep).certify(path)
            evaluation = evaluate(certified, self._arguments, self.screen)
            written = dump(path, certified, evaluation, self._arguments, self.screen)
        except ExpressionError as error:
            self.screen.say(f"{self._arguments.expression} = err", PARTS)
            return _Outcome(BAD_EXPRESSION, str(error))
        except (ProofError, CertificateError) as error:
            return _Outcome(INVALID, str(error))
        except ResquError as error:
            return _Outcome(FAILED, str(error))
        status = VALID if evaluation.status is None else evaluation.status
        return _Outcome(status, written=written, removable=self._is_removable(path, certified, written))

    def _is_removable(self, path: str, certified: Certified, written: list[str]) -> bool:
        if ("log" if certified.reconstructed else "qbm") not in self._arguments.remove:
            return False
        if not certified.verified:
            reason = "it was not verified"
        elif certified.formula is None or certified.formula.path is None:
            reason = "no file of its formula was found"
        elif any(os.path.samefile(path, output) for output in written):
            reason = "-dump has just written it"
        else:
            return True
        self._console.warning(f"{printable(path)} is not removed: {reason}")
        return False


def _remove(path: str, *, after: list[str]) -> None:
    """Deletes `path` once the files `after` are on the disk, with their names."""
    for result in (*after, *{os.path.dirname(os.path.realpath(result)) for result in after}):
        descriptor = os.open(result, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    os.unlink(path)
