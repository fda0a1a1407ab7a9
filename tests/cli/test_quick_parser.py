import importlib
import random

import pytest

from resqu.cli._main import COMMANDS
from resqu.cli._options import add_common_options
from resqu.cli._parser import Parser
from resqu.cli._quick_parser import QuickParser

MODULES = [importlib.import_module(f"resqu.cli._{name}") for name in COMMANDS]
VALUES = [
    "a.qrp",
    "-",
    "",
    "3",
    "1-4",
    "2G",
    "indexed",
    "reference",
    "glucose",
    "-5",
    "--",
    "-vv",
    "--vars=3",
    "--form",
]


@pytest.mark.parametrize("command", [module for module in MODULES if getattr(module, "QUICK", False)])
def test_what_it_parses_argparse_parses_alike(command):
    quick, full = QuickParser(), Parser("resqu", "", "")
    for parser in (quick, full):
        command.add_arguments(parser)
        add_common_options(parser)
    rng, used = random.Random(1), set()
    for _ in range(20_000):
        words = [rng.choice(rng.choice([VALUES, list(quick._options)])) for _ in range(rng.randint(0, 5))]
        if (arguments := quick.parse(words)) is not None:
            assert vars(arguments) == vars(full.parse_command(words)), words
            used.update(words)
    assert used >= quick._options.keys()
