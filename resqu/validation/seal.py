"""The token that a `Verdict` asks for. The check of the layers lets only this package import it."""

SEAL = object()
