"""Writes a circuit as structural Verilog, in the style of 1995, which is all that ABC reads."""

from typing import BinaryIO

from resqu.circuit.circuit import FALSE, TRUE, Circuit
from resqu.formats.netlist import MODULE, heading, node_names
from resqu.formats.table import Target
from resqu.strategy.strategy import Strategy


def write(file: BinaryIO, strategy: Strategy, _target: Target) -> None:
    file.write(verilog_text(strategy.circuit).encode())


def verilog_text(circuit: Circuit) -> str:
    """One module, whose port `vN` is variable N. The inputs come first."""
    names = node_names(circuit, "v")

    def signal(literal: int) -> str:
        return f"1'b{literal}" if literal < 2 else "~" * (literal & 1) + names[literal >> 1]

    def conjunction(*operands: int) -> str:
        """ABC takes no constant as an operand."""
        if FALSE in operands:
            return signal(FALSE)
        return " & ".join(signal(literal) for literal in operands if literal != TRUE) or signal(TRUE)

    ports = ",".join(f"\n  v{variable}" for variable in (*circuit.inputs, *circuit.outputs))
    lines = [f"// {heading(circuit)}. Port vN is variable N.", f"module {MODULE} ({ports}\n);"]
    lines += (f"  input v{variable};" for variable in circuit.inputs)
    lines += (f"  output v{variable};" for variable in circuit.outputs)
    lines += (f"  wire {signal(gate)};" for gate, _, _ in circuit.and_gates())
    lines += (f"  assign {signal(gate)} = {conjunction(a, b)};" for gate, a, b in circuit.and_gates())
    lines += (f"  assign v{variable} = {signal(root)};" for variable, root in circuit.roots.items())
    return "\n".join(lines) + "\nendmodule\n"
