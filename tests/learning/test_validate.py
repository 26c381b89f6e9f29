import json

import numpy as np
import polars as pl
import pytest

import scoring
from scoring import builtin
from scoring.language import Message
from scoring.learning.errors import LabError
from scoring.learning.induction import Learning
from scoring.learning.procedures import learn, set_suspicion
from scoring.learning.suspicion import Suspicion
from scoring.learning.validation import Entrant, in_words, validate
from tests.learning.firms import drawn, split, statements, table
from tests.support.scoring import define, formula, pairwise_auc

GRADES = [
    {"key": "A", "bound": 6, "decision": "lend"},
    {"key": "B", "bound": 3, "decision": "lend"},
    {"key": "C", "decision": "decline"},
]
BY_X = define("sum", [{"key": "x"}], scale={"grades": GRADES})

# P and Q fail in 2023. R and S never do. T has no value.
BY_HAND = table(
    firms=list("PPQQRRSST"),
    periods=["2022", "2023"] * 4 + ["2023"],
    x=[4, 1, 7, 8, 9, 7.5, 2, 5, None],
    failed=[0, 1, 0, 1, 0, 0, 0, 0, 1],
)


def report(parts, *definitions, yardsticks=False):
    entrants = [Entrant(each, Message("{name}", name=each.label)) for each in definitions]
    found = in_words(validate(parts, entrants, with_yardsticks=yardsticks))
    return json.loads(json.dumps(found, allow_nan=False))


def champion(parts, definition):
    return report(parts, definition)["models"][0]


def test_a_small_case_gives_the_figures_worked_out_by_hand():
    found = report(split(BY_HAND), BY_X)
    model = found["models"][0]
    assert model["auc"] == pytest.approx((6 + 1) / 12)
    assert (model["type_i_error"], model["type_ii_error"]) == pytest.approx((1 / 2, 1 / 6))
    assert (model["unscored_share"], model["unscored_failures"]) == pytest.approx((1 / 9, 1))
    assert [(g["rows"], g["failures"]) for g in model["grades"]] == [(4, 1), (2, 0), (2, 1)]
    assert [(i["better"], i["worse"], i["significant"]) for i in model["inversions"]] == [
        ("A", "B", False)
    ]
    assert model["migration"] == [[2, 0, 0], [0, 0, 1], [0, 1, 0]]
    assert [(p["period"], p["counts"], p["psi"]) for p in model["periods"]] == [
        ("2022", [2, 1, 1], None),
        ("2023", [2, 1, 1], 0),
    ]
    assert [
        (h["years"], h["declined"], h["sound_passed"], h["auc"]) for h in model["horizons"]
    ] == [
        (1, 0.5, 0.75, 5 / 8),
        (2, 0.0, 0.75, 5 / 8),
    ]
    assert "Too few failures" in found["warnings"][0]
    assert "11.1% of the rows unscored" in found["warnings"][1]


def test_where_a_higher_score_is_worse_that_is_allowed_for():
    parts, definition = split(statements()), builtin.definition("nedosekin")
    risk = scoring.compile(definition).evaluate(parts.data.table).score[parts.testing]
    expected = pairwise_auc(parts.data.failed[parts.testing], risk)
    model = champion(parts, definition)
    assert model["auc"] == pytest.approx(expected)
    assert 0.5 < model["auc_interval"][0] < expected < model["auc_interval"][1]
    assert model["gini"] == pytest.approx(2 * expected - 1)


def test_champion_challenger_and_yardsticks_stand_side_by_side():
    rivals = map(builtin.definition, ("nedosekin", "seven-ratios"))
    models = report(split(statements(), "firm"), *rivals, yardsticks=True)["models"]
    assert [model["role"] for model in models] == [
        "champion",
        "challenger",
        "yardstick",
        "yardstick",
    ]
    assert "Altman" in models[2]["name"]
    assert models[3]["name"] == "Logistic regression"
    assert models[3]["auc"] > 0.7
    assert models[1]["auc_less_champion"]["value"] == pytest.approx(
        models[1]["auc"] - models[0]["auc"], abs=0.01
    )


def test_the_regression_is_never_judged_on_rows_that_it_saw():
    random = np.random.default_rng(0)
    noise = {f"x{n}": random.normal(size=200) for n in range(150)}
    found = report(
        split({"failed": np.arange(200) < 60, "x": noise["x0"], **noise}), BY_X, yardsticks=True
    )
    assert found["models"][-1]["auc"] < 0.62
    assert "Altman’s Z is not among the yardsticks" in found["warnings"][-1]


def test_default_probabilities_from_earlier_periods_fail_the_jeffreys_test_in_a_crisis():
    from scipy import stats

    failed = [*(np.arange(200) < 4), *(np.arange(200) < 30)]
    frame = table(failed, periods=["2007"] * 200 + ["2008"] * 200, x=[1] * 400)
    grade = champion(split(frame, "time", share=0.5), BY_X)["grades"][2]
    assert grade["default_probability"] == pytest.approx(4.5 / 201)
    assert grade["jeffreys_p"] == pytest.approx(stats.beta.cdf(4.5 / 201, 30.5, 170.5))
    assert grade["underestimated"]


def test_figures_from_training_data_are_marked_wherever_those_firms_turn_up():
    frame = table(**drawn())
    parts = split(frame, "firm")
    definition = learn(parts, Learning()).definition
    clean = champion(parts, definition)
    assert not clean["from_training_data"]
    assert clean["training_auc"] > 0.8
    assert not champion(split(drawn(seed=1)), definition)["from_training_data"]

    renamed = frame.tail(400).with_columns(pl.col("firm_id") + "x")
    for seen in (split(frame), split(frame, "firm", seed=1), split(renamed)):
        found = report(seen, definition)
        assert found["models"][0]["from_training_data"]
        assert "training data" in found["warnings"][-1]
    later = set_suspicion(definition, split(drawn(seed=1)), Suspicion()).definition
    assert champion(split(frame), later)["from_training_data"]


def test_recorded_probabilities_are_tested_only_while_the_rules_are_unchanged():
    definition, fresh = learn(split(drawn()), Learning()).definition, split(drawn(seed=1))
    assert champion(fresh, definition.replace(name="Other"))["probabilities_from"] == "recorded"
    edited = definition.replace(rules=definition.rules[:-1])
    assert champion(fresh, edited)["probabilities_from"] == "half"


def test_a_damaged_record_of_origin_is_ignored():
    origin = {
        "_training_rows_1": '{"columns": ["x"], "hashes": "a"}',
        "_default_probabilities": "[",
    }
    assert not champion(split(BY_HAND), BY_X.replace(origin=origin))["from_training_data"]


def test_a_rule_base_without_decisions_has_an_auc_and_no_error_rates():
    model = champion(split(BY_HAND), formula("x"))
    assert model["auc"] == pytest.approx(7 / 12)
    assert model["type_i_error"] is model["type_ii_error"] is None


def test_a_rule_base_cannot_read_the_label():
    with pytest.raises(LabError, match="without columns for"):
        champion(split(BY_HAND), formula("0 - failed"))
