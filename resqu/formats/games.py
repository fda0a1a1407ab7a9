"""Reads a specification that may have registers."""

from resqu.formats.netlist import Netlist
from resqu.formats.qaiger import has_levels
from resqu.formats.readers import read_formula
from resqu.formats.sniff import format_of
from resqu.formats.table import FORMULA
from resqu.formula.formula import Formula
from resqu.formula.game import SafetyGame
from resqu.system.errors import InputError
from resqu.system.input import Input, Path, open_input


def read_specification(
    source: Path | Input | Formula | SafetyGame, *, as_game: bool = False
) -> Formula | SafetyGame:
    """A game for a netlist with registers or a reset, and else what `read_formula` gives.

    With `as_game`, a netlist without registers becomes a game too, and any other formula is refused.
    """
    if isinstance(source, SafetyGame):
        return source
    if isinstance(source, Formula):
        formula = source
    else:
        row = format_of(file := open_input(source), FORMULA)
        kind, is_described = row and row.name, isinstance(source, Netlist)
        if kind == "netlist" or (kind == "qaiger" and (is_described or not has_levels(file))):
            from resqu.formats.specification import read_netlist_or_game

            netlist = source if isinstance(source, Netlist) else Netlist(file.name)

            return read_netlist_or_game(file, netlist, as_game=as_game)
        formula = read_formula(source if is_described else file)
    if as_game:
        raise InputError(f"{formula.name}: only a netlist can be a game, in Verilog, AIGER or BLIF")
    return formula
