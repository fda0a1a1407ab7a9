"""`python -m resqu` is the `resqu` command."""

from resqu.cli.main import run_and_exit

run_and_exit()
