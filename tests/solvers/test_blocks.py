"""The methods for specifications: against brute force, and on the blocks of `proofs/blocks`."""

import random
import subprocess
from itertools import product

import pytest
from support.tools import CASES, PROOFS, need, rows, run

import resqu
from resqu._core._native import Aig
from resqu.formats.readers import read_formula
from resqu.literals import first_literals
from resqu.solvers.blocks import branches, digits, learning, parities, table
from resqu.solvers.blocks.samples import Samples, Values
from resqu.system.errors import Withdrawal

BLOCKS = {row["file"].removesuffix(".v"): row for row in rows(PROOFS / "blocks" / "blocks.tsv")}
INPUTS, OUTPUTS = (1, 2, 3, 4), (5, 6, 7)


def block(name, width=None):
    need("yosys")
    row = BLOCKS[name]
    parameters = {"W": width or int(row["W"])}
    return resqu.Netlist(PROOFS / "blocks" / row["file"], controlled=row["controlled"], parameters=parameters)


def assignments(variables):
    return [dict(zip(variables, bits, strict=True)) for bits in product((False, True), repeat=len(variables))]


def meets(formula, values):
    return all(any(values[abs(x)] == (x > 0) for x in clause) for clause in formula.clauses)


def is_possible(formula, x):
    return any(meets(formula, x | y) for y in assignments(OUTPUTS))


def met_where_possible(formula, circuit):
    return all(
        meets(formula, x | circuit.evaluate(x)) == is_possible(formula, x) for x in assignments(INPUTS)
    )


def random_specification(rng):
    clauses = [
        [v * rng.choice((1, -1)) for v in rng.sample(INPUTS + OUTPUTS, rng.randint(1 + (count > 2), 4))]
        for count in [rng.randint(0, 16)]
        for _ in range(count)
    ]
    return resqu.Formula([("a", INPUTS), ("e", OUTPUTS)], clauses)


@pytest.mark.parametrize("method", [branches, learning, table])
def test_a_method_meets_a_specification_wherever_that_is_possible(method, monkeypatch):
    monkeypatch.setattr(resqu.tuning, "SAMPLES", 3)  # so that there is much to repair
    rng = random.Random(1)
    for _ in range(150):
        formula = random_specification(rng)
        assert met_where_possible(formula, method.synthesize(formula, None).certificate)


@pytest.mark.parametrize("method", [branches, learning])
def test_wrong_guesses_give_no_wrong_circuit(method, monkeypatch):
    fitted, rng, spoiled = Values.fitted, random.Random(5), []

    def sometimes_wrong(*arguments):
        function = fitted(*arguments)
        spoiled.append(function is not None and rng.random() < 0.3)
        return function ^ 1 if spoiled[-1] else function

    monkeypatch.setattr(Values, "fitted", sometimes_wrong)
    for _ in range(40):
        formula = random_specification(rng)
        assert met_where_possible(formula, method.synthesize(formula, None).certificate)
    assert any(spoiled)


def test_a_method_for_specifications_answers_a_formula_either_way():
    rng, answers = random.Random(2), set()
    for _ in range(30):
        formula = random_specification(rng)
        truth = all(is_possible(formula, x) for x in assignments(INPUTS))
        assert resqu.solve(formula, solver="learning", shrink=False).answer == truth
        answers.add(truth)
    assert answers == {False, True}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "solver"),
    [
        *((name, "branches") for name in ("crcinv", "satadd", "sort4", "arxinv", "median3")),
        *((name, "digits") for name in ("div10", "divider", "bin2bcd", "ceildiv7", "cuberoot")),
        *((name, "learning") for name in ("prienc", "lowbit", "twogrants", "hamming")),
    ],
)
def test_a_block_is_about_as_small_as_its_direct_version(name, solver):
    result = resqu.synthesize(block(name), solver=solver)
    assert result.always and result.circuit.gates < 2 * int(BLOCKS[name]["direct_gates"])


def test_quotients_and_remainders_are_those_of_python():
    circuit, rng = digits.synthesize(read_formula(block("div10", 24)), None).certificate, random.Random(3)
    for a in (0, 9, 10, 2**24 - 1, *(rng.getrandbits(24) for _ in range(20))):
        assert circuit.evaluate({"a": a}) == {"q": a // 10, "r": a % 10}


def test_an_output_that_is_a_polynomial_is_summed_up(tmp_path):
    need("yosys")
    (tmp_path / "m.v").write_text(
        "module m(input [5:0] a, b, input [9:0] y, output ok); "
        "assign ok = b > 6 || y / 4'd7 == a && y % 4'd7 == b; endmodule"
    )
    specification = read_formula(resqu.Netlist(tmp_path / "m.v", controlled="y"))
    circuit = digits.synthesize(specification, None).certificate
    assert all(circuit.evaluate({"a": a, "b": b}) == {"y": 7 * a + b} for a in range(64) for b in range(7))


@pytest.mark.slow
def test_the_gates_of_a_branch_give_evidence_for_a_product(tmp_path):
    need("yosys")
    (tmp_path / "m.v").write_text(
        "module m(input [31:0] y, x, output ok); assign ok = x * 32'h9E3779B1 == y; endmodule"
    )
    specification, evidence = resqu.Netlist(tmp_path / "m.v", controlled="x"), tmp_path / "m.lrat"
    result = resqu.synthesize(specification, solver="branches", shrink=False, evidence=evidence)
    assert result.circuit.evaluate({"y": 1}) == {"x": pow(0x9E3779B1, -1, 2**32)}
    assert resqu.validate(specification, result.circuit, proof=evidence).method == "evidence"


def test_digits_withdraw_where_no_bus_is_a_polynomial():
    with pytest.raises(Withdrawal):
        digits.synthesize(read_formula(block("gray", 8)), None)
    with pytest.raises(resqu.LimitError, match="the solver digits gives up: no bus is a polynomial"):
        resqu.synthesize(block("gray", 8), solver="digits")


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["learning", "branches", "cofactors", "abstraction"])
def test_a_named_solver_gives_the_same_bytes_on_every_run(solver, tmp_path):
    need("yosys")
    words = [PROOFS / "blocks" / "prienc.v", "--controlled", "idx,valid", "--parameter", "W=16"]
    for name in ("one.aag", "other.aag"):
        assert run("synthesize", *words, "--solver", solver, "-o", tmp_path / name).returncode == 0
    assert (tmp_path / "one.aag").read_bytes() == (tmp_path / "other.aag").read_bytes()


def test_a_solver_of_formulas_hands_over_where_some_input_cannot_be_met():
    result = resqu.synthesize(CASES / "partial-spec.qdimacs", solver="abstraction")
    assert result.always is False and "takes over from abstraction" in result.notes[0]


@pytest.mark.slow
def test_the_portfolio_waits_for_a_smaller_circuit(monkeypatch):
    monkeypatch.setattr(resqu.tuning, "LEAST_PATIENCE", 20)  # whatever the load of the machine
    assert resqu.synthesize(block("div10", 8)).circuit.gates < 90


@pytest.mark.slow
def test_few_inputs_are_tabulated():
    result = resqu.synthesize(CASES / "factors.qdimacs", solver="table")
    outputs = result.circuit.evaluate({v: bool(221 >> (v - 1) & 1) for v in range(1, 11)})
    factors = {sum(outputs[first + bit] << bit for bit in range(5)) for first in (11, 16)}
    assert result.always is False and factors == {13, 17}


@pytest.mark.slow
def test_a_shallow_module_simulates_as_the_direct_version(tmp_path):
    need("iverilog")
    plain = resqu.synthesize(block("absdiff", 32), solver="branches").circuit
    module = tmp_path / "shallow.v"
    shallow = resqu.synthesize(
        block("absdiff", 32), solver="branches", shallow=True, outputs=module, module="m"
    )
    assert shallow.circuit.depth < plain.depth / 2
    (tmp_path / "bench.v").write_text("""
        module bench; reg [31:0] a, b; wire [31:0] d, e; integer i, same = 0;
          m one(.a(a), .b(b), .d(d)); direct #(32) other(a, b, e);
          initial begin
            for (i = 0; i < 200; i++) begin a = $random; b = i[0] ? $random : a + i; #1 same += d === e; end
            $display(same);
          end
        endmodule""")
    sources = [tmp_path / "bench.v", module, PROOFS / "blocks" / "absdiff.direct.v"]
    subprocess.run(["iverilog", "-g2012", "-o", tmp_path / "bench", *sources], check=True)
    assert subprocess.run(["vvp", tmp_path / "bench"], capture_output=True, text=True).stdout.split() == [
        "200"
    ]


@pytest.mark.slow
def test_a_time_out_says_what_to_try():
    need("yosys")
    words = [PROOFS / "blocks" / "isqrt.v", "--controlled", "r", "--parameter", "W=28"]
    result = run("synthesize", *words, "--solver", "cofactors", "--timeout", "8")
    assert result.returncode == 3
    assert "14 output bits of 28 input bits. Try a narrower width (--parameter)" in result.stderr


def test_shared_sums_are_the_sums():
    rng, aig = random.Random(4), Aig(8)
    sums = [rng.getrandbits(8) for _ in range(12)]
    literals = parities.built(aig, first_literals(8), sums)
    plays = [[2 * (bit + 1) + (not play >> bit & 1) for bit in range(8)] for play in range(256)]
    values = Samples(aig, plays).simulated()
    for row, literal in zip(sums, literals, strict=True):
        assert values[literal] == sum((row & play).bit_count() % 2 << play for play in range(256))
    assert aig.gates < 3 * sum(row.bit_count() - 1 for row in sums if row)
