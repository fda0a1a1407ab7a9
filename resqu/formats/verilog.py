"""Writes a circuit as structural Verilog-2001."""

from typing import BinaryIO

from resqu.circuit.circuit import Circuit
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

    ports = [f"\n  input wire v{variable}" for variable in circuit.inputs]
    ports += [f"\n  output wire v{variable}" for variable in circuit.outputs]
    lines = [f"// {heading(circuit)}. Port vN is variable N.", f"module {MODULE} ({','.join(ports)}\n);"]
    lines += (
        f"  wire {signal(gate)} = {signal(left)} & {signal(right)};"
        for gate, left, right in circuit.and_gates()
    )
    lines += (f"  assign v{variable} = {signal(root)};" for variable, root in circuit.roots.items())
    return "\n".join(lines) + "\nendmodule\n"
