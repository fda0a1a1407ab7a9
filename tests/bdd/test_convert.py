"""From proofs and circuits to BDDs, against trying every play."""

import random
from collections import Counter

import pytest
from support.brute import random_formula, wins
from support.lq_proofs import formula_of, random_proof
from support.tables import (
    always_wins,
    from_tables,
    manual_certificate,
    random_tables,
    scenarios,
    three_valued,
    values_of,
)
from support.tools import PROOFS, PUBLIC, judge, rows
from support.traces import depqbf_trace

import resqu
from resqu import tuning
from resqu.bdd.certificate import certificate_of
from resqu.bdd.convert import from_circuit, reordered
from resqu.bdd.manager import Manager
from resqu.circuit.builder import CircuitBuilder
from resqu.circuit.circuit import Circuit, packed_gates
from resqu.extraction.bdds import from_rfao, rfao_arrays
from resqu.formula.prefix import Prefix
from resqu.pipeline.convert import write_certificate
from resqu.system.errors import CertificateError
from resqu.system.input import Input

pytestmark = pytest.mark.usefixtures("each_bdd_library")


def random_arrays(seed, cubes, count):
    rng = random.Random(seed)
    for _ in range(count):
        trace = random_proof(rng, variables=7, leaves=12, cubes=cubes)
        formula = formula_of(trace, rng)
        yield formula, rfao_arrays(resqu.read_proof(Input("random", trace.ascii()), formula))


def demands(rfao, play):
    """For each variable, the value of its first node that fires in a total play, or None."""
    nodes = {variable: rfao.nodes(variable) for variable in rfao.arrays}
    names = {literal: 1000 + literal for array in nodes.values() for node in array for literal in node}
    roots = {name: literal for literal, name in names.items()}
    values = Circuit(rfao.circuit.inputs, packed_gates(rfao.circuit), roots, None).evaluate(play)
    return {
        variable: next((values[names[value]] for fires, value in array if values[names[fires]]), None)
        for variable, array in nodes.items()
    }


def dont_cares(certificate):
    every = scenarios(sorted(certificate.inputs))
    return {(s, v) for s in every for v, value in three_valued(certificate, s).items() if value is None}


@pytest.mark.parametrize("cubes", [False, True])
def test_a_proof_gives_a_winning_certificate_with_dont_cares(cubes):
    counts = Counter()
    for formula, rfao in random_arrays(15, cubes, 80):
        blind, informed = from_rfao(rfao), from_rfao(rfao, formula)
        for certificate in (blind, informed):
            assert always_wins(formula, certificate)
            assert wins(formula, certificate.to_circuit())
        assert dont_cares(blind) <= dont_cares(informed)
        counts.update(blind=len(dont_cares(blind)), informed=len(dont_cares(informed)))
    assert 0 < counts["blind"] < counts["informed"]


@pytest.mark.parametrize("cubes", [False, True])
def test_the_arrays_are_obeyed_and_the_last_block_keeps_all_its_free_points(cubes):
    for _, rfao in random_arrays(16, cubes, 40):
        certificate = from_rfao(rfao, reordering=False)
        assert certificate.inputs == rfao.prefix.sides(cubes)[1]
        last = max(map(rfao.prefix.level, rfao.arrays), default=0)
        for scenario in scenarios(certificate.inputs):
            values = three_valued(certificate, scenario)
            play = values_of(scenario) | certificate.evaluate(scenario)
            for variable, demand in demands(rfao, play).items():
                if demand is not None or rfao.prefix.level(variable) == last:
                    assert values[variable] == demand


def test_free_points_that_outgrow_the_limit_get_values(monkeypatch):
    monkeypatch.setattr(tuning, "FREEDOM_NODES", 0)
    for formula, rfao in random_arrays(17, False, 30):
        certificate = from_rfao(rfao, formula)
        assert always_wins(formula, certificate)
        assert not any(rfao.nodes(variable) for _, variable in dont_cares(certificate))


def test_a_circuit_keeps_its_functions():
    rng = random.Random(18)
    for _ in range(40):
        prefix, skolem = random_formula(rng, 7).prefix, rng.random() < 0.5
        circuit = from_tables(prefix, skolem, random_tables(rng, prefix, skolem), rng).to_circuit()
        certificate = from_circuit(circuit, prefix)
        assert (certificate.skolem, certificate.partial) == (skolem, False)
        for scenario in scenarios(circuit.inputs):
            assert three_valued(certificate, scenario) == circuit.evaluate(scenario)


def test_what_a_circuit_leaves_out_is_a_dont_care_unless_it_is_partial():
    prefix, builder = Prefix([("a", [1]), ("e", [2, 3])]), CircuitBuilder([1])
    whole = from_circuit(builder.finish({2: builder.inputs[1]}, None), prefix)
    assert (whole.skolem, three_valued(whole, [1])) == (True, {2: True, 3: None})
    part = from_circuit(builder.finish({2: builder.inputs[1]}, True, partial=True), prefix)
    assert (part.outputs, part.partial) == ((2,), True)


def test_a_circuit_for_another_prefix_is_refused(tmp_path):
    prefix = Prefix([("e", [3, 5, 6]), ("a", [1, 2, 4])])
    with pytest.raises(CertificateError, match="variable 3 reads variable 1, which is quantified after it"):
        write_certificate(manual_certificate().to_circuit(), tmp_path / "c.qbm", prefix=prefix)
    with pytest.raises(CertificateError, match="its player cannot be told"):
        from_circuit(CircuitBuilder([9]).finish({}, None), Prefix([("e", [1])]))


def test_reordering_shrinks_a_forest_and_keeps_its_functions():
    manager = Manager(range(1, 10), reordering=False)
    function = manager.false
    for variable in range(1, 5):
        function |= manager.cube([variable, variable + 4])
    prefix = Prefix([("a", range(1, 10)), ("e", [10])])
    before = certificate_of(manager, prefix, True, {10: (function, ~function)})
    after = reordered(before)
    assert (before.nodes, sorted(after.inputs)) == (31, list(before.inputs))
    assert 9 <= after.nodes <= 20  # dd's Python BDDs sift in a random order, and may miss the best
    assert all(three_valued(before, s) == three_valued(after, s) for s in scenarios(before.inputs))


@pytest.mark.parametrize("trace", sorted(PROOFS.glob("*.qrp")), ids=lambda path: path.stem)
def test_the_sample_proofs(trace):
    formula = resqu.read_formula(trace.with_suffix(".qdimacs"))
    assert resqu.validate(formula, resqu.extract_bdd(trace))
    assert resqu.validate(formula, resqu.extract_bdd(trace, formula))


@pytest.mark.public
@pytest.mark.parametrize("row", rows(PUBLIC / "formulas.tsv")[1::6], ids=lambda row: row["file"])
def test_public_formulas_go_to_qbm_and_on_to_aiger(row, tmp_path):
    formula = PUBLIC / "formulas" / row["file"]
    (tmp_path / "trace").write_bytes(depqbf_trace(formula.read_bytes()))
    resqu.write_certificate(
        resqu.extract_bdd(tmp_path / "trace", formula), tmp_path / "c.qbm", formula=formula
    )
    certificate = resqu.read_certificate(tmp_path / "c.qbm")
    assert certificate.skolem == (row["answer"] == "true")
    resqu.write_certificate(certificate, tmp_path / "c.aig", formula=formula)
    judge(formula, tmp_path / "c.qbm")
    judge(formula, tmp_path / "c.aig")
