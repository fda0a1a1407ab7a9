"""Random formulas, and their truth and strategies' worth by trying every play."""

from itertools import product

from resqu.formula.formula import Formula


def random_formula(rng, variables=6, clauses=8, width=3):
    """A formula with shuffled variables, each quantified at random."""
    order = rng.sample(range(1, variables + 1), variables)
    matrix = [
        [
            rng.choice((v, -v))
            for v in rng.sample(order, rng.randint(min(2, variables), min(width, variables)))
        ]
        for _ in range(clauses)
    ]
    return Formula([(rng.choice("eea"), [v]) for v in order], matrix)


def truth(formula, play=None):
    """Whether the existential player wins after `play`, a mapping of the first variables."""
    play = play or {}
    if formula.falsified_clause(play) is not None:
        return False
    variable = next((v for v in formula.prefix.variables if v not in play), None)
    if variable is None:
        return True
    outcomes = (truth(formula, {**play, variable: value}) for value in (False, True))
    return any(outcomes) if formula.prefix.is_existential(variable) else all(outcomes)


def wins(formula, strategy):
    """Whether `strategy` wins every play, each answer depending on earlier moves alone."""
    prefix = formula.prefix
    own, other = prefix.existentials, prefix.universals
    if not strategy.skolem:
        own, other = other, own
    seen = {}
    for values in product((False, True), repeat=len(other)):
        play = dict(zip(other, values, strict=True))
        answer = strategy.evaluate(play)
        for variable in own:
            known = tuple(play[v] for v in other if prefix.level(v) < prefix.level(variable))
            if seen.setdefault((variable, known), answer[variable]) != answer[variable]:
                return False
        if (formula.falsified_clause(play | answer) is None) != strategy.skolem:
            return False
    return True
