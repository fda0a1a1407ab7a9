"""Verilog, BLIF, DOT and CNF, each read by the tools that consume it."""

import json
import subprocess

import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22
from support.netlists import AWKWARD, raw_circuit, truth_table
from support.tools import PROOFS, need

import resqu
from resqu.formats.aiger import aiger_bytes
from resqu.formats.blif import blif_text
from resqu.formats.cnf import cnf_text, read_definitions
from resqu.formats.dot import circuit_dot
from resqu.formats.ports import read_aiger
from resqu.formats.verilog import verilog_text
from resqu.system.errors import LimitError
from resqu.system.input import Input, open_input

each_circuit = pytest.mark.parametrize("circuit", AWKWARD.values(), ids=AWKWARD)
EMPTY = raw_circuit([], [], {})


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def tool(name, *arguments):
    done = subprocess.run([need(name), *arguments], capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    return done.stdout


def bits(values):
    return "".join(str(int(value)) for value in values)


@each_circuit
def test_icarus_simulates_the_verilog(circuit, tmp_path):
    table = list(truth_table(circuit))
    ports = [f".v{v}(play[{i}])" for i, v in enumerate(circuit.inputs)]
    ports += [f".v{v}(answer[{i}])" for i, v in enumerate(circuit.outputs)]
    steps = "".join(f'play = \'b{bits(play.values())}0; #1 $display("%b", answer);\n' for play, _ in table)
    (tmp_path / "c.v").write_text("`default_nettype none\n" + verilog_text(circuit))
    (tmp_path / "bench.v").write_text(
        f"module bench; reg [0:{len(circuit.inputs)}] play; wire [0:{len(circuit.outputs) - 1}] answer;\n"
        f"certificate c({', '.join(ports)});\ninitial begin\n{steps}end\nendmodule\n"
    )
    tool("iverilog", "-g2001", "-Wall", "-o", "bench", "c.v", "bench.v")
    assert tool("vvp", "bench").split() == [bits(answer.values()) for _, answer in table]


@each_circuit
@pytest.mark.parametrize(("reader", "text"), [("read_verilog", verilog_text), ("read_blif", blif_text)])
def test_yosys_synthesises_the_same_functions(circuit, reader, text, tmp_path):
    (tmp_path / "source").write_text(text(circuit))
    script = f"{reader} source; synth -noabc -top certificate; check -assert; aigmap; write_json out.json"
    tool("yosys", "-q", "-p", script)
    module = json.loads((tmp_path / "out.json").read_text())["modules"]["certificate"]
    port = {int(name.strip("\\v")): entry["bits"][0] for name, entry in module["ports"].items()}
    drivers = {cell["connections"]["Y"][0]: cell for cell in module["cells"].values()}

    def value(net, known):
        if net not in known:
            pins = [value(nets[0], known) for pin, nets in drivers[net]["connections"].items() if pin != "Y"]
            known[net] = not pins[0] if drivers[net]["type"] == "$_NOT_" else all(pins)
        return known[net]

    for play, answer in truth_table(circuit):
        known = {"0": False, "1": True} | {port[v]: move for v, move in play.items()}
        assert {v: value(port[v], known) for v in circuit.outputs} == answer


def abc_verdict(blif, aiger, directory):
    (directory / "c.blif").write_text(blif_text(blif))
    (directory / "c.aig").write_bytes(aiger_bytes(aiger, binary=True))
    return tool("berkeley-abc", "-c", "cec c.blif c.aig")


@each_circuit
def test_abc_proves_blif_and_aiger_equivalent(circuit, tmp_path):
    assert "Networks are equivalent" in abc_verdict(circuit, circuit, tmp_path)


def abc(script):
    return lambda source: tool("berkeley-abc", "-c", f"read {source}; strash; dc2; {script} back.aig")


def yosys(source):
    reader = "read_verilog" if source.endswith(".v") else "read_blif"
    steps = "synth -noabc -top certificate; aigmap; write_aiger -symbols back.aig"
    tool("yosys", "-q", "-p", f"{reader} {source}; {steps}")


@each_circuit
@pytest.mark.parametrize("source", ["c.v", "c.blif"])
@pytest.mark.parametrize(
    "trip", [abc("write_aiger -s"), abc("&get -n; &w"), yosys], ids=["abc", "&w", "yosys"]
)
def test_a_netlist_comes_back_as_the_same_functions(circuit, source, trip, tmp_path):
    (tmp_path / source).write_text(verilog_text(circuit) if source == "c.v" else blif_text(circuit))
    trip(source)
    back = read_aiger(open_input("back.aig"))
    assert all(back.evaluate(play) == answer for play, answer in truth_table(circuit))


def icarus(source):
    """Icarus writes no AIGER, so Yosys reads the Verilog that it writes."""
    tool("iverilog", "-tvlog95", "-o", "rewritten.v", source)
    yosys("rewritten.v")


@pytest.mark.parametrize("name", ["arbiter", "kbkf-10"])
@pytest.mark.parametrize("trip", [abc("write_aiger -s"), abc("&get -n; &w"), yosys, icarus])
def test_verilog_comes_back_as_a_winning_strategy(name, trip):
    formula = PROOFS / f"{name}.qdimacs"
    answer = resqu.certify(formula, proof=PROOFS / f"{name}.qrp", outputs="c.v").answer
    trip("c.v")
    verdict = resqu.validate(formula, "back.aig")
    assert verdict and verdict.answer == answer


def test_abc_tells_different_circuits_apart(tmp_path):
    one, other = (raw_circuit([1, 2], [(4, operand)], {3: 6}) for operand in (2, 3))
    assert "NOT EQUIVALENT" in abc_verdict(one, other, tmp_path)


@each_circuit
def test_graphviz_draws_the_same_functions(circuit, tmp_path):
    (tmp_path / "c.dot").write_text(circuit_dot(circuit))
    drawing = json.loads(tool("dot", "-Tjson0", "c.dot"))
    nodes = {node["_gvid"]: node for node in drawing["objects"] if "pos" in node}

    def value(node, play):
        edges = [edge for edge in drawing["edges"] if edge["head"] == node]
        if edges:
            return all(value(edge["tail"], play) != (edge.get("style") == "dashed") for edge in edges)
        label = nodes[node]["label"]
        return play[int(label)] if nodes[node]["shape"] == "box" else {"true": True, "false": False}[label]

    outputs = {int(node["label"]): key for key, node in nodes.items() if node.get("style") == "filled"}
    for play, answer in truth_table(circuit):
        assert {variable: value(node, play) for variable, node in outputs.items()} == answer


def test_a_circuit_without_ports_is_still_read(tmp_path):
    for name, text in {"c.v": verilog_text, "c.blif": blif_text, "c.dot": circuit_dot}.items():
        (tmp_path / name).write_text(text(EMPTY))
    tool("iverilog", "-o", "compiled", "c.v")
    tool("yosys", "-q", "-p", "read_verilog c.v; design -reset; read_blif c.blif")
    assert "<svg" in tool("dot", "-Tsvg", "c.dot")
    assert cnf_text(EMPTY).endswith("\np cnf 0 0\n")


@each_circuit
def test_the_clauses_force_the_answer(circuit):
    text = cnf_text(circuit)
    clauses = CNF(from_string=text).clauses
    assert f"\np cnf {circuit.max_variable + circuit.gates} {len(clauses)}\n" in text
    with Minisat22(bootstrap_with=clauses) as solver:
        for play, answer in truth_table(circuit):
            moves = [v if value else -v for v, value in play.items()]
            assert solver.solve(moves)
            assert not any(solver.solve([*moves, -v if value else v]) for v, value in answer.items())


def test_gates_are_numbered_above_variables_that_the_circuit_lacks():
    clauses = CNF(from_string=cnf_text(AWKWARD["shared-gate"])).clauses
    assert {abs(literal) for clause in clauses for literal in clause} == {1, 2, 3, 4, 5, 13}


def test_gate_numbers_that_no_solver_reads_are_refused():
    with pytest.raises(LimitError, match="passes 2147483647"):
        cnf_text(raw_circuit([1, 2], [(4, 2)], {2**31 - 1: 6}))


@pytest.mark.parametrize("text", [verilog_text, blif_text, circuit_dot, cnf_text])
def test_a_selection_says_so_and_a_deep_chain_is_written(text):
    assert "a selection" in text(AWKWARD["wires"])
    chain = raw_circuit([1, 2], [(2 * node, 3) for node in range(2, 5002)], {3: 10004})
    assert "a selection" not in text(chain)
    assert text(chain).count("\n") > 5000


def test_clauses_of_several_megabytes_read_back():
    chain = raw_circuit([1, 2], [(2 * node, 3 + node % 2 * 2) for node in range(2, 60002)], {3: 120004})
    text = cnf_text(chain).encode()
    assert len(text) > 2 << 20 and read_definitions(Input("c.cnf", text)).gates == 60000
