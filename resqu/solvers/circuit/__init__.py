"""The solvers that work on the formula's circuit."""
