"""The trusted part: the only code that can make a `Verdict`."""
