"""Controllers of Verilog specifications, beside them in Icarus."""

import json
import shlex
import subprocess

import pytest
from support.tools import CASES, PROOFS, need, rows, run

import resqu

RESET = """\
module credit(input clk, {reset}, take, give, allow, output ok);
  reg [1:0] left; reg turn{start};
  always @({edge} clk{asynchronous})
    if ({active}) left <= 2; else left <= left - (take && allow) + (give && left < 2);
  always @({edge} clk) turn <= {turn};
  assign ok = left != 3 && (allow || left == 0 || turn) && !(allow && turn);
endmodule
"""
SYNCHRONOUS = {
    "reset": "rst",
    "active": "rst",
    "start": "",
    "edge": "posedge",
    "asynchronous": "",
    "turn": "!rst && !turn",
}


def simulated(folder, files, text):
    """The bench counts the cycles in which `ok` is not 1."""
    (folder / "bench.v").write_text(f"module bench; integer cycle, errors = 0; {text} endmodule")
    subprocess.run([need("iverilog"), "-g2012", "-o", "bench", "bench.v", *files], cwd=folder, check=True)
    return subprocess.run([need("vvp"), "-n", "bench"], cwd=folder, capture_output=True, text=True).stdout


def cycles(drive, *, first=0, clock=0):
    return f"""reg clk = {clock}; wire ok;
      initial begin
        for (cycle = 0; cycle < 2000; cycle = cycle + 1) begin
          #1 {drive}; #1 if (cycle >= {first} && ok !== 1) errors = errors + 1; clk = !clk; #1 clk = !clk;
        end
        $display("%0d", errors);
      end"""


@pytest.mark.parametrize("row", rows(CASES / "games.tsv"), ids=lambda row: row["arguments"].split()[1])
def test_the_cases(row, tmp_path):
    need("yosys")
    done = run(*shlex.split(row["arguments"]), "-o", tmp_path / "c.v", cwd=CASES)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (int(row["exit"]), row["must_print"])
    assert (
        (tmp_path / "c.v").exists() == (row["must_print"] == "s TRUE") == ("c cycle 0: " not in done.stdout)
    )


@pytest.mark.parametrize(
    ("name", "controlled", "parameters", "wiring", "drive"),
    [
        (
            "fair-arbiter",
            "g",
            {"W": 3},
            "reg [2:0] req; wire [2:0] g; fair_arbiter #(3)",
            "req = $random | $random",
        ),
        (
            "fifo",
            "ready,valid",
            {},
            "reg push, pop; wire ready, valid; fifo",
            "{push, pop} = $random | 1 + cycle[6]",
        ),
    ],
)
def test_a_controller_runs_beside_its_specification(name, controlled, parameters, wiring, drive, tmp_path):
    need("yosys")
    game = resqu.Netlist(CASES / f"{name}.v", controlled=controlled, parameters=parameters)
    outputs = [tmp_path / f"c.{ending}" for ending in ("v", "blif", "aig")]
    assert resqu.synthesize(game, outputs=outputs, region=tmp_path / "region.v").always
    bench = f"{cycles(drive)} {wiring} specification(.*); controller own(.*);"
    assert simulated(tmp_path, [CASES / f"{name}.v", "c.v"], bench) == "0\n"
    assert all(resqu.validate(game, path, region=tmp_path / "region.v") for path in outputs)


def test_an_environment_beats_a_designer_s_arbiter(tmp_path):
    need("yosys")
    done = run(
        "synthesize", CASES / "hasty-arbiter.v", "--controlled=g", "--counter=e.v", "--json", cwd=tmp_path
    )
    result = json.loads(done.stdout)
    assert (result["answer"], result["verified"], result["outputs"]) == (False, True, ["e.v"])
    assert [cycle["req"] for cycle in result["cycles"]] == [7, 7]
    bench = (
        f"{cycles('g = 1 << cycle % 3')} reg [2:0] g; wire [2:0] req; hasty game(.*); environment own(.*);"
    )
    assert int(simulated(tmp_path, [CASES / "hasty-arbiter.v", "e.v"], bench)) > 0


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"edge": "negedge"},
        {"reset": "rst_n", "active": "!rst_n", "asynchronous": " or negedge rst_n", "turn": "rst_n && !turn"},
        {"start": " = 0", "turn": "!turn"},
        {"start": " = 0", "turn": "take"},
    ],
    ids=["synchronous", "falling edge", "asynchronous", "one runs on", "one reads an input"],
)
def test_a_controller_is_reset_with_its_specification(changes, tmp_path):
    need("yosys")
    words = SYNCHRONOUS | changes
    (tmp_path / "credit.v").write_text(RESET.format(**words))
    game = resqu.Netlist(tmp_path / "credit.v", controlled="allow", reset=words["active"])
    assert resqu.synthesize(game, outputs=tmp_path / "c.v").always
    negation = "!" * words["active"].startswith("!")
    drive = f"{{take, give}} = $random; {words['reset']} = {negation}(cycle % 50 == 0)"
    bench = f"""{cycles(drive, first=1, clock=int(words["edge"] == "negedge"))}
      reg {words["reset"]}, take, give; wire allow; credit specification(.*); controller own(.*);"""
    assert simulated(tmp_path, ["credit.v", "c.v"], bench) == "0\n"


def test_an_environment_begins_with_the_reset(tmp_path):
    need("yosys")
    game = resqu.Netlist(PROOFS / "patient.v", controlled="grant", reset="rst", parameters={"PATIENCE": 1})
    result = resqu.synthesize(game, counter=(module := tmp_path / "e.v"), rank=tmp_path / "rank.aag")
    assert [cycle["rst"] for cycle in result.cycles] == [1, 0, 0]
    bench = f"""{cycles("grant = req & 1 << cycle % 3", first=1)}
      reg [2:0] grant; wire [2:0] req; wire rst; patient #(3, 1) game(.*); environment own(.*);"""
    assert int(simulated(tmp_path, [PROOFS / "patient.v", "e.v"], bench)) > 0
    assert all(resqu.validate(game, each, rank=tmp_path / "rank.aag") for each in (module, result.circuit))
    module.write_text(module.read_text().replace("reset_is_over = 1'b0", "reset_is_over = 1'b1"))
    assert resqu.validate(game, module).reason == "the environment must begin with the reset"


@pytest.mark.parametrize(
    ("ports", "body", "reason"),
    [
        ("input clk, push, pop", "always @(posedge clk) n <= n + (push && ready) - (pop && valid);", ""),
        (
            "input clk, push, pop",
            "always @(posedge clk) n <= n + (push && ready) - pop;",
            "can force the error",
        ),
        ("input clk, push, pop", "always @(negedge clk) n <= n + (push && ready);", "the game's clock"),
        ("input clk, push, hint", "always @(posedge clk) n <= n + hint;", "reads clk, hint"),
    ],
)
def test_a_designer_s_controller_is_judged_without_a_region(ports, body, reason, tmp_path):
    need("yosys")
    (module := tmp_path / "own.v").write_text(
        f"module own({ports}, output ready, valid); reg [3:0] n = 0; {body}"
        "assign ready = n != 8; assign valid = n != 0; endmodule"
    )
    report = resqu.validate(resqu.Netlist(CASES / "fifo.v", controlled="ready,valid"), module)
    assert report.valid == (not reason) and reason in report.reason
