import numpy as np
import pytest

import scoring
from scoring.terms import span
from scoring.whatif import lifts, surface
from tests.support.scoring import define, matrix, score, system

SLUGS = ["agency-rating", "seven-ratios", "nedosekin", "scorecard", "peer-rating", "mamdani-credit"]


def test_the_smallest_lift_of_a_sum_is_the_gap_over_the_weight():
    scale = {"grades": [{"key": "good", "bound": 10}, {"key": "bad"}]}
    definition = define("sum", [{"key": "a", "weight": 2}, {"key": "b", "weight": -4}], scale=scale)
    found = lifts(scoring.compile(definition), {"a": 4, "b": 1})
    changes = {c.variable: c.new for lift in found for c in lift.changes}
    assert changes == pytest.approx({"a": 7, "b": -0.5}, rel=0.02)


def test_where_no_one_change_is_enough_several_are_made_together():
    fuzzy = scoring.compile(matrix("HM- good", method="best_grade", keys="abc"))
    best = lifts(fuzzy, {"a": 0, "b": 0, "c": 0})[0]
    assert {change.variable: change.new for change in best.changes} == {"a": 2, "b": 1}


@pytest.mark.parametrize("slug", SLUGS)
def test_every_lift_really_gives_its_grade(slug):
    random, fuzzy, offered = np.random.default_rng(8), system(slug), 0
    for _ in range(6):
        firm = {
            v.key: random.choice([s.value for s in v.steps])
            if v.steps
            else random.uniform(*span(v))
            for v in fuzzy.definition.criteria
        }
        for lift in lifts(fuzzy, firm):
            result = score(fuzzy, firm, firm | {c.variable: c.new for c in lift.changes})
            assert result.rank[1] < result.rank[0]
            assert result.grade[1] == lift.grade
            offered += 1
    assert offered


def test_the_heat_map_runs_across_the_first_variable_and_up_the_second():
    found = surface(scoring.compile(matrix("H- good", "ML bad")), {"a": 0, "b": 0}, "a", "b", 9)
    expected = [[0 if a >= 2 else 1 if a >= 1 and b < 1 else -1 for a in found.x] for b in found.y]
    assert found.rank == expected
    assert {rank for line in expected for rank in line} == {-1, 0, 1}
