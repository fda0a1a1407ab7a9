"""Writes a circuit as structural Verilog, in the style of 1995, which is all that ABC reads."""

import re
from collections.abc import Sequence

from resqu.circuit.circuit import Circuit
from resqu.circuit.spelling import escaped, variables_of
from resqu.formats.heading import (
    AS_DECLARED,
    BY_NUMBER,
    IDENTIFIER,
    MODULE,
    NO_MEMORY,
    Memory,
    heading,
    node_names,
)
from resqu.formula.buses import Bus, as_ports
from resqu.formula.names import NO_NAMES, Names
from resqu.literals import FALSE, TRUE, is_negated, node_of

_UNSAFE = rb"^[.$]|^w(?=ire$)|[^\w.~\[\]$@:+-]"  # what some reader takes for syntax, even when escaped


# The reserved words of SystemVerilog, which some tools take any file for.
_KEYWORDS = frozenset(
    """
    accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before
    begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle checker class
    clocking cmos config const constraint context continue cover covergroup coverpoint cross deassign
    default defparam design disable dist do edge else end endcase endchecker endclass endclocking endconfig
    endfunction endgenerate endgroup endinterface endmodule endpackage endprimitive endprogram endproperty
    endsequence endspecify endtable endtask enum event eventually expect export extends extern final
    first_match for force foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff
    ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input inside
    instance int integer interconnect interface intersect join join_any join_none large let liblist library
    local localparam logic longint macromodule matches medium modport module nand negedge nettype new
    nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge
    primitive priority program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect
    pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on release
    repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until
    s_until_with scalared sequence shortint shortreal showcancelled signed small soft solve specify
    specparam static string strong strong0 strong1 struct super supply0 supply1 sync_accept_on
    sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri
    tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use
    uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within
    wor xnor xor bool wreal
    """.split()  # noqa: SIM905
)


def is_identifier(name: str) -> bool:
    """Whether Verilog takes it without a backslash."""
    return name not in _KEYWORDS and re.fullmatch(IDENTIFIER, name) is not None


def _escaped(name: str) -> str:
    return f"\\{escaped(name, _UNSAFE)} "


def _port(name: str, names: Names) -> str:
    if is_identifier(name):
        return name
    return f"\\{name} " if names.declared else _escaped(name)


def abc_obstacle(circuit: Circuit, names: Names) -> str | None:
    """A port of the module that ABC's reader does not take."""
    labels = map(names.label, (*circuit.inputs, *circuit.outputs))
    for port in as_ports(labels if names.in_words else (), names.buses):
        if isinstance(port, str):
            if port == "wire" and names.declared:
                return "the port named wire"
        elif port.signed:
            return f"the signed port {port.name}"
        elif not is_identifier(port.name) or min(port.left, port.right) < 0 or port.width == 1:
            return f"the bus {port.name}, which has an escaped name, a negative bound or only one bit"
    return None


def _shape(bus: Bus) -> str:
    return "signed " * bus.signed + f"[{bus.left}:{bus.right}] " * (not bus.is_scalar)


def _in_words(variables: Sequence[int], names: Names, signals: dict[int, str]) -> dict[str, str]:
    """Each port with its range, in the specification's terms. Fills in the signal of each variable."""
    ranges = {}
    for word in as_ports(map(names.label, variables), names.buses):
        name = word if isinstance(word, str) else word.name
        port = _port(name, names)
        ranges[port] = "" if isinstance(word, str) else _shape(word)
        for label in [word] if isinstance(word, str) else word.labels:
            signals[names.variable(label)] = port + label.removeprefix(name)
    return ranges


def _without_lint(warning: str, lines: list[str]) -> list[str]:
    return [f"  // verilator lint_off {warning}", *lines, f"  // verilator lint_on {warning}"]


def verilog_text(
    circuit: Circuit, names: Names = NO_NAMES, module: str | None = None, memory: Memory = NO_MEMORY
) -> str:
    """One module, with the inputs first.

    Port `vN` is variable N, and `names` become escaped identifiers. With the names of a netlist, or in a
    `module` that the user names, ports are spelled as a person would spell them, with buses as buses.
    """
    sides = {"input": memory.ports(circuit), "output": circuit.outputs}
    ports = {variable: f"v{variable}" for variable in (*circuit.inputs, *circuit.outputs)}
    is_named = bool(names) or variables_of(list(ports.values()), circuit.names) != list(ports)
    if is_in_words := bool(names) and (names.in_words or module is not None):
        ranges = {side: _in_words(variables, names, ports) for side, variables in sides.items()}
    else:
        if is_named:  # by the formula, or since some vN is the name of another variable
            ports = {variable: _escaped(names.label(variable)) for variable in ports}
        ranges = {side: {ports[variable]: "" for variable in variables} for side, variables in sides.items()}
    ports |= {variable: _port(names.label(variable), names) for variable in memory.next_states}
    nodes = node_names(circuit, ports)

    def signal(literal: int) -> str:
        return f"1'b{literal}" if literal < 2 else "~" * is_negated(literal) + nodes[node_of(literal)]

    def conjunction(*operands: int) -> str:
        """ABC takes no constant as an operand."""
        if FALSE in operands:
            return signal(FALSE)
        return " & ".join(signal(literal) for literal in operands if literal != TRUE) or signal(TRUE)

    listing = ",".join(f"\n  {port}" for side in sides for port in ranges[side])
    legend = "A port's name is its variable" if is_named else BY_NUMBER
    if names.declared:
        legend = AS_DECLARED
    lines = [f"// {heading(circuit)}. {legend}.", f"module {module or MODULE} ({listing}\n);"]
    inputs = [f"  input {bits}{port};" for port, bits in ranges["input"].items()]
    outputs = [f"  output {bits}{port};" for port, bits in ranges["output"].items()]
    if is_in_words and inputs:  # a function need not read every input
        inputs = _without_lint("UNUSED", inputs)
    is_ascending = is_in_words and any(bus.left < bus.right for bus in names.buses.values())
    lines += _without_lint("LITENDIAN", inputs + outputs) if is_ascending else inputs + outputs
    lines += (f"  reg {ports[variable]} = 1'b{value:d};" for variable, value in memory.initial.items())
    lines += (f"  wire {signal(gate)};" for gate, _, _ in circuit.and_gates())
    lines += (f"  assign {signal(gate)} = {conjunction(a, b)};" for gate, a, b in circuit.and_gates())
    lines += (f"  assign {ports[variable]} = {signal(root)};" for variable, root in circuit.roots.items())
    if memory.clock is not None:
        edge = f"always @({'posedge' if memory.rising else 'negedge'} {ports[memory.clock]})"
        lines += (f"  {edge} {ports[variable]} <= {signal(x)};" for variable, x in memory.next_states.items())
    return "\n".join(lines) + "\nendmodule\n"
