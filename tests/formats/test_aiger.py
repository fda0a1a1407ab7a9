"""AIGER in both layouts: what we write, what we read, and what others make of it."""

import random
import re
import subprocess
from io import BytesIO

import aiger
import pytest
from support.containers import PACKINGS, TEXT_VARIANTS
from support.netlists import AWKWARD, random_circuit, raw_circuit, truth_table
from support.tools import CASES, need

import resqu
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.formats.aiger import aiger_bytes, write_aiger
from resqu.formats.ports import read_aiger
from resqu.formats.table import LAYOUTS
from resqu.formula.prefix import MAX_VARIABLE, Prefix
from resqu.system.errors import InputError
from resqu.system.frozen import changed
from resqu.system.input import Input, open_input
from resqu.validation.fitting import fitted

each_form = pytest.mark.parametrize(("binary", "layout"), [(b, x) for b in (False, True) for x in LAYOUTS])
each_circuit = pytest.mark.parametrize("circuit", AWKWARD.values(), ids=AWKWARD)
NAND = raw_circuit([7, 2], [(4, 3)], {5: 7, 1: 0}, top=9)


def read(data, prefix=None):
    return fitted(read_aiger(Input("f", data)), prefix and resqu.Formula(prefix, []))


def structure(circuit):
    return circuit.inputs, packed_gates(circuit), circuit.roots


def chain(length, top=0):
    return raw_circuit([1, 2], [(2 * i + 4, 2 + i % 2) for i in range(length)], {3: 2 * length + 4}, top=top)


@pytest.mark.parametrize(
    ("binary", "layout", "expected"),
    [
        (False, "named", b"aag 3 2 0 2 1\n2\n4\n7\n0\n6 4 3\n"),
        (True, "named", b"aig 3 2 0 2 1\n7\n0\n\2\1"),
        (True, "indexed", b"aig 5 2 0 2 3\n8\n10\n\2\1\1\6\12\0"),
    ],
)
def test_the_bytes_of_forms_with_symbols(binary, layout, expected):
    rest = b"i0 7\ni1 2\no0 5\no1 1\nc\nresqu: Skolem functions\n"
    assert aiger_bytes(NAND, binary=binary, layout=layout) == expected + rest


def test_the_bytes_of_the_indexed_layout():
    expected = b"aag 10 2 0 2 3\n14\n4\n10\n2\n20 4 15\n10 21 1\n2 0 0\n"
    assert aiger_bytes(NAND, binary=False, layout="indexed") == expected


@each_circuit
def test_the_indexed_layout_keeps_the_rules_of_certcheck_and_sqval(circuit):
    whole = Circuit(circuit.inputs, packed_gates(circuit), circuit.roots, True, top=100)
    header, *lines = aiger_bytes(whole, binary=False, layout="indexed").splitlines()
    ports = [2 * variable for variable in (*circuit.inputs, *circuit.outputs)]
    assert list(map(int, lines[: len(ports)])) == ports
    gates = {gate: operands for gate, *operands in (map(int, line.split()) for line in lines[len(ports) :])}
    assert {gate // 2 for gate in gates if gate <= 200} == set(circuit.outputs)
    assert all(operands.count(0) != 1 for operands in gates.values())
    assert int(header.split()[1]) >= max(*ports, *gates) // 2


@each_form
@each_circuit
def test_functions_survive(circuit, binary, layout):
    again = read(aiger_bytes(circuit, binary=binary, layout=layout))
    assert list(truth_table(again)) == list(truth_table(circuit))
    assert again.partial == circuit.partial
    if binary or layout == "named":
        assert again.skolem == circuit.skolem


@each_form
def test_gates_survive_one_for_one(binary, layout):
    for seed in range(30):
        circuit = read(aiger_bytes(random_circuit(random.Random(seed)), binary=True))
        assert structure(read(aiger_bytes(circuit, binary=binary, layout=layout))) == structure(circuit)


@pytest.mark.parametrize("top", [*(10**digits // 2 - 3 for digits in range(2, 10)), MAX_VARIABLE])
def test_numbers_of_every_length(top):
    circuit = chain(6, top)
    text = aiger_bytes(circuit, binary=False, layout="indexed")
    assert text.splitlines()[5:10] == [
        b"%d %d %d" % (2 * (top + i + 1), 2 * (top + i), 2 + i % 2) for i in range(1, 6)
    ]
    assert structure(read(text)) == structure(circuit)


def test_writing_streams_in_small_pieces():
    class Recorder(BytesIO):
        largest = 0

        def write(self, data):
            self.largest = max(self.largest, len(data))
            return super().write(data)

    write_aiger(file := Recorder(), chain(200_000), binary=False)
    assert file.largest < len(file.getvalue()) / 10
    assert structure(read(file.getvalue())) == structure(chain(200_000))


def test_a_deep_chain_in_reverse_order():
    lines = aiger_bytes(chain(200_000), binary=False, layout="indexed").splitlines()
    assert structure(read(b"\n".join(lines[:4] + lines[:3:-1]))) == structure(chain(200_000))


def test_shuffled_gates_and_sparse_indices():
    rng = random.Random(0)
    for top in (0, 10**9) * 10:
        circuit = random_circuit(rng)
        circuit = changed(circuit, max_variable=max(top, circuit.max_variable))
        lines = aiger_bytes(circuit, binary=False, layout="indexed").splitlines()
        shuffled = lines[:10] + rng.sample(lines[10:], len(lines) - 10)
        assert list(truth_table(read(b"\n".join(shuffled)))) == list(truth_table(circuit))


@pytest.mark.parametrize("name", ["copy.named.aag", "copy.indexed.aag"])
@pytest.mark.parametrize("variant", TEXT_VARIANTS)
def test_containers_and_spellings(tmp_path, name, variant):
    (tmp_path / "f").write_bytes(TEXT_VARIANTS[variant]((CASES / name).read_bytes()))
    assert structure(read_aiger(open_input(tmp_path / "f"))) == ((1, 3), b"", {2: 2})


@pytest.mark.parametrize("packing", PACKINGS)
def test_packed_binary(tmp_path, packing):
    (tmp_path / "f").write_bytes(PACKINGS[packing](aiger_bytes(chain(300), binary=True)))
    assert structure(read_aiger(open_input(tmp_path / "f"))) == structure(chain(300))


@pytest.mark.parametrize("result", [0, 1])
def test_the_result_output_of_cadet(result):
    circuit = read(b"aag 1 1 0 2 0 0 0\n2\n3\n%d\no1 result\no0 4\ni0 9\nc\n\xff\0 anything\n" % result)
    assert (structure(circuit), circuit.skolem) == (((9,), b"", {4: 3}), bool(result))


def test_a_function_may_read_another_output():
    assert read(b"aag 3 1 0 2 2\n2\n6\n4\n6 5 5\n4 1 2\n").roots == {3: 3, 2: 2}


def test_a_prefix_keeps_helper_gates_off_its_variables():
    circuit = read(aiger_bytes(NAND, binary=True), Prefix([("a", [2, 7, 40]), ("e", [1, 5])]))
    assert b"\n82 4 15\n" in aiger_bytes(circuit, binary=False, layout="indexed")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"p cnf 1 1\n", "right order"),
        (b"aag 1 1 0 1\n", "f:1: expected the five numbers of the header"),
        (b"aag 1 0 1 0 0\n2 3\n", "f:1: the circuit has latches"),
        (b"aag 1 1 0 0 0 1\n2\n2\n", "f:1: the circuit has properties"),
        (b"aag 9 1 0 1 2000000000\n2\n", "f:1: the header announces more than the file can hold"),
        (b"aig 2000000000 2000000000 0 0 0\n", "f: byte 0: the header announces more"),
        (b"aag 1 1 0 0 0\n%d\n" % (2**64 + 2), "f:2: expected an input's literal, found a number above"),
        (b"aag 1 1 0 0 0\n3\n", "f:2: expected an input's literal, even and above 0, found 3"),
        (b"aag 1 1 0 0 0\n2 4\n", "f:2: expected the end of the line, found '4'"),
        (b"aag 2 2 0 0 0\n2\n\n2\n", "f:4: literal 2 is defined twice"),
        (b"aag 900 1 0 1 1\n1800\n1800\n1800 1 1\n", "f:4: literal 1800 is defined twice"),
        (b"aag 2 1 0 1 0\n2\n4\n", "f:3: literal 4 is neither an input nor a gate"),
        (b"aag 2 1 0 1 1\n2\n4\n4 2 901\n", "f:4: literal 901 is neither"),
        (b"aag 2 1 0 1 1\n2\n4\n4 2", "f:4: expected a gate's two operands, found the end of the file"),
        (b"aag 2 1 0 1 1\n2\n4\n4 2 -2\n", "f:4: expected a gate's two operands, found '-'"),
        (b"aag 2 1 0 1 1\n2\n4\n4 5 5\n", "f:4: gate 4 lies on a cycle"),
        (b"aag 4 1 0 1 3\n2\n4\n4 2 2\n6 0 8\n8 7 2\n", "f:5: gate 6 lies on a cycle"),
        (b"aig 2 1 0 1 1\n4\n\0\0", "f: byte 16: gate 4 lies on a cycle"),
        (b"aig 2 1 0 1 1\n4\n\2\3", "f: byte 16: gate 4 reads a literal below 0"),
        (b"aig 2 1 0 1 1\n4\n\x82", "f: byte 17: expected a gate, found the end of the file"),
        (b"aig 2 1 0 1 1\n4\n\x82\x80\x80\x80\x10\0\0", "more than 32 bits"),
        (b"aig 1 1 0 1 0\n4\n", "f: byte 14: literal 4 is neither"),
        (b"aag 3 1 0 1 1\n2\n4\n4 2 2\n6 2 2\n", "f:5: expected a symbol or 'c'"),
        (b"aag 1 1 0 0 0\n2\ni1 5\n", "f:3: symbol 'i1' names a port that the circuit lacks"),
        (b"aag 1 1 0 0 0\n2\ni0 5\ni0 6\n", "f:4: port 'i0' is named twice"),
        (b"aag 1 1 0 0 0\n2\ni0 clk\xff\n", "f:3: input 0 is named 'clk"),
        (b"aag 1 1 0 0 0\n2\ni0 0\n", "expected a variable's number"),
        (b"aag 1 1 0 0 0\n2\ni0 2147483648\n", "expected a variable's number"),
        (b"aag 1 1 0 1 0\n2\n3\n", "output 0 has no symbol"),
        (b"aag 0 0 0 2 0\n0\n1\no0 4\no1 04\n", "f:5: output 1 stands for variable 4, as another port does"),
        (b"aag 1 1 0 1 0\n2\n2\n", "output 0 stands for variable 1"),
        (b"aag 1 1 0 1 0\n2\n2\no0 result\n", "f:4: output 0 is named 'result', but is not a constant"),
    ],
)
def test_refusals(data, message):
    with pytest.raises(InputError, match=re.escape(message)):
        resqu.read_certificate(Input("f", data), resqu.Formula([], []))


def test_an_unknown_layout_is_refused():
    with pytest.raises(InputError, match="no layout 'sorted'"):
        resqu.write_certificate(NAND, "-", layout="sorted")


@each_circuit
def test_py_aiger_reads_the_named_layout(circuit):
    aig = aiger.parse(aiger_bytes(circuit, binary=False))
    for play, answer in truth_table(circuit):
        assert aig({str(v): value for v, value in play.items()})[0] == {str(v): answer[v] for v in answer}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_abc_reads_and_rewrites_binary_files(tmp_path, layout):
    abc = need("berkeley-abc", "abc")
    for name, circuit in AWKWARD.items():
        (tmp_path / f"{name}.aig").write_bytes(aiger_bytes(circuit, binary=True, layout=layout))
    script = "; ".join(f"read {name}.aig; strash; write_aiger -s {name}-again.aig" for name in AWKWARD)
    subprocess.run([abc, "-c", script], cwd=tmp_path, check=True, capture_output=True)
    for name, circuit in AWKWARD.items():
        again = read_aiger(open_input(tmp_path / f"{name}-again.aig"))
        assert list(truth_table(again)) == list(truth_table(circuit)), name
