"""Writes a circuit as structural Verilog, in the style of 1995, which is all that ABC reads."""

from resqu.circuit.circuit import Circuit
from resqu.circuit.spelling import escaped, variables_of
from resqu.formats.netlist import MODULE, heading, node_names
from resqu.formula.names import NO_NAMES, Names
from resqu.literals import FALSE, TRUE, is_negated, node_of

_UNSAFE = rb"^[.$]|^w(?=ire$)|[^\w.~\[\]$@:+-]"  # what some reader takes for syntax, even when escaped


def verilog_text(circuit: Circuit, names: Names = NO_NAMES) -> str:
    """One module, with the inputs first. Port `vN` is variable N; `names` become escaped identifiers."""
    variables = [*circuit.inputs, *circuit.outputs]
    words = [f"v{variable}" for variable in variables]
    if is_named := bool(names) or variables_of(words, circuit.names) != variables:  # some are others' names
        words = [f"\\{escaped(names.label(variable), _UNSAFE)} " for variable in variables]
    ports = dict(zip(variables, words, strict=True))
    nodes = node_names(circuit, ports)

    def signal(literal: int) -> str:
        return f"1'b{literal}" if literal < 2 else "~" * is_negated(literal) + nodes[node_of(literal)]

    def conjunction(*operands: int) -> str:
        """ABC takes no constant as an operand."""
        if FALSE in operands:
            return signal(FALSE)
        return " & ".join(signal(literal) for literal in operands if literal != TRUE) or signal(TRUE)

    listing = ",".join(f"\n  {port}" for port in ports.values())
    legend = "A port's name is its variable" if is_named else "Port vN is variable N"
    lines = [f"// {heading(circuit)}. {legend}.", f"module {MODULE} ({listing}\n);"]
    lines += (f"  input {ports[variable]};" for variable in circuit.inputs)
    lines += (f"  output {ports[variable]};" for variable in circuit.outputs)
    lines += (f"  wire {signal(gate)};" for gate, _, _ in circuit.and_gates())
    lines += (f"  assign {signal(gate)} = {conjunction(a, b)};" for gate, a, b in circuit.and_gates())
    lines += (f"  assign {ports[variable]} = {signal(root)};" for variable, root in circuit.roots.items())
    return "\n".join(lines) + "\nendmodule\n"
