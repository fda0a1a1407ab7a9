"""Literal bases with arbitrary guards, against the paper's definitions applied to every play."""

import random

import pytest
from support.brute import truth, wins
from support.small_games import games, literals, plays
from support.tools import CASES, PROOFS

import resqu
from resqu.bases.base import LiteralBase, base_of
from resqu.bases.minimal import is_minimal
from resqu.bases.search import solve_search
from resqu.bdd.manager import Manager
from resqu.formats.qbm import read_qbm
from resqu.formats.readers import read_formula
from resqu.formula.formula import Formula
from resqu.formula.prefix import Prefix
from resqu.pipeline.compile import compile_base
from resqu.system.errors import CertificateError, InputError
from resqu.system.input import open_input

MANUAL = read_formula(PROOFS / "manual.qdimacs")


def random_prefix(rng):
    return Prefix([(rng.choice("eea"), [variable]) for variable in rng.sample(range(1, 5), 4)])


def random_base(rng, prefix):
    manager, guards = Manager(), {}
    for rank, variable in enumerate(prefix.variables):
        pair = [manager.true, manager.true]
        for play in plays(prefix.variables[:rank]):
            for side in (0, 1):
                if rng.random() < (0.25 if prefix.is_existential(variable) else 0.05):
                    pair[side] &= ~manager.cube(literals(play))
        guards[variable] = tuple(pair)
    return base_of(manager, prefix, guards)


def random_bases(count):
    return (random_base(rng, random_prefix(rng)) for rng in map(random.Random, range(count)))


def obeys(base, play):
    return all(base._allows(literal, play) for literal in literals(play))


def spelled_out(base):
    """The interpretation, with a clause for each play that breaks a guard."""
    broken = [play for play in plays(base.prefix.variables) if not obeys(base, play)]
    return Formula(base.prefix, [[-literal for literal in literals(play)] for play in broken])


def minimal_by_brute_force(formula):
    variables = formula.prefix.variables
    return all(
        truth(formula, {variable: play[variable] for variable in variables[:length]})
        for play in plays(variables)
        if formula.falsified_clause(play) is None
        for length in range(len(variables))
    )


def test_the_interpretation_holds_where_every_guard_is_obeyed():
    for base in random_bases(30):
        formula = base.interpretation()
        assert formula.prefix.variables[:4] == base.prefix.variables
        for play in plays(base.prefix.variables):
            assert truth(formula, play) == obeys(base, play)


def test_optimality_and_minimality_follow_their_definitions():
    verdicts = set()
    for base in random_bases(120):
        formula, variables = spelled_out(base), base.prefix.variables
        optimal = all(
            obeys(base, play | {variable: value}) == truth(formula, play | {variable: value})
            for rank, variable in enumerate(variables)
            for play in plays(variables[:rank])
            if obeys(base, play)
            for value in (False, True)
        )
        assert base.is_optimal() == optimal
        assert is_minimal(base) == minimal_by_brute_force(formula)
        verdicts.add((optimal, is_minimal(base)))
    assert verdicts >= {(True, True), (False, True), (False, False)}


def test_minimality_of_formulas():
    assert not is_minimal(Formula([("e", [1]), ("a", [2])], [[1, 2]]))  # the paper's example
    for formula in games(40, 5):
        assert is_minimal(formula) == minimal_by_brute_force(formula)


def test_the_papers_base_that_is_minimal_but_not_optimal():
    manager = Manager()
    base = base_of(manager, Prefix([("e", [1]), ("a", [2])]), {2: (manager.literal(1),) * 2})
    assert is_minimal(base) and not base.is_optimal()
    with pytest.raises(InputError, match="not optimal"):
        base.winning_moves()


def test_the_operators():
    for rng in map(random.Random, range(40)):
        prefix = random_prefix(rng)
        one, other = random_base(rng, prefix), random_base(rng, prefix)
        either, composed = one.disjoin(other), one.compose(9, other)
        assert composed.prefix == Prefix([("a", [9]), *prefix.blocks])
        for play in plays(prefix.variables):
            assert obeys(either, play) == (obeys(one, play) or obeys(other, play))
            assert obeys(composed, {9: True} | play) == obeys(one, play)
            assert obeys(composed, {9: False} | play) == obeys(other, play)


def test_composing_two_certificates_gives_a_certificate():
    halves = []
    for move in (1, -1):
        rest = [[x for x in clause if x != -move] for clause in MANUAL.clauses if move not in clause]
        formula = Formula([("a", [2]), *MANUAL.prefix.blocks[1:]], rest)
        halves.append(LiteralBase.from_certificate(solve_search(formula)))
    assert resqu.validate(MANUAL, halves[0].compose(1, halves[1]).to_certificate())


def test_operators_refuse_bases_that_do_not_match():
    base, other = compile_base(MANUAL), compile_base(Formula([], [[1]]))
    with pytest.raises(InputError, match="different prefixes"):
        base.disjoin(other)
    with pytest.raises(InputError, match="variable 3 is quantified twice"):
        base.compose(3, base)


def test_any_valid_base_gives_a_certificate():
    for base in random_bases(60):
        formula = spelled_out(base)
        if truth(formula):
            assert wins(formula, base.to_certificate())
        else:
            with pytest.raises(CertificateError, match="interpretation is false"):
                base.to_certificate()


def test_a_certificate_becomes_a_base_with_its_dont_cares_as_alternatives():
    certificate = read_qbm(open_input(CASES / "manual.qdimacs.qbm"))
    with pytest.raises(InputError, match="does not record its prefix"):
        LiteralBase.from_certificate(certificate)
    base = LiteralBase.from_certificate(certificate, MANUAL.prefix)
    assert base.winning_moves([1, 2, -3, 4]) == (5, (5,))
    assert base.winning_moves([1, -2, -3, 4]) == (5, (5, -5))
    assert resqu.validate(MANUAL, base.to_certificate())


def test_a_circuit_becomes_a_base_with_one_model():
    circuit = solve_search(MANUAL).to_circuit()
    base = LiteralBase.from_certificate(circuit, MANUAL.prefix)
    for scenario in plays([1, 2, 4]):
        play = scenario | circuit.evaluate(scenario)
        assert base.losing_move(literals(play)) is None
        assert base.losing_move(literals(play | {6: not play[6]})) is not None


def test_only_a_whole_skolem_strategy_becomes_a_base():
    for certificate in (solve_search(MANUAL).select([3]), solve_search(Formula([("a", [1])], [[1]]))):
        with pytest.raises(InputError, match="whole strategy of the existential player"):
            LiteralBase.from_certificate(certificate)


@pytest.mark.parametrize(
    ("play", "message"),
    [([1, 3], "skips variable 2"), ([1, -1], "variable 1 twice"), ([7], "7, which is not in the prefix")],
)
def test_a_play_gives_the_first_variables_one_value_each(play, message):
    with pytest.raises(InputError, match=message):
        compile_base(MANUAL).winning_moves(play)
