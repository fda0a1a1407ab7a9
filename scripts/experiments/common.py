"""The options that the experiments share."""

import argparse

from resqu.cli.options import seconds, size


def parser_for(name, description, example):
    parser = argparse.ArgumentParser(
        f"scripts/experiment {name}", description=description, epilog=f"example: %(prog)s {example}"
    )
    parser.add_argument(
        "--timeout", type=seconds, default=120.0, metavar="SECONDS", help="for each (default: 120)"
    )
    parser.add_argument("--memory", type=size, default="4G", metavar="SIZE", help="for each (default: 4G)")
    return parser
