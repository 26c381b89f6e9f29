from functools import cache

import numpy as np
import pytest

import scoring
from scoring.checks import check
from scoring.formats.rulebases import read_definition, write_definition
from scoring.learning.errors import LabError
from scoring.learning.induction import Learning
from scoring.learning.procedures import learn
from tests.learning.firms import drawn, split, statements, table, true_risk
from tests.support.scoring import pairwise_auc


def learnt(columns=None, **settings):
    return learn(split(drawn() if columns is None else columns), Learning(**settings)).definition


@cache
def from_draws():
    return learnt()


@cache
def from_statements():
    return learnt(statements(1000))


def test_on_new_firms_it_ranks_almost_as_well_as_the_truth_and_higher_is_sounder():
    fresh = drawn(5000, seed=1)
    score = scoring.compile(from_draws()).evaluate(fresh).score
    best = pairwise_auc(fresh["failed"], true_risk(fresh))
    assert pairwise_auc(fresh["failed"], -score) > best - 0.015
    assert 0 <= score.min() < score.max() <= 100


def test_it_finds_a_risk_that_needs_two_conditions_together():
    a, b = np.random.default_rng(0).random((2, 1500))
    definition = learnt({"failed": (a < 0.3) & (b > 0.6), "a": a, "b": b})
    assert set(definition.rules[1].when) == {"a", "b"}


def test_it_is_small_ordered_round_and_passes_the_checker():
    definition = from_statements()
    assert len(definition.variables) <= 10
    assert len(definition.rules) <= 20
    assert max(len(rule.when) for rule in definition.rules) <= 3
    assert sum(rule.weight for rule in definition.rules[1:]) == pytest.approx(1)
    for variable in definition.variables:
        assert variable.intervals in (("L", "H"), ("L", "M", "H"))
        assert variable.missing in ("worst", "value")
        assert all(float(f"{each.at:.3g}") == each.at for each in variable.boundaries)
    # No rule names a middle term: it is "not high" that holds it.
    assert {finding.code for finding in check(definition).findings} <= {"unused_term"}


def test_each_of_its_five_grades_has_firms_and_the_worst_fails_most():
    data = split(statements(1000)).data
    rank = scoring.compile(from_statements()).evaluate(data.table).rank[data.known]
    rates = np.bincount(rank, data.failed[data.known]) / np.bincount(rank)
    assert len(rates) == 5
    assert rates[:3].max() < rates[3] < rates[4]


def test_a_better_value_never_lowers_the_score():
    definition, random = from_statements(), np.random.default_rng(0)
    system = scoring.compile(definition)
    firms = {
        v.key: random.uniform(
            v.boundaries[0].at - v.blurs[0], v.boundaries[-1].at + v.blurs[-1], 300
        )
        for v in definition.variables
    }
    for variable in definition.variables:
        step = variable.blurs[0] * (0.5 if variable.better == "higher" else -0.5)
        better = firms | {variable.key: firms[variable.key] + step}
        gain = system.evaluate(better).score - system.evaluate(firms).score
        assert gain.min() >= -1e-9
        assert gain.max() > 0


@pytest.mark.parametrize("extension", ["json", "xlsx", "fis", "fll"])
def test_it_scores_the_same_after_export_and_import(extension):
    definition, firms = from_draws(), drawn(50, seed=2)
    file = write_definition(definition, f"a.{extension}")
    again = read_definition(file.data, f"a.{extension}").definition
    np.testing.assert_allclose(
        *(scoring.compile(d).evaluate(firms).score for d in (definition, again))
    )


def test_the_same_seed_gives_the_same_rule_base_whatever_the_order_of_the_rows():
    frame = table(**drawn(10_000))

    def made(rows, seed):
        return learn(split(rows, "firm", seed=seed), Learning(rules=6)).definition

    first = made(frame, 7)
    assert first.to_json() == made(frame.reverse(), 7).to_json()
    assert first.rules != made(frame, 8).rules
    assert (first.origin["seed"], first.origin["label"]) == ("7", "failed")


def test_held_out_firms_have_no_say_in_the_rules():
    columns = drawn()
    held = split(columns, "firm").testing
    spoilt = columns | {"failed": columns["failed"] ^ held, "debt": columns["debt"] + 9 * held}
    one, other = (learn(split(c, "firm"), Learning()).definition for c in (columns, spoilt))
    assert one.replace(origin={}) == other.replace(origin={})


def test_tighter_limits_are_obeyed():
    definition = learnt(statements(1000), variables=3, rules=5, conditions=1)
    assert len(definition.variables) <= 3
    assert len(definition.rules) <= 5
    assert {len(rule.when) for rule in definition.rules[1:]} == {1}


def test_the_methodologist_overrules_selection_direction_and_boundaries():
    choices = {
        "debt": {"use": "no"},
        "noise": {"use": "must", "better": "lower"},
        "margin": {"boundaries": [-0.033, 0.041]},
    }
    definition = learnt(choices=choices)
    assert {variable.key for variable in definition.variables} == {"margin", "noise"}
    assert definition.variable("noise").better == "lower"
    assert [each.at for each in definition.variable("margin").boundaries] == [-0.033, 0.041]
    with pytest.raises(LabError, match="not among the candidates: marjin"):
        learnt(choices={"marjin": {"use": "no"}})


def test_a_rare_blank_takes_the_worst_term_or_if_asked_leaves_the_firm_unscored():
    firms = {"margin": [np.nan, -99], "debt": [1, 1], "noise": [0, 0]}
    result = scoring.compile(from_draws()).evaluate(firms)
    assert result.score[0] == result.score[1]
    assert "Margin" in result.notes[0]
    assert scoring.compile(learnt(missing="unscored")).evaluate(firms).status[0] == "unscored"


def test_a_common_blank_takes_a_value_but_never_a_better_one_than_the_median_sound_firms():
    columns = drawn()
    margin = np.where(columns["margin"] > 0.18, np.nan, columns["margin"])
    variable = learnt(columns | {"margin": margin}).variable("margin")
    assert variable.missing == "value"
    assert variable.missing_value <= np.nanmedian(margin[~columns["failed"]]) + 0.001


def test_a_rare_yes_or_no_column_becomes_a_rule():
    columns = drawn(3000)
    overdue = np.random.default_rng(3).random(3000) < np.where(columns["failed"], 0.12, 0.003)
    variable = learnt(columns | {"overdue": overdue * 1.0}).variable("overdue")
    assert [(each.at, each.blur) for each in variable.boundaries] == [(0.5, 0.5)]


def test_noise_alone_is_refused():
    columns = drawn()
    with pytest.raises(LabError, match="no better than chance"):
        learnt({"failed": columns["failed"], "noise": columns["noise"]})


@pytest.mark.parametrize(("name", "least"), [("american", 0.85), ("polish", 0.83)])
def test_it_ranks_real_firms_that_it_has_not_seen(shared, name, least):
    from scoring.command.arguments import read_files

    frame = read_files([shared / "data" / f"{name}.csv"], {}).table.rename({"bankrupt": "failed"})
    parts = split(frame, "firm")
    made = learn(parts, Learning())
    score = scoring.compile(made.definition).evaluate(parts.data.table).score[parts.testing]
    assert pairwise_auc(parts.data.failed[parts.testing], -score) > least
    assert not [note for note in made.notes if "gives the label away" in str(note)]


def test_a_ready_made_ratio_over_negative_equity_is_not_taken_for_low_leverage():
    columns = drawn()
    definition = learnt({"failed": columns["failed"], "liabilities_to_equity": columns["debt"]})
    score = scoring.compile(definition).evaluate({"liabilities_to_equity": [-3, 0.1, 999]}).score
    assert score[0] == score[2] < score[1]


def test_a_learnt_standard_ratio_refuses_a_value_that_it_cannot_have():
    share = np.random.default_rng(0).random(600)
    definition = learnt({"failed": share < np.linspace(0, 0.4, 600), "equity_to_assets": share})
    result = scoring.compile(definition).evaluate({"equity_to_assets": [0.619, 61.9]})
    assert list(result.status) == ["scored", "unscored"]
