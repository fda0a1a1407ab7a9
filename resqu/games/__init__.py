"""The solvers of safety games. None of this is trusted."""
