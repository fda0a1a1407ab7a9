"""Reads a netlist as a formula, whose inputs get their quantifiers, or as a game if it has registers."""

import warnings
from collections.abc import Sequence

from resqu._core._native import Aig
from resqu.formats import yosys
from resqu.formats.aiger_design import AigerDesign
from resqu.formats.design import Design, Register, Signal, conjunction, negation
from resqu.formats.goal import CONTROLLABLE, Goal, Inputs, goal_of, support
from resqu.formats.module import Module
from resqu.formats.netlist import Netlist
from resqu.formats.registers import game_of
from resqu.formats.sniff import kind_of
from resqu.formula.formula import Formula, circuit_formula
from resqu.formula.game import SafetyGame
from resqu.formula.gates import Gates
from resqu.formula.names import Names
from resqu.literals import TRUE, input_literals
from resqu.system.errors import InputError, InputWarning, printable
from resqu.system.frozen import changed
from resqu.system.input import Input, open_input

__all__ = ["CONTROLLABLE", "read_design", "read_netlist", "read_netlist_or_game"]


def read_design(source: Input, netlist: Netlist) -> Design:
    if kind_of(source) == "verilog":
        sources = [source, *map(open_input, netlist.files[1:])]
        return yosys.read_verilog(sources, netlist.top, netlist.parameters, netlist.defines)
    if netlist.files[1:] or netlist.top or netlist.parameters or netlist.defines:
        raise InputError(f"{source.name}: only Verilog has further files, a top module, parameters or macros")
    return Module(source, is_verilog=False) if kind_of(source) == "blif" else AigerDesign(source)


def read_netlist_or_game(source: Input, netlist: Netlist, *, as_game: bool = False) -> Formula | SafetyGame:
    """A game if there are registers or a reset, or if `as_game` asks for one."""
    design = read_design(source, netlist)
    if as_game or netlist.reset is not None or _states(design):
        return game_of(design, netlist)
    return _formula(design, netlist)


def read_netlist(source: Input, netlist: Netlist) -> Formula:
    design = read_design(source, netlist)
    if states := _states(design):
        raise InputError(
            f"{design.place(states[0].place)}: the circuit has latches or flip-flops, such as "
            f"'{printable(states[0].label)}', so it is a game over many cycles and not a formula. "
            "'resqu synthesize' finds a controller for it."
        )
    if netlist.reset is not None:
        raise InputError(f"{source.name}: there is no register, so --reset does not apply")
    return _formula(design, netlist)


def _states(design: Design) -> list[Register]:
    return [register for register in design.registers if register.role != "first"]


def _formula(design: Design, netlist: Netlist) -> Formula:
    inputs = Inputs(design)
    goal = goal_of(design, netlist, is_error_by_default=design.is_error_signal)
    levels = _levels(inputs, netlist)
    _warn_of_guess(goal, inputs, netlist)
    first_cycle = [TRUE] * len(design.registers)

    def build(aig: Aig, leaves: Sequence[int]) -> tuple[Signal, Signal]:
        """The assumptions and the matrix, from the inputs and then perhaps the causes."""
        count = len(design.inputs)
        assumed, met = goal.in_graph(
            aig, design.copy_into(aig, [*leaves[:count], *first_cycle, *leaves[count:]])
        )
        return assumed, negation(conjunction(aig, [assumed, negation(met)]))

    design.refuse_doubt(goal.subject, lambda aig, leaves: build(aig, leaves)[1].doubt)
    names = sorted(inputs.labels, key=levels.__getitem__)
    aig, literals = Aig(len(names)), input_literals(names)
    assumed, matrix = build(aig, [literals[label] for label in inputs.labels])
    read = (names[index] for index in sorted(support(aig, [assumed.value])))
    goal.warn_of_assumptions(label for label in read if levels[label] % 2 == 0)
    gates, (root,) = aig.cones([matrix.value])
    formula = circuit_formula(names, sorted(levels.values()), Gates(len(names), gates, root))
    in_words = Names(formula.names, by_default=True, buses=inputs.buses, declared=design.declared is not None)
    return changed(
        formula, names=in_words, name=design.source.name, path=design.source.path, _objective=design.objective
    )


def _levels(inputs: Inputs, netlist: Netlist) -> dict[str, int]:
    """Odd levels are universal."""
    if not netlist.prefix:
        is_constant = {label: kind == "anyconst" for label, kind in inputs.file.holes.items()}
        controlled = {label: 0 if is_constant.get(label) else 2 for label in inputs.controlled(netlist)}
        return dict.fromkeys(inputs.labels, 1) | controlled
    levels: dict[str, int] = {}
    level = 0
    for kind, items in netlist.prefix:
        level += level % 2 != (kind == "a")
        for label in inputs.chosen(items):
            if levels.setdefault(label, level) != level:
                raise InputError(
                    f"{inputs.file.source.name}: the input '{printable(label)}' is in two blocks"
                )
    return dict.fromkeys(inputs.labels, level + 1) | levels


def _warn_of_guess(goal: Goal, inputs: Inputs, netlist: Netlist) -> None:
    """Files with such names come in two conventions."""
    is_settled = netlist.is_meaning_given or goal.is_error or goal.output is None
    is_by_name = netlist.controlled is None and not netlist.prefix
    if is_by_name and not is_settled and any(label.startswith(CONTROLLABLE) for label in inputs.labels):
        warnings.warn(
            f"{inputs.file.source.name}: the inputs named {CONTROLLABLE}... are synthesised, and the output "
            "must be 1; if it signals an error, give --output-means error",
            InputWarning,
            stacklevel=2,
        )
