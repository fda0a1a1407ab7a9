"""A designer's day: from behavioural Verilog to a module that outside tools accept, spoken of in numbers."""

import json
import random
import shutil
import subprocess
from itertools import product

import pytest
from support.tools import CASES, PROOFS, PUBLIC, need, rows, run
from support.verilog import simulated

import resqu
from resqu.pipeline import optimum
from resqu.system.limits import Spare

pytestmark = pytest.mark.slow

# Each has its inputs, its outputs, the relation between them, and the inputs for which that can be met.
BLOCKS = {
    "divider": ("[3:0] a, [3:0] b", "[3:0] q, [3:0] r", "{4'b0, q} * b + r == a && r < b", "b != 0"),
    "root": ("[7:0] a", "[3:0] r", "r * r + 0 <= a && a < (r + 1) * (r + 1)", "1"),
    "priority_encoder": ("[7:0] a", "[2:0] n,  valid", "valid ? a >> n == 1 : a == 0", "1"),
    "gray_decoder": ("[8:1] gray", "[0:7] n", "(n ^ (n >> 1)) == gray", "1"),
    "half": ("signed [5:0] a", "signed [4:0] h", "2 * h == a", "!a[0]"),
}


def ports(text):
    return [port.strip().rpartition(" ")[::2] for port in text.split(",")]


@pytest.mark.parametrize("name", BLOCKS)
@pytest.mark.slow
def test_a_block_passes_an_exhaustive_bench_and_the_lint(tmp_path, name):
    need("yosys")
    given, wanted, relation, possible = BLOCKS[name]
    inputs, outputs = ports(given), ports(wanted)
    header = "".join(f"input {shape} {port}, " for shape, port in inputs + outputs)
    spec = f"module spec ({header} output ok); assign ok = {relation}; endmodule\n"
    (tmp_path / "spec.v").write_text(spec)
    controlled = ",".join(port for _, port in outputs)
    done = run(
        "synthesize", "spec.v", "--controlled", controlled, "--module", name, "-o", f"{name}.v", cwd=tmp_path
    )
    assert done.stdout.endswith("s TRUE\n" if possible == "1" else "s FALSE\n"), done.stderr

    text = (tmp_path / f"{name}.v").read_text()
    for direction, declared in (("input", inputs), ("output", outputs)):
        assert all(" ".join(f"{direction} {shape} {port}".split()) in text for shape, port in declared)
    connections = ", ".join(f".{port}({port})" for _, port in inputs + outputs)
    bench = f"""{"".join(f"reg {shape} {port}; " for shape, port in inputs)}
        {"".join(f"wire {shape} {port}; " for shape, port in outputs)} wire ok; integer i;
        {name} block ({connections}); spec judge ({connections}, .ok(ok));
        initial for (i = 0; i < 256; i = i + 1)
            begin {{{", ".join(port for _, port in inputs)}}} = i;
            #1 $display("%b", ok === ({possible})); end"""
    assert simulated(tmp_path, bench, "spec.v", f"{name}.v") == ["1"] * 256
    for command in (
        [need("yosys"), "-q", "-p", f"read_verilog spec.v {name}.v; synth -top {name}; check -assert"],
        [need("verilator"), "--lint-only", "-Wall", f"{name}.v"],
    ):
        said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert (said.returncode, said.stdout + said.stderr) == (0, "")


@pytest.fixture(scope="module")
def square_root(tmp_path_factory):
    need("yosys")
    folder = tmp_path_factory.mktemp("root")
    outputs = [folder / f"root.{suffix}" for suffix in ("v", "blif", "aig")]
    resqu.synthesize(PROOFS / "root.v", "r", outputs=outputs)
    return folder


@pytest.mark.parametrize("suffix", ["v", "blif", "aig"])
def test_a_module_is_validated_and_queried_in_numbers(square_root, suffix):
    certificate = square_root / f"root.{suffix}"
    assert "s VERIFIED" in run("validate", PROOFS / "root.v", certificate, "--controlled", "r").stdout
    assert "12" in run("query", certificate, "r(a=150)").stdout.split()


def test_a_counterexample_is_in_numbers(tmp_path):
    need("yosys")
    (tmp_path / "wrong.v").write_text(
        "module wrong (input [7:0] x, output [7:0] k); assign k = 8'd142; endmodule"
    )
    arguments = ("validate", PROOFS / "margin.v", tmp_path / "wrong.v", "--exists", "k")
    assert "play: x = 200" in run(*arguments).stdout
    assert json.loads(run(*arguments, "--json").stdout)["play_values"] == {"x": 200}


def test_an_input_that_cannot_be_met_is_in_numbers():
    need("yosys")
    arguments = ("synthesize", CASES / "divide.v", "--controlled", "q,r")
    assert "b = 0" in run(*arguments).stdout
    assert json.loads(run(*arguments, "--json").stdout)["values"]["b"] == 0


def test_first_moves_are_in_numbers():
    found = run("moves", CASES / "holes.aag", "--exists", "k", "--all").stdout
    assert [k for k in range(16) if f"k = {k}\n" in found] == list(range(7))


def test_a_game_is_in_numbers(square_root):
    game = run("play", PROOFS / "root.v", square_root / "root.v", "--controlled", "r", input="a = 150\n")
    assert "r = 12" in game.stdout, game.stderr


def test_a_source_is_not_overwritten(tmp_path):
    for name in ("next.v", "next.outputs.txt"):
        shutil.copy(CASES / name, tmp_path)
    for options in (["-o", "next.v"], ["--realizable", "next.v"]):
        done = run("synthesize", "next.v", "--controlled", "@next.outputs.txt", *options, cwd=tmp_path)
        assert done.returncode == 2
    assert (tmp_path / "next.v").read_bytes() == (CASES / "next.v").read_bytes()


def random_holes(path, rng):
    """Writes a table over k[2:0] and x[1:0], and gives the values of k that win."""
    ones = [row for row in product("01", repeat=5) if rng.random() < 0.75]
    inputs = "k[2] k[1] k[0] x[1] x[0]"
    lines = "".join(f"{''.join(row)} 1\n" for row in ones)
    path.write_text(f".model m\n.inputs {inputs}\n.outputs ok\n.names {inputs} ok\n{lines}.end\n")
    return [k for k in range(8) if sum(row[:3] == tuple(f"{k:03b}") for row in ones) == 4]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("solver", ["abstraction", "portfolio"])
@pytest.mark.parametrize(("option", "best"), [("maximize", max), ("minimize", min)])
def test_the_optimum_is_that_of_brute_force(tmp_path, seed, solver, option, best):
    winners = random_holes(tmp_path / "m.blif", random.Random(seed))
    netlist = resqu.Netlist(tmp_path / "m.blif", prefix=[("e", "k")])
    result = resqu.solve(netlist, solver=solver, optimize=seed < 2, budget=0.1, **{option: "k"})
    assert result.answer == bool(winners)
    if winners:
        assert result.values == {"k": best(winners)}
        assert result.optimum.proved


def test_a_wide_optimum_takes_three_solves(tmp_path, monkeypatch):
    need("yosys")
    (tmp_path / "m.v").write_text(
        "module m (input [63:0] k, x, output ok); wire [64:0] sum = x + k;"
        "assign ok = x > 64'h5555555555555555 || !sum[64]; endmodule"
    )
    claims, decided = [], optimum._decided
    monkeypatch.setattr(optimum, "_PATIENCE", 600)
    monkeypatch.setattr(
        optimum, "_decided", lambda claim, solve: claims.append(claim) or decided(claim, solve)
    )
    result = resqu.solve(resqu.Netlist(tmp_path / "m.v", prefix=[("e", "k")]), maximize="k")
    assert (result.values, result.optimum.proved) == ({"k": 0xAAAAAAAAAAAAAAAA}, True)
    assert len(claims) <= 3


@pytest.mark.parametrize("guesses", [[2, 3], [9, 10], [15, 16], [-4, 0]])
def test_a_wrong_guess_does_not_become_the_optimum(monkeypatch, guesses):
    monkeypatch.setattr(optimum.Bisection, "_guess", lambda *_: guesses)
    result = resqu.solve(resqu.Netlist(CASES / "holes.aag", prefix=[("e", "k")]), maximize="k")
    assert (result.values, result.optimum.proved) == ({"k": 6}, True)


def test_all_steps_share_one_deadline(monkeypatch):
    deadlines = []
    monkeypatch.setattr(optimum, "spare_limits", lambda: Spare(1000 / (1 + len(deadlines)), None))
    monkeypatch.setattr(optimum, "_in_time", lambda work, deadline: deadlines.append(deadline) or work())
    resqu.solve(resqu.Netlist(CASES / "holes.aag", prefix=[("e", "k")]), maximize="k", solver="abstraction")
    assert len(deadlines) > 1 == len(set(deadlines))


def test_a_signed_optimum(tmp_path):
    need("yosys")
    (tmp_path / "m.v").write_text(
        "module m (input signed [3:0] k, x, output ok); assign ok = k + x > -14; endmodule"
    )
    done = run("solve", tmp_path / "m.v", "--exists", "k", "--minimize", "k", "--json")
    found = json.loads(done.stdout)
    assert (found["values"], found["optimal"]) == ({"k": -5}, True)


def test_at_a_limit_the_best_so_far_is_given(monkeypatch):
    def out_of_time(*_):
        raise resqu.LimitError("the time is up", resource="time")

    monkeypatch.setattr(optimum, "_in_time", out_of_time)
    result = resqu.solve(resqu.Netlist(CASES / "holes.aag", prefix=[("e", "k")]), maximize="k")
    assert result.values["k"] <= 6 < result.optimum.bound
    assert not result.optimum.proved


def test_a_folder_of_specifications(tmp_path):
    (folder := tmp_path / "in").mkdir()
    for source, name in (
        ("next.v", "a.v"),
        ("next.outputs.txt", "a_varstoelim.txt"),
        ("next.aag", "b.aag"),
        ("next.outputs.txt", "b.outputs.txt"),
        ("next.controllable.aag", "c.aag"),
    ):
        shutil.copy(CASES / source, folder / name)
    done = run("batch", folder, "-o", tmp_path / "out", "--report", tmp_path / "report.tsv")
    assert done.returncode == 0, done.stderr
    assert [row["answer"] for row in rows(tmp_path / "report.tsv")] == ["true"] * 3


@pytest.mark.public
@pytest.mark.parametrize(
    "path", [p for p in sorted(PUBLIC.glob("netlists/*")) if p.suffix in (".v", ".aig")], ids=lambda p: p.name
)
def test_a_public_netlist(tmp_path, path):
    names = path.with_name(f"{path.stem}_varstoelim.txt")
    done = run("synthesize", path, *(["--controlled", f"@{names}"] * names.exists()), "-o", tmp_path / "f.v")
    assert done.stdout.endswith(("s TRUE\n", "s FALSE\n")), done.stderr
