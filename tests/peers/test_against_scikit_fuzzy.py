import itertools

import numpy as np
import pytest

import scoring
from scoring import builtin, skfuzzy
from scoring.definition import DefinitionError
from tests.support.random_definitions import DEFUZZIFIERS, random_definition, random_firms

OPERATORS = [
    dict(zip(("conjunction", "disjunction", "implication", "aggregation"), each, strict=True))
    for each in itertools.product(
        ("min", "product"), ("max", "probabilistic_sum"), ("min", "product"), ("max", "sum")
    )
]


def both(definition, seed, count):
    firms = random_firms(definition, seed, count)
    return scoring.compile(definition).evaluate(firms), skfuzzy.compile(definition).evaluate(firms)


@pytest.mark.parametrize("defuzzifier", DEFUZZIFIERS)
def test_mamdani_scores_agree_for_every_set_of_operators(defuzzifier):
    # scikit-fuzzy samples at 1,001 points. It weighs plateaus by how many of them each holds.
    tolerance = {"centroid": 3e-4, "bisector": 1.1e-3, "mean_of_maxima": 0.015}.get(
        defuzzifier, 1.5e-3
    )
    scored = 0
    for seed, operators in enumerate(OPERATORS, 100 * DEFUZZIFIERS.index(defuzzifier)):
        definition = random_definition(seed, defuzzifier=defuzzifier, awkward=seed % 2, **operators)
        if defuzzifier == "mean_of_maxima" and "bell" in definition.output.model_dump_json():
            continue  # How wide a bell's top is depends on rounding alone.
        ours, theirs = both(definition, seed, 20)
        width = definition.output.high - definition.output.low
        np.testing.assert_allclose(
            ours.score, theirs.score, 0, tolerance * width, err_msg=str(seed)
        )
        bounds = np.array([grade.bound for grade in definition.scale.grades[:-1]])
        clear = np.abs(ours.score[:, None] - bounds).min(axis=1) > tolerance * width
        assert (ours.grade == theirs.grade)[clear].all(), seed
        scored += clear.sum()
    assert scored > 150


def test_strongest_rule_scores_and_grades_agree_for_every_set_of_operators():
    unscored = 0
    for seed, operators in enumerate(OPERATORS * 3):
        definition = random_definition(seed, "strongest_rule", awkward=seed % 2, **operators)
        ours, theirs = both(definition, seed, 80)
        np.testing.assert_allclose(ours.score, theirs.score, 0, 1e-8, err_msg=str(seed))
        assert list(ours.grade) == theirs.grade, seed
        unscored += np.isnan(ours.score).sum()
    assert 0 < unscored < 1000


@pytest.mark.parametrize(
    "slug", ["seven-ratios", "credit-trend", "financial-state", "mamdani-credit"]
)
def test_built_in_rule_bases_agree(slug):
    definition = builtin.definition(slug)
    ours, theirs = both(definition, 1, 100)
    np.testing.assert_allclose(ours.score, theirs.score, 0, 1e-4)
    assert np.isfinite(ours.score).sum() > 25


@pytest.mark.parametrize(
    ("slug", "method"), [("agency-rating", "best grade met"), ("altman-z", "Weighted sum")]
)
def test_other_methods_are_refused_by_name(slug, method):
    with pytest.raises(DefinitionError, match=method):
        skfuzzy.compile(builtin.definition(slug))
