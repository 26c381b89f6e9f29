import random

import numpy as np
import pytest

import scoring
from scoring.definition import Boundary, Definition, Grade, Rule, Scale, Term, Variable
from tests.support.random_definitions import DEFUZZIFIERS, random_definition, random_firms

METHODS = ("mamdani", "sugeno", "strongest_rule", "best_grade")


@pytest.mark.parametrize("method", METHODS)
def test_the_order_of_rules_and_of_their_conditions_never_changes_a_bit(method):
    for seed in range(25):
        definition = random_definition(seed, method, defuzzifier=DEFUZZIFIERS[seed % 5])
        rules = [rule.replace(when=dict(reversed(rule.when.items()))) for rule in definition.rules]
        random.Random(seed).shuffle(rules)
        firms = random_firms(definition, seed, 100 if seed % 2 else 10)
        one, other = (
            scoring.compile(each).evaluate(firms)
            for each in (definition, definition.replace(rules=rules))
        )
        np.testing.assert_array_equal(one.score, other.score, err_msg=str(seed))
        np.testing.assert_array_equal(one.grade, other.grade, err_msg=str(seed))


@pytest.mark.parametrize("method", [*METHODS, "sum"])
def test_a_firm_scores_the_same_alone_as_among_others(method):
    for seed in range(15):
        definition = random_definition(seed, method, defuzzifier=DEFUZZIFIERS[seed % 5])
        system, firms = scoring.compile(definition), random_firms(definition, seed, 100)
        together = system.evaluate(firms).score
        for row in (0, 17, 99):
            alone = system.evaluate({key: values[[row]] for key, values in firms.items()}).score
            np.testing.assert_array_equal(alone, together[[row]], err_msg=str(seed))


def test_at_the_very_end_of_a_slope_the_other_term_fires_no_rule():
    rng = random.Random(0)
    for at, blur in [
        (0.4, 0.05),
        *((rng.randint(-999, 999) / 100, rng.randint(1, 99) / 1000) for _ in range(40)),
    ]:
        variable = Variable(
            key="x",
            terms=[Term(key="L"), Term(key="H")],
            boundaries=[Boundary(at=at, blur=blur)],
            intervals=["L", "H"],
        )
        for term, end in (("L", at + blur), ("H", at - blur)):
            definition = Definition(
                slug="edge",
                method="strongest_rule",
                variables=[variable],
                rules=[Rule(when={"x": term}, then="good")],
                scale=Scale(grades=[Grade(key="good"), Grade(key="bad")]),
            )
            result = scoring.compile(definition).evaluate({"x": [round(end, 3), at]})
            assert list(result.status) == ["unscored", "scored"], (at, blur, term)
