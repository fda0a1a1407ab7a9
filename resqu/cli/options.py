"""The options that all commands take, and their values."""

import argparse


def seconds(text: str) -> float:
    try:
        if 0 < float(text) < float("inf"):
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a positive number of seconds, found {text!r}")


def count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) > 0):
        raise argparse.ArgumentTypeError(f"expected a positive number, found {text!r}")
    return int(text)


def size(text: str) -> int:
    """Bytes from ``500M``, ``4G`` or ``4GiB``. A bare number counts MiB."""
    number = text.upper().strip().removesuffix("B").removesuffix("I")
    unit = 1 if text.upper().strip().endswith("B") else 2**20
    if number.endswith(("K", "M", "G", "T")):
        number, unit = number[:-1], 1024 ** ("KMGT".index(number[-1]) + 1)
    try:
        if 1 <= float(number) * unit < float("inf"):
            return int(float(number) * unit)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a size such as 500M or 4G, found {text!r}")


def add_common_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("common options")
    group.add_argument("--json", action="store_true", help="print one JSON object on stdout")
    group.add_argument("--timeout", type=seconds, metavar="SECONDS", help="limit the wall time")
    group.add_argument("--memory", type=size, metavar="SIZE", help="limit the resident memory: 500M, 4G")
    group.add_argument("-q", "--quiet", action="store_true", help="print only results, warnings and errors")
    group.add_argument("-v", "--verbose", action="count", default=0, help="print details and progress")
