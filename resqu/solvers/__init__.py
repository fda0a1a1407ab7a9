"""DepQBF, Qute and the built-in solvers. Private: import from ``resqu`` itself."""
