"""The `signal` module without its enums, whose imports would be a fifth of a small run."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
else:
    import _signal as signal

__all__ = ["signal"]
