"""The table of solvers, and a file or folder for each."""
