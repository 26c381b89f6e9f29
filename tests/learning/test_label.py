import numpy as np
import polars as pl
import pytest

from scoring.learning.errors import LabError
from scoring.learning.holdout import folds
from scoring.learning.induction import Learning
from scoring.learning.labelled import Labelled
from scoring.learning.procedures import learn
from scoring.table import table_from_records
from tests.learning.firms import drawn, split, statements, table


def labelled(*labels):
    return Labelled.of(table_from_records({"x": 1, "Failed": each} for each in labels), "FAILED")


def test_a_label_may_be_numbers_or_words_and_a_blank_one_is_left_out_with_a_warning():
    data = labelled(1, "Yes", "ні", 0, None)
    assert data.known.tolist() == [True, True, True, True, False]
    assert data.failed.tolist() == [True, True, False, False, False]
    assert "no label or are damaged: 1" in str(data.warnings[0])


@pytest.mark.parametrize(
    ("labels", "said"),
    [
        ((0, 0), "one class only: no firm failed"),
        ((1, 1), "one class only: every firm failed"),
        ((0, 1, 2), "the firm 3 has “2”"),
        ((0, 1, "perhaps"), "the firm 3 has “perhaps”"),
        ((None, None), "blank in every row"),
    ],
)
def test_a_label_that_cannot_be_used_gets_a_clear_message(labels, said):
    with pytest.raises(LabError, match=said):
        labelled(*labels)


def test_a_misspelt_label_gets_a_suggestion():
    with pytest.raises(LabError, match="Did you mean: failed"):
        Labelled.of(table([0, 1], x=[1, 2]), "faild")


def test_too_few_failures_are_refused_however_many_rows_they_have():
    columns = drawn(300) | {
        "failed": np.arange(300) < 40,
        "firms": [str(n // 10) for n in range(300)],
    }
    with pytest.raises(LabError, match="Too few failures to learn from: 4, where 15"):
        learn(split(columns), Learning())


def test_no_firm_is_on_both_sides_of_a_holdout_or_in_two_folds():
    parts = split(statements(), "firm")
    firms = parts.data.firms
    assert not set(firms[parts.training]) & set(firms[parts.testing])
    assert parts.testing.sum() / parts.data.known.sum() == pytest.approx(0.3, abs=0.05)
    fold = folds(parts.data, 5, 0)
    assert len(set(zip(firms, fold, strict=True))) == len(set(firms))
    assert np.ptp(np.bincount(fold, parts.data.failed)) <= 1


def test_a_firm_stays_held_out_when_other_firms_are_added_but_not_under_another_seed():
    def held(frame, seed):
        parts = split(frame, "firm", seed=seed)
        return set(parts.data.table.filter(parts.testing)["firm_id"])

    fewer = statements().filter(pl.col("firm_id") > "DEMO0200")
    assert held(fewer, 0) == held(statements(), 0) & set(fewer["firm_id"]) != held(fewer, 1)


def test_by_time_the_latest_whole_periods_are_held_out():
    parts = split(statements(), "time")
    periods = parts.data.table["period"]
    assert set(periods.filter(parts.training)) == {"2023", "2024"}
    assert set(periods.filter(parts.testing)) == {"2025"}
    with pytest.raises(LabError, match="needs a period in every row"):
        split(drawn(), "time")
