import numpy as np
import pytest

import scoring
from scoring.learning.candidates import candidates
from scoring.learning.induction import Learning
from scoring.learning.procedures import learn
from scoring.learning.selection import select
from tests.learning.firms import drawn, split
from tests.support.scoring import pairwise_auc

RANDOM = np.random.default_rng(1).random(1200)


def selected(**more):
    parts = split(drawn() | more)
    return {each.key: each for each in select(parts.data, parts.training, 0).indicators}


def test_candidates_are_the_ratios_the_file_can_feed_and_its_other_columns():
    items = dict.fromkeys(("current_assets", "current_liabilities", "market_value"), RANDOM)
    found, _ = candidates(split(drawn() | items).data)
    assert {variable.key for variable in found} == {
        *("current_ratio", "working_capital_to_current_assets"),
        *("log_market_value", "market_value_growth"),
        *("margin", "debt", "noise"),
    }


def test_identifiers_periods_and_the_label_are_never_candidates():
    whole = (RANDOM * 1e7).round()
    found = selected(
        client_id=whole,
        код=whole,
        line=np.arange(1200),
        vintage=2000 + whole % 20,
        employees=whole % 500,
        collection_period=whole % 90,
    )
    assert set(found) - {"margin", "debt", "noise"} == {"employees", "collection_period"}


def test_each_candidate_has_its_power_and_its_direction():
    columns, found = drawn(), selected()
    assert [each.variable.better for each in found.values()][:2] == ["higher", "lower"]
    assert found["debt"].auc == pytest.approx(pairwise_auc(columns["failed"], columns["debt"]))
    assert [each.verdict for each in found.values()] == ["kept", "kept", "weak"]


def test_of_a_correlated_set_only_the_best_is_kept():
    columns = drawn()
    worse = columns["margin"] + 0.02 * RANDOM + 0.01 * columns["failed"]
    found = selected(echo=-worse)
    assert (found["echo"].verdict, found["echo"].twin) == ("correlated", "margin")


def test_a_ratio_that_points_against_the_textbooks_is_left_out():
    assert selected(current_ratio=drawn()["debt"] + RANDOM)["current_ratio"].verdict == "contrary"


@pytest.mark.parametrize(
    ("make", "said", "verdict"),
    [
        (lambda failed: failed + RANDOM / 2, "“Spy” gives the label away", "leak"),
        (lambda failed: 1.0 - failed, "“Spy” gives the label away", "leak"),
        (lambda failed: np.where(failed & (RANDOM < 0.4), np.nan, RANDOM), "The blanks of", "leak"),
        (
            lambda failed: np.where(failed | (RANDOM < 0.05), RANDOM, np.nan),
            "The blanks of",
            "leak",
        ),
        (lambda failed: np.where(failed & (RANDOM < 0.4), 0, RANDOM), "The zeros of", "kept"),
    ],
)
def test_a_column_or_its_blanks_that_give_the_label_away_are_warned_of(make, said, verdict):
    found = selected(spy=make(drawn()["failed"]))
    assert said in str(found["spy"].leak.message)
    assert found["spy"].verdict == verdict
    assert [key for key, each in found.items() if each.leak] == ["spy"]


@pytest.mark.parametrize("side", [True, False])
def test_a_column_that_only_one_class_has_is_warned_of_and_not_learnt_from(side):
    columns = drawn()
    made = learn(
        split(columns | {"spy": np.where(columns["failed"] == side, RANDOM, np.nan)}), Learning()
    )
    assert "The blanks of “Spy” may give the label away" in " ".join(map(str, made.notes))
    assert "spy" not in [variable.key for variable in made.definition.variables]


def test_a_column_whose_name_cannot_be_a_key_is_still_learnt_from_and_scored():
    columns = drawn()
    odd = {
        "failed": columns["failed"],
        "3_year_margin": columns["margin"],
        "value": columns["debt"],
    }
    definition = learn(split(odd), Learning()).definition
    assert len(definition.variables) == 2
    assert pairwise_auc(odd["failed"], -scoring.compile(definition).evaluate(odd).score) > 0.8


def test_a_column_that_separates_perfectly_is_used_with_its_warning_if_it_is_the_only_one():
    margin = drawn()["margin"]
    made = learn(split({"failed": margin < 0, "margin": margin}), Learning())
    assert [variable.key for variable in made.definition.variables] == ["margin"]
    assert str(made.notes[0]) == "“Margin” gives the label away: its AUC alone is 1."


def test_a_few_values_that_happen_to_separate_are_no_leak_and_no_indicator():
    failed = drawn()["failed"]
    found = selected(rare=np.where(np.arange(1200) < 30, failed + RANDOM, np.nan))["rare"]
    assert (found.leak, found.verdict) == (None, "sparse")


@pytest.mark.filterwarnings("error")
def test_infinite_and_huge_values_do_not_spoil_the_plots():
    wild = np.select(
        [RANDOM < 0.1, RANDOM > 0.95, RANDOM > 0.8], [-1.7e308, np.inf, 1.7e308], RANDOM
    )
    parts = split(drawn() | {"wild": wild})
    for each in select(parts.data, parts.training, 0).as_json()["indicators"]:
        assert sum(each["plot"]["failed"]) == pytest.approx(1)
        assert np.isfinite([each["plot"]["low"], each["plot"]["high"], *each["boundaries"]]).all()
