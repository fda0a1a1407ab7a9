"""Verilog, BLIF and AIGER as formulas: what they mean, by Icarus, and what is refused."""

import random
import subprocess
from itertools import product

import pytest
from support.tools import CASES, need
from support.verilog import random_verilog, simulated_table

from resqu import InputError, Netlist, ToolError, read_formula, solve
from resqu.formats import yosys
from resqu.formula.formula import holds
from resqu.system.errors import LimitError

FLAT = {"a": 1, "b": 3, "c": 1}
HEADER = "module m (input [2:0] a, input [2:0] b, output ok);\n"


def table(netlist, widths):
    formula = read_formula(netlist)
    variables = {name: variable for variable, name in formula.names.items()}
    labels = [
        f"{name}[{bit}]" if width > 1 else name
        for name, width in widths.items()
        for bit in reversed(range(width))
    ]
    plays = product((False, True), repeat=len(labels))
    return "".join(
        str(int(holds(formula, dict(zip(map(variables.get, labels), play, strict=True))))) for play in plays
    )


def blocks(netlist):
    formula = read_formula(netlist)
    return [(kind, sorted(formula.names[v] for v in block)) for kind, block in formula.prefix.blocks]


@pytest.fixture
def saved(tmp_path):
    def save(text, name="m.v"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return save


@pytest.fixture
def without_yosys(monkeypatch):
    monkeypatch.setattr(yosys, "_find_yosys", lambda: None)


@pytest.mark.parametrize("seed", range(25))
def test_flat_verilog_means_what_icarus_says(tmp_path, saved, without_yosys, seed):
    path = saved(random_verilog(random.Random(seed)))
    assert table(Netlist(path, controlled="b"), FLAT) == simulated_table(tmp_path, path, FLAT)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("steps", ["", "abc -lut 4; opt_clean;"])
def test_blif_from_yosys_means_the_same(tmp_path, saved, seed, steps):
    path = saved(random_verilog(random.Random(seed)))
    script = f"read_verilog m.v; techmap; {steps} write_blif m.blif"
    subprocess.run([need("yosys"), "-q", "-p", script], cwd=tmp_path, check=True)
    assert table(Netlist(tmp_path / "m.blif", controlled="b"), FLAT) == table(
        Netlist(path, controlled="b"), FLAT
    )


@pytest.mark.parametrize(
    "body",
    [
        "assign ok = a + b > 4'd8;",
        "assign ok = a + b > 3'd5;",  # the sum wraps
        "assign ok = $signed(a) < $signed(b);",
        "assign ok = a == b;",
        "assign ok = a && b;",
        "assign ok = ^a ^ &b;",
        "assign ok = b < 3 && a[b];",
        "assign ok = b != 0 && a / b == 1 && a % b == 0;",
        "reg r; always @* case (a[1:0]) 0: r = b[0]; 1: r = b[1]; "
        "2: r = b[2]; 3: r = 0; endcase assign ok = r;",
        "reg r; always @* casez (a) 3'b1??: r = b[2]; 3'b01?: r = b[1]; "
        "default: r = b[0]; endcase assign ok = r;",
        "reg [2:0] rom [0:7]; integer i; initial for (i = 0; i < 8; i = i + 1) rom[i] = i * 5; "
        "assign ok = rom[a] > b;",
        "logic r; always_comb r = a > b; assign ok = r;",
        "function f(input [2:0] x); f = x > 2; endfunction assign ok = f(a ^ b);",
        "less #(3) l (a, b, ok); endmodule "
        "module less #(parameter W = 1) (input [W-1:0] x, y, output z); assign z = x < y;",
    ],
)
@pytest.mark.slow
def test_richer_verilog_means_what_icarus_says(tmp_path, saved, body):
    need("yosys")
    path, widths = saved(f"{HEADER}{body}\nendmodule\n"), {"a": 3, "b": 3}
    assert table(Netlist(path, controlled="b"), widths) == simulated_table(tmp_path, path, widths)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(saved, without_yosys, encoding, line_end):
    def save(text, name):
        return saved(text.replace("\n", line_end).encode(encoding), name)

    names = save("# the outputs\n\n  y \t\n", "names.txt")
    verilog = "\n// größer\n`timescale 1ns/1ps\nmodule m (x, y, ok);\n"
    verilog += "\tinput x, y;\noutput ok; /* a\nb */\nassign ok = x & ~y;\nendmodule"
    blif = "# größer\n\n.model m\n.inputs x \\\n y\n.outputs ok\n.names x y ok # a table\n10 1\n.end"
    for path in (save(verilog, "m.v"), save(blif, "m.blif")):
        netlist = Netlist(path, controlled=f"@{names}")
        assert blocks(netlist) == [("a", ["x"]), ("e", ["y"])]
        assert table(netlist, {"x": 1, "y": 1}) == "0010"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"controlled": "b"}, "a:a,c e:b[0],b[1],b[2]"),
        ({"controlled": "b[1],c"}, "a:a,b[0],b[2] e:b[1],c"),
        ({"controlled": ["b[1:0]"]}, "a:a,b[2],c e:b[0],b[1]"),
        ({"controlled": "b*"}, "a:a,c e:b[0],b[1],b[2]"),
        ({"prefix": [("e", "a")]}, "e:a a:b[0],b[1],b[2],c"),
        ({"prefix": [("a", "c"), ("e", "b")]}, "a:c e:b[0],b[1],b[2] a:a"),
        ({"prefix": [("a", "c"), ("a", "a")]}, "a:a,c e:b[0],b[1],b[2]"),
    ],
)
def test_inputs_are_chosen(saved, options, expected):
    found = blocks(Netlist(saved(random_verilog(random.Random(0))), **options))
    assert " ".join(f"{kind}:{','.join(names)}" for kind, names in found) == expected


def test_the_output_and_its_meaning_are_chosen(saved):
    path = saved("module m (input x, y, output p, q); assign p = x & y; assign q = x ^ y; endmodule")
    widths = {"x": 1, "y": 1}
    assert table(Netlist(path, controlled="y", output="p"), widths) == "0001"
    assert table(Netlist(path, controlled="y", output="q", means="error"), widths) == "1001"


def test_several_files_with_a_top_module_and_a_parameter_in_an_awkward_folder(saved):
    need("yosys")
    folder = 'a b; write_verilog "x" #'
    saved("`define OFFSET 1\n", f"{folder}/offset.vh")
    top = saved(
        '`include "offset.vh"\nmodule m #(parameter N = 0) (input [2:0] k, output ok); '
        "same s (k, N + `OFFSET, ok); endmodule",
        f"{folder}/-top.v",
    )
    other = saved(
        "module same (input [31:0] x, y, output z); assign z = x == y; endmodule\nmodule idle; endmodule",
        "!.v",
    )
    with pytest.warns(UserWarning, match="Resizing"):
        assert solve(Netlist(top, other, controlled="k", top="m", parameters={"N": 4})).values == {"k": 5}


@pytest.mark.parametrize(
    "options", [{"top": "m; !touch ran"}, {"top": "m\n!touch ran"}, {"parameters": {"N 1; !touch ran": 1}}]
)
def test_a_name_does_not_become_a_command(saved, options):
    with pytest.raises(InputError, match="expected a plain Verilog identifier"):
        read_formula(Netlist(saved(f"{HEADER}assign ok = a < b; endmodule"), controlled="b", **options))


def test_a_netlist_cannot_call_a_function_of_c(tmp_path, saved):
    need("yosys")
    call = 'import "DPI-C" function integer system(input integer c); '
    call += f'assign ok = system("touch {tmp_path}/ran");'
    with pytest.raises(InputError, match="Yosys says"):
        read_formula(Netlist(saved(f"{HEADER}{call} endmodule"), controlled="b"))
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, r"--controlled.*The inputs are: x0, x1, y0, y1"),
        ({"controlled": "y2"}, "no input matches 'y2'"),
        ({"controlled": "y0,"}, "no input matches ''"),
        ({"prefix": [("e", "y0"), ("a", "y*")]}, "'y0' is in two blocks"),
        ({"controlled": "y0", "output": "no"}, "no output is named 'no'"),
        ({"controlled": "y0", "top": "m"}, "only Verilog has"),
        ({"controlled": "y0", "prefix": [("e", "y1")]}, "either --controlled"),
    ],
)
def test_a_wrong_description_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        read_formula(Netlist(CASES / "next.aag", **options))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "module m (input a, b, output p, q); assign p = a; assign q = b; endmodule",
            "2 output bits.*--spec-output",
        ),
        ("module m (input a, b); endmodule", "there is no output"),
        (
            "module m (input a, b, output ok); wire w;\nassign w = ok & a;\nassign ok = w | b; endmodule",
            r"m\.v:\d.*loop",
        ),
        (
            "module m (input a, b, output ok); wire w; assign ok = w | b; endmodule",
            "'w', which nothing drives",
        ),
        ("module m (input a, b, output ok); assign ok = b & 1'bx; endmodule", "depends on an x or z"),
        ("module m (input a, b, output ok); assign ok = a;\nassign ok = b; endmodule", r"m\.v:2.*ok"),
        ("module m (input [9999999:0] b, output ok); assign ok = b[0]; endmodule", "too many bits"),
        (".model m\n.inputs a b\n.outputs ok\n.latch a ok 0\n.end\n", r":4.*latch"),
        (".model m\n.inputs a b\n.outputs ok\n.names a b ok\n11 1\n", "ends before '.end'"),
        (
            ".model m\n.inputs a b\n.outputs ok\n.names a b ok\n11 1\n00 0\n.end\n",
            ":6.*rows for both 0 and 1",
        ),
        (".model m\n.inputs a b\n.outputs ok\n.names a b ok\n1x 1\n.end\n", ":5.*expected a row"),
        ("aag 2 1 1 1 0\n2\n4 2\n4\ni0 b\n", "latch"),
        ("aag 2 2 0 1 0\n2\n4\n4\ni0 b\ni1 b\n", "two inputs are named 'b'"),
    ],
)
def test_a_bad_flat_netlist_is_refused(saved, without_yosys, text, message):
    with pytest.raises(LimitError if message == "too many bits" else InputError, match=message):
        read_formula(Netlist(saved(text), controlled="b"))


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (
            "reg r; always @(posedge a[0]) r <= b[0]; assign ok = r;",
            "flip-flops, such as 'r'.*resqu synthesize",
        ),
        ("reg r; always @* if (a[0]) r = b[0]; assign ok = r;", "a latch is inferred for (r|ok)"),
        ("wire [2:0] w = w + a; assign ok = w == b;", "loop"),
        ("wire [2:0] w; assign ok = w + a == b;", "which nothing drives"),
        ("assign ok = a[b];", "depends on an x or z"),
        ("assign ok = a / b == 1;", "depends on an x or z"),
        ("assign ok = a < b; assign ok = a > b;", "Drive each net from one place"),
        ("\nassign ok = a <<>> b;", r"m\.v:3: Yosys says: syntax error"),
        ("absent u (a, b, ok);", "Yosys says: .*absent"),
        (
            "assign ok = a < b; endmodule module n (input x, output y); assign y = x;",
            "any of m, n could be the top",
        ),
    ],
)
@pytest.mark.slow
def test_bad_verilog_is_refused(saved, body, message):
    need("yosys")
    with pytest.raises(InputError, match=message):
        read_formula(Netlist(saved(f"{HEADER}{body}\nendmodule\n"), controlled="b"))


def test_without_yosys_the_line_that_needs_it_is_named(saved, without_yosys):
    with pytest.raises(ToolError, match=r"m\.v:2.*put yosys on PATH, or pip install pyosys"):
        read_formula(Netlist(saved(f"{HEADER}assign ok = a < b; endmodule"), controlled="b"))
