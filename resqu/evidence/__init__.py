"""Derives an LRAT refutation of the canonical miter. None of it is trusted, since the result is checked."""
