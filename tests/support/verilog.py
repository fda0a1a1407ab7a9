"""Random Verilog, and what Icarus makes of it."""

import subprocess

from support.tools import need

GATES = ("and", "or", "xor", "nand", "nor", "xnor")
OPERATORS = ("&", "|", "^", "~^", "^~", "&&", "||")


def random_verilog(rng):
    """A flat module `m` with the five input bits `a`, `b[2:0]` and `c`, and the output `ok`."""
    signals = ["a", "b[0]", "b[1]", "b[2]", "c"]

    def expression(depth):
        if not depth or rng.random() < 0.2:
            return rng.choice(signals) if rng.random() < 0.9 else rng.choice(("1'b0", "1'b1", "1'h1"))
        x, y, z = (expression(depth - 1) for _ in range(3))
        binary = f"{x} {rng.choice(OPERATORS)} {y}"
        return rng.choice((binary, binary, f"({binary})", f"~({x})", f"!({x})", f"({x} ? {y} : {z})"))

    wires, lines = [rng.choice((f"w{index}", f"\\w.{index} ")) for index in range(6)], []
    for wire in wires:
        operands = ", ".join(rng.sample(signals, rng.randint(2, 4)))
        gate = f"{rng.choice(GATES)} {rng.choice(('', f'g{len(lines)}'))} ({wire}, {operands});"
        lines.append(gate if rng.random() < 0.3 else f"assign {wire} = {expression(3)}; // a comment")
        signals.append(wire)
    lines.append(f"assign ok = {wires[-1]} ^ {wires[-2]};")
    rng.shuffle(lines)
    header = rng.choice(
        (
            "module m (input a, input [2:0] b, input c, output ok);",
            "module m (a, b, c, ok); input a, c; /* a bus */ input [2:0] b; output ok;",
        )
    )
    return "\n".join((header, f"wire {', '.join(wires)};", *lines, "endmodule\n"))


def simulated(folder, bench, *files):
    """The lines that Icarus prints for a module with this body."""
    (folder / "bench.v").write_text(f"module bench; {bench} endmodule\n")
    subprocess.run([need("iverilog"), "-g2012", "-o", "bench", "bench.v", *files], cwd=folder, check=True)
    return subprocess.check_output([need("vvp"), "bench"], cwd=folder, text=True).splitlines()


def simulated_table(folder, file, widths):
    """The output `ok` of the module `m` on all inputs, counting up with the first port on the left."""
    declarations = "".join(f"reg [{width - 1}:0] {name}; " for name, width in widths.items())
    bench = f"""{declarations} wire ok; integer i;
        m under_test ({"".join(f".{name}({name}), " for name in widths)} .ok(ok));
        initial for (i = 0; i < {2 ** sum(widths.values())}; i = i + 1)
            begin {{{", ".join(widths)}}} = i; #1 $display("%b", ok); end"""
    return "".join(simulated(folder, bench, file))
