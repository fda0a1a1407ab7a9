"""The parts of scripts/benchmark.

They run resqu as a command and never import it: a child's peak memory starts at that of its parent.
"""
