"""Seeded behavioural Verilog, and the comparison of what resqu reads with what Icarus simulates.

For a long run: PYTHONPATH=tests python -P -m support.behavioural FIRST_SEED COUNT [clocked]
"""

import random
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

from resqu import InputError, Netlist
from resqu._core._native import Aig
from resqu.formats.specification import read_design, read_netlist_or_game
from resqu.system.errors import ToolError
from resqu.system.input import open_input

BINARY = "+ - * & | ^ ~^ < <= > >= == != === !== && || << >> <<< >>>".split()  # noqa: SIM905
UNARY = "- ~ ! & | ^ ~& ~| ~^".split()  # noqa: SIM905
INPUT_BITS, CYCLES = 8, 12


class Generator:
    """One design. A `careless` one often has an x: it does not guard its indices and divisions."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.careless = rng.random() < 0.4
        self.vectors, self.arrays, self.constants, self.calls = {}, {}, [], []
        self.parameters = {}

    def chance(self, probability):
        return self.rng.random() < probability

    def shape(self, name, width=None):
        """The sign and the range of a new vector."""
        width, low = width or self.rng.randint(1, 6), self.rng.choice((0, 0, 0, 1, 3, -2))
        bounds = (low, low + width - 1) if self.chance(0.25) else (low + width - 1, low)
        return name, bounds, f"{'signed ' * self.chance(0.35)}[{bounds[0]}:{bounds[1]}] {name}"

    def constant(self):
        width = self.rng.randint(1, 5)
        value = self.rng.randrange(2**width)
        plain = (str(value % 6), f"{width}'d{value}", f"{width}'sd{value}", f"(-{value % 4})", f"'h{value:x}")
        return self.rng.choice((*plain, *self.constants))

    def sized(self, depth):
        """A concatenation takes no number without a width."""
        return (
            f"{self.rng.choice(list(self.vectors))}" if self.chance(0.5) else f"({self.primary(depth)} != 0)"
        )

    def primary(self, depth):
        return f"({self.expression(depth)})"

    def index(self, depth):
        name = self.rng.choice(list(self.vectors))
        lower = f"$signed({name}) - 2"  # Icarus 11 would take an unsigned 2**32 - 2 for -2
        plain = (name, f"{name} + 1", f"{name} - 1'b1", lower, f"$signed({name})", f"{name} % 3")
        if self.chance(0.7):
            return self.rng.choice(plain)
        other, operator = self.rng.choice(list(self.vectors)), self.rng.choice(("/", "%", "*", ">>"))
        computed = (f"{name} ^ {self.sized(depth - 1)}", f"{{{name} {operator} {other}}}", f"{name}[{other}]")
        return self.rng.choice(computed)

    def select(self, depth, name):
        """A part of a vector or an array, and the condition under which that is in range."""
        text, tests = name, []
        bounds, dimensions = self.arrays.get(name) or (self.vectors[name], ())
        for low, high in map(sorted, dimensions):
            index = self.index(depth) if self.chance(0.8) else str(self.rng.randint(low, high))
            if index.endswith("1'b1"):  # Icarus 11 would compute an array's index too wide
                index = f"{{{index}}}"
            text, tests = f"{text}[{index}]", [*tests, self.within(index, low, high)]
        low, high = sorted(bounds)
        kind, index, width = (
            self.rng.randrange(7 if dimensions else 4),
            self.index(depth),
            1 + self.chance(0.7),
        )
        if kind == 0:
            ends = sorted((self.rng.randint(low, high) for _ in "ab"), reverse=bounds[0] >= bounds[1])
            text += f"[{ends[0]}:{ends[1]}]"
        elif kind < 4:
            text += f"[{index}{('', f' +: {width}', f' -: {width}')[kind - 1]}]"
            tests.append(
                self.within(index, low + (width - 1) * (kind == 3), high - (width - 1) * (kind == 2))
            )
        return text, " && ".join(tests) or "1'b1"

    @staticmethod
    def within(index, low, high):
        return (
            f"$unsigned({index}) >= {max(low, 0)} && $unsigned({index}) <= {max(high, 0)} && ({index}) >= 0"
        )

    def expression(self, depth):
        kind = self.rng.random()
        if depth <= 0 or kind < 0.1:
            return self.constant() if self.chance(0.25) else self.rng.choice(list(self.vectors))
        x, y = self.primary(depth - 1), self.primary(depth - 1)
        if kind < 0.4:
            return f"{x} {self.rng.choice(BINARY)} {y}"
        if kind < 0.48:
            return f"{self.rng.choice(UNARY)}{x}"
        if kind < 0.55:
            return f"{self.primary(depth - 1)} ? {x} : {y}"
        if kind < 0.61:
            cast = self.rng.choice(("$signed", "$unsigned"))
            return f"{cast}({self.rng.choice(list(self.vectors))} + {self.sized(0)})"
        if kind < 0.66:
            return f"{{{self.sized(depth - 1)}, {{2{{{self.sized(depth - 1)}}}}}}}"
        if kind < 0.72:
            a, b = (self.rng.choice([*self.vectors, "3'sd3"]) for _ in "ab")
            quotient = f"{a} {self.rng.choice('/%')} {b}"
            return quotient if self.careless else f"{b} == 0 ? 2'sd1 : {quotient}"
        if kind < 0.76:
            base = self.rng.choice(list(self.vectors))
            base = self.rng.choice((base, base, "2", "3"))
            # Under a signed exponent, Icarus 11 would take an unsigned base for signed.
            powers = (f"{base} ** {exponent}" for exponent in ("2", "3", "0", "{c}"))
            return self.rng.choice((*powers, f"{{$signed({base if base in self.vectors else 'c'}) ** b}}"))
        if kind < 0.8 and self.calls:
            return f"{self.rng.choice(self.calls)}({x}, {y})"
        if kind < 0.81 and self.careless:
            return self.rng.choice(("2'bx1", "1'bz"))
        text, test = self.select(depth, self.rng.choice([*self.vectors, *self.arrays, *self.arrays]))
        return text if self.careless and self.chance(0.5) else f"{test} ? {text} : 2'sd1"

    def statement(self, depth, targets, operator):
        kind, name = self.rng.random(), self.rng.choice(targets)
        if depth <= 0 or kind < 0.45:
            target, test = self.select(1, name) if name in self.arrays or self.chance(0.6) else (name, "")
            if operator == "=" and target == name and self.chance(0.3):
                operator = self.rng.choice(("+=", "-=", "^=", "<<="))
            value = self.expression(2)
            if operator == "<<=":  # Icarus 11 would give the distance the width of the target
                value = f"({value}) != 0"
            statement = f"{target} {operator} {value};"
            # Icarus 11 aborts on a write beyond the bits of an array's word.
            return (
                f"begin if ({test}) {statement} end"
                if name in self.arrays and self.chance(0.7)
                else statement
            )
        x, y, z = (self.statement(depth - 1, targets, operator) for _ in "xyz")
        if kind < 0.65:
            return f"if ({self.expression(2)})\n{x}" + f"\nelse {y}" * self.chance(0.6)
        if kind < 0.72:
            loop = f"i{targets[0]}{depth}"
            body = f"{name}[{loop}]" + "[0]" * (len(self.arrays.get(name, (0, ""))[1]) > 1)
            first, step = self.rng.choice(("0", "1'b0")), self.rng.choice(("1", "1'b1"))
            head = f"for ({loop} = {first}; {loop} < 3; {loop} = {loop} + {step})"
            outer, self.constants = self.constants, [loop]
            value, self.constants = self.expression(2), outer
            return f"{head} {body} {operator} {value};"
        if kind < 0.8:
            return f"begin {x}\n{y} end"
        keyword = self.rng.choice(("case", "casez", "casex"))
        hint = self.rng.choice(
            ("", "", "(* parallel_case *) ", "(* full_case *) ", "(* full_case, parallel_case *) ")
        )
        digits = "01" if keyword == "case" else "01?"
        items = ["2'b" + "".join(self.rng.choices(digits, k=2)) for _ in range(4)]
        computed = f"({self.constant()}) {self.rng.choice(('+', '-', '<<', '>>>'))} ({self.constant()})"
        items[0] = self.rng.choice((items[0], computed, self.constant(), self.rng.choice(list(self.vectors))))
        comment = self.rng.choice(("", "", "// synopsys parallel_case full_case"))
        last = self.rng.choice(("default", items[3]))
        selector = self.rng.choice((self.expression(1), f"{{{self.primary(1)} != 0, ^{self.sized(0)}}}"))
        cases = f"{items[0]}: {x}\n{items[1]}, {items[2]}: {y}\n{last}: {z}"
        return f"{hint}{keyword} ({selector}) {comment}\n{cases}\nendcase"

    def array(self, name):
        """Its declaration, and a target for each word."""
        _, bounds, declaration = self.shape(name, width := self.rng.randint(1, 4))
        if self.chance(0.8):
            bounds, declaration = (width - 1, 0), f"{'signed ' * self.chance(0.35)}[{width - 1}:0] {name}"
        lows = [self.rng.choice((0, 0, 1, 2)) for _ in range(1 + self.chance(0.25))]
        ranges = [(low, low + self.rng.randint(1, 3))[:: self.rng.choice((1, 1, -1))] for low in lows]
        words = [name]
        for low, high in map(sorted, ranges):
            words = [f"{word}[{index}]" for word in words for index in range(low, high + 1)]
        return (bounds, ranges), f"reg {declaration} {''.join(f'[{a}:{b}]' for a, b in ranges)};", words

    def block(self, number):
        """A combinational one, whose variables start with a value."""
        name, bounds, declaration = self.shape(f"v{number}")
        lines, start = (
            [f"reg {declaration}; integer i{name}1; reg [2:0] i{name}2;"],
            [f"{name}{f'[{bounds[0]}:{bounds[1]}]' * self.chance(0.3)} = a ^ {self.primary(1)};"],
        )
        targets = [name]
        if self.chance(0.6):
            shape, text, words = self.array(f"t{number}")
            lines.append(text)
            start += (f"{word} = {self.expression(0)};" for word in words)
            self.arrays[f"t{number}"], targets = shape, [name, f"t{number}"]
        self.vectors[name] = bounds
        body = [self.statement(2, targets, "=") for _ in range(self.rng.randint(1, 2))]
        return [*lines, "always @* begin", *start, *body, "end"]

    def table(self, number, files):
        shape, text, words = self.array(name := f"rom{number}")
        self.arrays[name] = shape
        if len(shape[1]) == 1 and self.chance(0.5):
            width = abs(shape[0][0] - shape[0][1]) + 1
            files[f"{name}.hex"] = "".join(f"{self.rng.randrange(2**width):x}\n" for _ in words)
            return [text, f'initial $readmemh("{name}.hex", {name}, {min(shape[1][0])}, {max(shape[1][0])});']
        return [text, "initial begin", *(f"{word} = {self.constant()};" for word in words), "end"]

    def helpers(self, files):
        """An included function, and a module with a parameter."""
        outer = self.vectors
        shapes = [self.shape(name) for name in ("b", "c", "f")]
        self.vectors = {name: bounds for name, bounds, _ in shapes[:2]}
        b, c, f = (declaration for _, _, declaration in shapes)
        files["f.vh"] = f"`define OFFSET(n) (n + {self.constant()})\n"
        start, self.vectors["f"] = self.expression(2), shapes[2][1]
        body = f"integer if1; begin f = {start}; {self.statement(1, ['f'], '=')} end"
        files["f.vh"] += f"function {f}(input {b}, input {c}); {body} endfunction\n"
        del self.vectors["f"]
        self.constants, kind = ["P"], self.rng.choice(("", "", "integer", "signed", "[3:0]", "signed [3:0]"))
        module = f"module part #(parameter {kind} P = 1) (input {b}, input {c}, output {f});\n"
        module += f"assign f = {self.expression(2)};"
        self.vectors, self.calls, self.constants = outer, ["f"], ["K", "`OFFSET(1)"]
        return f"{module}\nendmodule"

    def combinational(self, count, files):
        lines = []
        for number in range(count):
            kind = self.rng.random()
            if kind < 0.45:
                lines += self.block(number)
            elif kind < 0.6:
                lines += self.table(number, files)
            else:
                name, bounds, declaration = self.shape(f"w{number}")
                if kind < 0.68:
                    call = f"f({self.constant()}, {self.constant()} + {self.constant()})"
                    lines.append(
                        self.rng.choice(
                            (
                                f"localparam {declaration} = {self.constant()};",
                                f"wire {declaration} = {call};",
                            )
                        )
                    )
                elif kind < 0.72:
                    head = f"for (genvar g = {min(bounds)}; g <= {max(bounds)}; g = g + 1)"
                    outer, self.constants = self.constants, ["g"]
                    lines.append(f"wire {declaration}; {head} assign {name}[g] = {self.expression(2)};")
                    self.constants = outer
                elif kind < 0.85:
                    x, y = (self.rng.choice(list(self.vectors)) for _ in "xy")
                    lines.append(
                        f"wire {declaration}; part #({self.constant()}) u{number} ({x}, {y}, {name});"
                    )
                else:
                    lines.append(f"wire {declaration} = {self.expression(3)};")
                self.vectors[name] = bounds
        return lines

    def ports(self):
        shapes = [self.shape(name, width) for name, width in (("a", 3), ("b", 3), ("c", 2))]
        self.vectors = {name: bounds for name, bounds, _ in shapes}
        if self.chance(0.5):
            self.parameters = {"K": self.rng.randint(-3, 5)}
        return ", ".join(f"input {declaration}" for _, _, declaration in shapes)

    def design(self):
        """The files of a module `m`, whose output `y` shows all its vectors."""
        files, ports = {}, self.ports()
        part = self.helpers(files)
        lines = ['`include "f.vh"', *self.combinational(self.rng.randint(1, 3), files)]
        lines.append(f"wire [7:0] z = {self.expression(2)};")
        shown = ", ".join([*list(self.vectors)[3:], "z"])
        header = f"module m #(parameter K = 2) ({ports}, output [25:0] y);"
        return files | {"m.v": "\n".join((part, header, *lines, f"assign y = {{{shown}}};", "endmodule\n"))}

    def clocked_design(self):
        """The same with registers and an output `ok`. It sets `reset`, as `Netlist` takes it, and `edge`."""
        self.careless = self.careless and self.chance(0.3)
        files, ports = {}, self.ports()
        part = self.helpers(files)
        self.reset, self.edge = (
            self.rng.choice((None, "rst", "!rst")),
            self.rng.choice(("posedge", "negedge")),
        )
        lines, registers = ['`include "f.vh"'], []
        for number in range(self.rng.randint(1, 3)):
            name, self.vectors[f"r{number}"], declaration = self.shape(f"r{number}")
            is_reset = self.reset and self.chance(0.8)
            first = f" = {self.constant()}" * (not is_reset or self.chance(0.3))
            lines.append(f"reg {declaration}{first}; integer i{name}1, i{name}2;")
            registers.append(([name], f"{name} <= {self.constant()};" if is_reset else None))
        if self.chance(0.3):
            self.arrays["mem"], text, words = self.array("mem")
            lines += [text, "initial begin", *(f"{word} = {self.constant()};" for word in words), "end"]
            registers[0][0].append("mem")
        lines += self.combinational(self.rng.randint(0, 1), files)
        for targets, when_reset in registers:
            body = f"begin {targets[0]} <= {targets[0]} + a; {self.statement(2, targets, '<=')} end"
            edge = f" or {'negedge' if self.reset == '!rst' else 'posedge'} rst" * bool(
                when_reset and self.chance(0.4)
            )
            test = f"if ({self.reset}) {when_reset} else " if when_reset else ""
            lines.append(f"always @({self.edge} clk{edge}) {test}{body}")
        header = f"module m #(parameter K = 2) (input clk, rst, {ports}, output ok);"
        result = f"assign ok = ^{{{', '.join(self.vectors)}}} ^ ({self.primary(2)} != 0);"
        return files | {"m.v": "\n".join((part, header, *lines, result, "endmodule\n"))}


def _simulated(folder, files, parameters, ports, bench):
    """The lines that Icarus prints, or None if it takes no such design."""
    for name, text in files.items():
        (folder / name).write_text(text)
    values = "".join(f"#(.K({value}))" for value in parameters.values())
    (folder / "bench.v").write_text(
        f"module bench; reg [7:0] x; reg clk, rst; wire [25:0] y; wire ok; integer i;\n"
        f"m {values} under_test (.a(x[2:0]), .b(x[5:3]), .c(x[7:6]), {ports});\n"
        f"initial begin {bench} end endmodule\n"
    )
    # Without the strict widths, Icarus widens an expression that has an unsized number, against the standard.
    compiler = ["iverilog", "-g2012", "-gstrict-expr-width", "-s", "bench", "-o", "bench", "m.v", "bench.v"]
    for command in (compiler, ["vvp", "bench"]):
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False, timeout=60)
        if done.returncode:
            return None
    return [line[1:] for line in done.stdout.splitlines() if line.startswith("=")]


def compare(folder, seed):
    generator = Generator(seed)
    return compare_files(folder, generator.design(), generator.parameters)


def compare_files(folder, files, parameters):
    """Asserts that each bit which resqu takes for known is what Icarus has. Says how the design fared."""
    bench = f'for (i = 0; i < {2**INPUT_BITS}; i = i + 1) begin #1 x = i; #1 $display("=%b", y); end'
    if not (lines := _simulated(folder, files, parameters, ".y(y)", bench)):
        return "not taken by Icarus"
    try:
        design = read_design(open_input(folder / "m.v"), Netlist("m.v", top="m", parameters=parameters))
    except InputError as error:
        return f"refused: {str(error).partition(': ')[2]}"
    has_doubt = False
    for number, line in enumerate(lines):
        image = design.copy_into(Aig(0), [number >> bit & 1 for bit in range(INPUT_BITS)])
        bits = [
            "x" if image(doubt) else str(image(value)) for value, doubt in map(design.output, design.outputs)
        ]
        assert all(bit in ("x", wanted) for bit, wanted in zip(reversed(bits), line, strict=True)), (
            f"c b a = {number:08b}: Icarus has {line}, resqu {''.join(reversed(bits))}"
        )
        has_doubt |= "x" in bits
    if not has_doubt:
        return "agrees"
    return "x, as in Icarus" if set("".join(lines)) - set("01") else "x, though Icarus has none"


def compare_clocked(folder, seed):
    """The same for the error of a game, along a random play in which the reset comes again."""
    generator = Generator(seed)
    files, rng = generator.clocked_design(), generator.rng
    is_low, idle = generator.reset == "!rst", int(generator.edge == "negedge")
    play = [
        (rng.randrange(2**INPUT_BITS), (cycle == 0 or rng.random() < 0.1) != is_low)
        for cycle in range(CYCLES)
    ]
    bench = "".join(
        f'#1 x = {x}; rst = {int(rst)}; #1 $display("=%b", ok); clk = {1 - idle}; #1 clk = {idle};\n'
        for x, rst in play
    )
    if not (
        lines := _simulated(
            folder, files, generator.parameters, ".clk(clk), .rst(rst), .ok(ok)", f"clk = {idle}; {bench}"
        )
    ):
        return "not taken by Icarus"
    netlist = Netlist("m.v", controlled="c", top="m", parameters=generator.parameters, reset=generator.reset)
    try:
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            game = read_netlist_or_game(open_input(folder / "m.v"), netlist)
    except InputError as error:
        return "refused: an x" if "depends on" in str(error) else f"refused: {str(error).partition(': ')[2]}"
    assert (game.clock.name, game.clock.rising) == ("clk", not idle)
    counts_x = any("counts as an error" in str(each.message) for each in said)
    state = list(map(int, game.initial))
    for cycle, ((x, rst), line) in enumerate(zip(play, lines, strict=True)):
        if cycle == 0 and game.reset and not game.reset.is_played:
            continue
        values = {"rst": int(rst)}
        for name, number in (("a", x & 7), ("b", x >> 3 & 7), ("c", x >> 6)):
            values |= {label: number >> bit & 1 for bit, label in enumerate(game.names.buses[name].labels)}
        leaves = [values[game.names[variable]] for variable in (*game.inputs, *game.controlled)] + state
        error, *state = Aig(0).graft(game.gates, leaves, [game.error, *game.next_states])
        expected = line != "1" and not (cycle == 0 and game.reset)
        assert error == expected or (error and counts_x), f"seed {seed}, cycle {cycle}: Icarus has {line}"
    return "agrees"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    outcomes = Counter()
    for each in range(int(sys.argv[1]), int(sys.argv[1]) + int(sys.argv[2])):
        with tempfile.TemporaryDirectory() as directory:
            try:
                outcome = (compare_clocked if sys.argv[3:] else compare)(Path(directory), each)
            except AssertionError as failure:
                outcome = f"WRONG: {failure}"
            except ToolError as failure:
                outcome = f"Yosys fails: {failure}"
        outcomes[outcome.partition(":")[0]] += 1
        if ":" in outcome:
            print(each, outcome, flush=True)
    print(dict(outcomes))
