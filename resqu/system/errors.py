"""Every failure that resqu reports, each with its exit status."""


class ResquError(Exception):
    """Base of all errors. The message says where, what was expected, and the remedy if known."""

    exit_status = 2


class ProofError(ResquError):
    """The proof is readable but wrong. `step` is the id of the offending step, if there is one."""

    exit_status = 1

    def __init__(self, message: str, step: int | None = None) -> None:
        super().__init__(message)
        self.problem = message  # without a remedy
        self.step = step


class CertificateError(ResquError):
    """A certificate is readable but is no winning strategy for the formula."""

    exit_status = 1


class InputError(ResquError):
    """Bad usage, or a file that cannot be read or written."""

    exit_status = 2


class LimitError(ResquError):
    """A limit was reached. `resource` is ``"time"``, ``"memory"``, ``"disk"`` or ``"size"``."""

    exit_status = 3

    def __init__(self, message: str, resource: str = "size") -> None:
        super().__init__(message)
        self.resource = resource


class ToolError(ResquError):
    """An outside tool is missing or failed."""

    exit_status = 4


class InternalError(ResquError):
    """A fault in resqu itself."""

    exit_status = 70

    def __str__(self) -> str:
        return f"internal error: {self.args[0]}"


class InputWarning(UserWarning):
    """A file is irregular but has only one reading, or a call is likely to mean something else."""


def printable(text: str) -> str:
    """`text` on one line, with control characters and undecodable bytes escaped."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted(token: bytes) -> str:
    """The start of a token from a file, fit for a message."""
    return "'" + printable(token[:24].decode(errors="replace")) + ("...'" if len(token) > 24 else "'")


class Withdrawal(ResquError):
    """Raised by a solver that has nothing to offer. It leaves a race without a note."""
