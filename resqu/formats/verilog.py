"""Writes a circuit as structural Verilog, in the style of 1995, which is all that ABC reads."""

from resqu.circuit.circuit import Circuit
from resqu.formats.netlist import MODULE, escaped, heading, node_names
from resqu.formula.names import NO_NAMES, Names
from resqu.literals import FALSE, TRUE, is_negated, node_of


def verilog_text(circuit: Circuit, names: Names = NO_NAMES) -> str:
    """One module, with the inputs first. Port `vN` is variable N; `names` become escaped identifiers."""
    ports = {
        variable: f"\\{escaped(names.label(variable))} " if names else f"v{variable}"
        for variable in (*circuit.inputs, *circuit.outputs)
    }
    nodes = node_names(circuit, ports)

    def signal(literal: int) -> str:
        return f"1'b{literal}" if literal < 2 else "~" * (is_negated(literal)) + nodes[node_of(literal)]

    def conjunction(*operands: int) -> str:
        """ABC takes no constant as an operand."""
        if FALSE in operands:
            return signal(FALSE)
        return " & ".join(signal(literal) for literal in operands if literal != TRUE) or signal(TRUE)

    listing = ",".join(f"\n  {port}" for port in ports.values())
    legend = "A port's name is its variable" if names else "Port vN is variable N"
    lines = [f"// {heading(circuit)}. {legend}.", f"module {MODULE} ({listing}\n);"]
    lines += (f"  input {ports[variable]};" for variable in circuit.inputs)
    lines += (f"  output {ports[variable]};" for variable in circuit.outputs)
    lines += (f"  wire {signal(gate)};" for gate, _, _ in circuit.and_gates())
    lines += (f"  assign {signal(gate)} = {conjunction(a, b)};" for gate, a, b in circuit.and_gates())
    lines += (f"  assign {ports[variable]} = {signal(root)};" for variable, root in circuit.roots.items())
    return "\n".join(lines) + "\nendmodule\n"
