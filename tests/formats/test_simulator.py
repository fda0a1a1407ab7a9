"""A specification means what it simulates to, or is refused. Icarus is the judge."""

import os
import re
import shlex
import subprocess

import pytest
from support import behavioural
from support.tools import CASES, need, rows, run
from support.verilog import simulated

import resqu
from resqu import InputError, LimitError, Netlist, read_formula
from resqu._core._native import Aig
from resqu.formats import yosys
from resqu.formats.specification import read_design
from resqu.formula.buses import Bus, grouped
from resqu.system.input import open_input

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:.*Yosys says")]

HEADER = "module m (input [2:0] a, b, input [1:0] c, output [25:0] y);\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    need("yosys"), need("iverilog")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def saved(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())


def module(body, header="module m (input [2:0] a, b, output ok);"):
    return f"{header}\n{body}\nendmodule\n"


def outcomes_in_icarus(folder, specification, controlled, written, parameters=""):
    """What the output `ok` is on each input, with the written module beside the specification."""
    design = read_design(open_input(specification), Netlist(specification, parameters=dict(parameters)))
    ports = [
        word if isinstance(word, Bus) else Bus(word, 0, 0) for word in grouped(design.labels, design.buses)
    ]
    free = [port for port in ports if port.name not in controlled]
    top = re.findall(r"module (\w+)", specification.read_text())[-1]
    values = "".join(f"#(.{name}({value}))" for name, value in parameters)
    nets = "".join(
        f"{'reg' if port in free else 'wire'} [{port.width - 1}:0] {port.name}; " for port in ports
    )
    connections = ", ".join(f".{port.name}({port.name})" for port in ports)
    bench = f"""{nets} wire ok; integer count_;
        certificate block ({connections}); {top} {values} judge ({connections}, .ok(ok));
        initial for (count_ = 0; count_ < {2 ** sum(port.width for port in free)}; count_ = count_ + 1)
            begin {{{", ".join(port.name for port in free)}}} = count_; #1 $display("%b", ok); end"""
    return simulated(folder, bench, specification, written)


# For the rows that give a module. Icarus 11 has no assumptions and no holes, so those have benches below.
IN_ICARUS = {
    "first-request.sv": 4,
    "array-write.v": 4,
    "part-write.v": 4,
    "square.v": 8,
    "rom-file.v": 4,
    "big-default.v": 64,
}
BENCHES = {
    "assumed.sv": ("[2:0] x", "[2:0] y", "x == 7 || y > x"),
    "one-hot.sv": ("[7:0] x", "[2:0] idx", "x == 0 || (x & x - 1) != 0 || x[idx]"),
    "inner-hole.sv": ("[3:0] a, b", "[3:0] h", "(a ^ h) == a + b"),
    "bad-state.aag": ("request", "controllable_grant", "!request || controllable_grant"),
    "dont-care.blif": ("a, b", "y", "a && b || y == !(a || b)"),
    "error-output.aag": ("request, spare", "controllable_grant", "request != controllable_grant"),
}


@pytest.mark.parametrize("row", rows(CASES / "simulator.tsv"), ids=lambda row: row["arguments"].split()[1])
def test_a_case(folder, row):
    command, name, *options = shlex.split(row["arguments"])
    options = [option.replace("--timeout", "--timeout=300") for option in options if option != "10"]
    done = run(command, name, *options, *["-o", folder / "out.v"] * (command == "synthesize"), cwd=CASES)
    assert done.returncode == int(row["exit"]), done.stderr
    assert row["must_print"] in done.stdout + done.stderr
    if name in IN_ICARUS:
        saved(folder, {"rom-file.hex": (CASES / "rom-file.hex").read_text()})
        lines = outcomes_in_icarus(folder, CASES / name, options[1], "out.v", [("W", 3)] * ("W=3" in options))
        assert [line for line in lines if not line.startswith("WARNING")] == ["1"] * IN_ICARUS[name]
    elif name in BENCHES:
        given, chosen, goal = BENCHES[name]
        bench = f"""reg {given}; wire {chosen}; integer i; certificate block (.*);
            initial for (i = 0; i < 256; i = i + 1)
                begin {{{given.rpartition("]")[2]}}} = i; #1 $display("%b", {goal}); end"""
        assert simulated(folder, bench, "out.v") == ["1"] * 256
    else:
        assert command != "synthesize" or done.returncode


@pytest.mark.parametrize(
    ("name", "instance", "values", "expected"),
    [
        ("param-sign.v", "spec #(.LIMIT(3)) s (x[3:0], ok)", range(16), "1" * 16),
        ("ifdef-synthesis.v", "spec s (x[0], ok)", range(2), "01"),
        ("wide-index.v", "wide_index s (x[2:0], 4'd3, ok)", range(8), "1000xxxx"),
        ("signed-bit.v", "m s (x[0], x[1], ok)", range(4), "1111"),
        ("divide-if.v", "spec s (4'd1, x[3:0], ok)", (1, 0), "10"),
        ("flipped-bus.v", "wire [1:0] r; m f (x[1:0], r); spec s (x[1:0], r, ok)", range(4), "1001"),
    ],
)
def test_icarus_gives_the_reason_for_a_case(folder, name, instance, values, expected):
    steps = "".join(f'#1 x = {value}; #1 $display("%b", ok); ' for value in values)
    files = [CASES / name, *[CASES / "flipped-bus.module.v"] * (name == "flipped-bus.v")]
    bench = f"reg [7:0] x; wire ok; {instance}; initial begin {steps} end"
    assert "".join(simulated(folder, bench, *files)) == expected


def test_an_x_in_a_condition_is_refused():
    with pytest.raises(InputError, match=r"divide-if\.v:2: for .*b = 0.*division by zero"):
        read_formula(Netlist(CASES / "divide-if.v", prefix=[("a", "a,b")]))


@pytest.mark.parametrize("row", rows(CASES / "constructs.tsv"), ids=lambda row: row["construct"])
def test_a_construct(folder, row):
    files = {"m.v": module(row["body"], HEADER), "t.hex": "3\n5\n9\nc\n"}
    assert re.match(row["outcome"], behavioural.compare_files(folder, files, {}))


@pytest.mark.parametrize(
    "body",
    [
        "case (3'd5) 2'd3 + 2'd2: assign y = a; default: assign y = b; endcase",
        "localparam P = 2'bx1; if (P) assign y = a; else assign y = b;",
    ],
)
def test_a_generate_construct_chooses_as_a_statement_would(folder, body):
    """Icarus 11 takes the other branch of both."""
    (folder / "m.v").write_text(module(body, HEADER))
    design = read_design(open_input("m.v"), Netlist("m.v"))
    image = design.copy_into(Aig(0), [1, 0, 1, 0, 1, 0, 0, 0])  # a = 5, b = 2
    assert [tuple(map(image, design.output(bit))) for bit in design.outputs][:3] == [(1, 0), (0, 0), (1, 0)]


def test_generated_designs_agree_with_icarus(folder):
    outcomes = [behavioural.compare(folder, seed) for seed in range(13)]
    assert outcomes.count("agrees") >= 4 and "x, as in Icarus" in outcomes


def test_generated_registers_agree_with_icarus(folder):
    assert [behavioural.compare_clocked(folder, seed) for seed in range(6)].count("agrees") >= 3


@pytest.mark.parametrize(
    ("body", "answer"),
    [
        ("always @* assert (b == a + 3'd1);", True),
        ("always @* assert (b > a);", False),
        ('always_comb begin assume (a < 7); assert (b > a) else $error("too low"); end', True),
        ("low: assume property (a < 7); high: assert property (b > a);", True),
        ("assert property (a != 7 |-> b > a);", True),
        ("assert property (disable iff (a == 6) b > a);", False),
        ("always @* if (a < 7) assert (b > a); else assert (b == 0);", True),
        ("always @* if (a < 7) assert (b > a); else assert (b > a);", False),
        ("always @* begin assume (a != 0); assert (b == 3'd7 / a); cover (a == b); end", True),
        ("above u (a, b); endmodule module above (input [2:0] x, y); always @* assert (y > x);", False),
    ],
)
def test_assertions_are_the_goal(folder, body, answer):
    saved(folder, {"m.sv": module(body, "module m (input [2:0] a, b);")})
    assert resqu.solve(Netlist("m.sv", controlled="b")).answer == answer


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("assert property (@(posedge a[0]) b[0] |=> b[1]);", "spans several cycles"),
        ("assert property (s_eventually b[0]);", "safety properties"),
        ("reg r; always @* assert (a < b) r = 1; else r = 0; assign ok = r;", "may print, but not assign"),
        ("assign ok = a < b; bind m checks u (a);", "Yosys ignores 'bind'"),
    ],
)
def test_a_check_without_a_meaning_is_refused(folder, body, message):
    saved(folder, {"m.sv": module(body)})
    with pytest.raises(InputError, match=rf"m\.sv:2: .*{message}"):
        read_formula(Netlist("m.sv", controlled="b"))


def test_formal_must_be_defined(folder):
    saved(folder, {"m.v": module("assign ok = b > a;\n`ifdef FORMAL\nalways @* assume (a < `TOP);\n`endif")})
    done = run("synthesize", "m.v", "--controlled", "b")
    assert "m.v:4: assertions or assumptions under `ifdef FORMAL are skipped" in done.stderr
    assert done.stdout.endswith("s FALSE\n")
    done = run("synthesize", "m.v", "--controlled", "b", "--define", "FORMAL", "--define", "TOP=7")
    assert (done.stderr, done.stdout.splitlines()[-1]) == ("", "s TRUE")


def test_an_assumption_that_the_circuit_can_break_gets_a_warning(folder):
    saved(folder, {"m.sv": module("always @* assume (b != 0); assign ok = b > a;")})
    with pytest.warns(resqu.InputWarning, match=r"m\.sv:2: an assumption depends on b\[2:0\]"):
        read_formula(Netlist("m.sv", controlled="b"))


def test_files_are_found_from_the_working_directory_and_then_beside_the_design(folder, monkeypatch):
    design = module('`include "../up.vh"\n`include "near.vh"\nassign ok = b == `UP + `NEAR;')
    saved(folder, {"work/m.v": design, "up.vh": "\ufeff`define UP 1\n", "work/near.vh": "`define NEAR 2\n"})
    assert resqu.solve(Netlist("work/m.v", prefix=[("e", "b")])).values == {"b": 3}
    saved(folder, {"near.vh": "`define NEAR 4\n"})
    assert resqu.solve(Netlist("work/m.v", prefix=[("e", "b")])).values == {"b": 5}


@pytest.mark.parametrize("use", ['`include "../t"', 'reg t [0:0]; initial $readmemh("../t", t);'])
def test_no_file_is_found_in_tmpdir(folder, monkeypatch, use):
    saved(folder, {"tmp/t": "", "m.v": module(f"{use} assign ok = a < b;")})
    done = run("solve", "m.v", "--exists", "b", env=os.environ | {"TMPDIR": str(folder / "tmp")})
    assert done.returncode == 2 and 'm.v:2: there is no file "../t"' in done.stderr


@pytest.mark.parametrize("options", [{"controlled": "controllable_b"}, None])
@pytest.mark.parametrize("victim", ["included.v", "table.v"])
def test_a_file_that_the_design_refers_to_is_not_overwritten(folder, options, victim):
    files = {"included.v": 'reg [2:0] t [0:0]; initial $readmemh("table.v", t);', "table.v": "5"}
    body = '`include "included.v"\nassign ok = controllable_b == t[0];'
    saved(folder, files | {"m.v": module(body, "module m (input [2:0] controllable_b, output ok);")})
    with pytest.raises(InputError, match="this is an input too"):
        resqu.solve(Netlist("m.v", **options) if options else "m.v", outputs=victim)
    assert (folder / victim).read_text() == files[victim]


@pytest.mark.parametrize(
    ("use", "content", "message"),
    [
        ('`include "other"', b"\nwire \xff w;", "other:2: a stray character"),
        ('reg t [0:1]; initial $readmemh("other", t);', b"\xef\xbb\xbf0\n1\xe9", "other:2: expected digits"),
    ],
)
def test_a_stray_byte_is_named_with_its_place(folder, use, content, message):
    saved(folder, {"m.v": module(f"{use} assign ok = a < b;"), "other": content})
    with pytest.raises(InputError, match=message):
        read_formula(Netlist("m.v", controlled="b"))


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("genvar i; for (i = 0; i >= 0; i = i + 0) begin : g wire w = a; end", "loop does not end"),
        ("m again (a, b, ok);", "contains itself"),
        (
            "n u (); endmodule module n; o u (); endmodule module o; n u ();",
            "contains itself",
        ),
        ("assign ok = 2000000000'd1 > a;", "a width passes"),
        ("assign ok = {2000000000{1'b1}} > a;", "a width passes"),
        ("wire [33'h1_0000_0003:0] w;", "a width passes"),
        ("localparam W = 4294967300; wire [W-1:0] w;", "a width passes"),
        ("wire [(1 << 21):0] w = a; assign ok = w[0];", "a width passes"),
        ("`define LOOP `LOOP\n`LOOP", "use itself"),
        ('`include "m.v"', "use itself"),
        (f"assign ok = {'(' * 3000}a{')' * 3000} < b;", "nested more than"),
    ],
    ids=lambda value: value[:20],
)
def test_endless_work_is_refused(folder, body, message):
    saved(folder, {"m.v": module(body)})
    with pytest.raises((InputError, LimitError), match=rf"m\.v:\d.*{message}"):
        read_formula(Netlist("m.v", controlled="b", top="m"))


def test_a_result_that_is_cut_short_is_a_full_disk(folder, monkeypatch):
    """Yosys ignores a failed write."""
    script = f"{need('yosys')} -q -s script.ys && truncate -s 100 result"
    monkeypatch.setattr(yosys, "_find_yosys", lambda: ["sh", "-c", script])
    with pytest.raises(LimitError, match=r"no room.*TMPDIR"):
        read_formula(Netlist(CASES / "square.v", controlled="y"))


def test_an_error_as_pyosys_prints_it_gets_through(monkeypatch):
    script = "echo 'design.v:2: ERROR:syntax error, unexpected this' >&2; exit 1"
    monkeypatch.setattr(yosys, "_find_yosys", lambda: ["sh", "-c", script])
    with pytest.raises(InputError, match=r"square\.v:2: Yosys says: syntax error, unexpected this"):
        read_formula(Netlist(CASES / "square.v", controlled="y"))


@pytest.mark.parametrize("operator", ["^", "+"], ids=["read directly", "read by Yosys"])
@pytest.mark.parametrize(
    ("shape", "name", "abc_reads_it"),
    [
        ("", "\\u1/q ", True),
        ("", "\\a%41 ", True),
        ("", "\\a[0] ", True),
        ("", "\\$x ", True),
        ("", "\\wire ", False),
        ("[3:3]", "p", False),
        ("[-1:-1]", "p", False),
        ("[3:3]", "\\u.p ", False),
        ("signed [3:3]", "p", False),
    ],
)
def test_a_written_module_connects_by_name(folder, operator, shape, name, abc_reads_it):
    bit = name + (f"[{shape.rpartition(':')[2]}" if shape else "")
    header = f"module m (input {shape} {name}, input y, output ok);"
    saved(folder, {"m.v": module(f"assign ok = y {operator} {bit};", header)})
    notes = resqu.synthesize("m.v", "y", outputs="out.v").notes
    assert " ".join(f"input {shape} {name};".split()) in " ".join((folder / "out.v").read_text().split())
    bench = f"""reg x; wire y, ok; certificate block (.{name}(x), .y(y));
        m judge (.{name}(x), .y(y), .ok(ok));
        initial begin x = 0; #1 $display(ok); x = 1; #1 $display(ok); end"""
    assert simulated(folder, bench, "m.v", "out.v") == ["1", "1"]
    assert any("ABC cannot read out.v" in note for note in notes) != abc_reads_it
    abc = [need("berkeley-abc", "abc"), "-q", "read_verilog out.v; strash; print_stats"]
    assert (
        "i/o =" in subprocess.run(abc, capture_output=True, text=True, check=False).stdout
    ) == abc_reads_it
