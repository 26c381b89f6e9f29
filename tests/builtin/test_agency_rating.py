"""Expected values are from the paper by Malyar and Polishchuk, as docs/methods.md reads it."""

import numpy as np
import pytest

import scoring
from scoring.definition import Inference
from tests.support.scoring import examples, score, system

GRADES = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "C"]
# In the matrix's order of columns, a value well inside VL, L, M and H.
INSIDE = {
    "past_performance": (1, 2, 4, 5),
    "credit_history": (1, 2, 5, 6),
    "free_liquid_property": (0, 0.44, 0.8, 2),
    "liabilities_to_equity": (5, 1.7, 1.35, 1),
    "equity_manoeuvrability": (-1, 0.15, 0.3, 0.5),
    "cash_ratio": (0.1, 0.2125, 0.2375, 1),
    "quick_ratio": (0.1, 0.625, 0.875, 2),
    "current_ratio": (0.5, 1.125, 1.375, 1.75),
    "firm_age_years": (0, 2, 4, 10),
    "management_years": (1, 3.5, 4.5, 10),
}
ROWS = """
HHHHHHHHHH AAA, HHHHMHHHHH AAA, HHHHHHMHHH AAA, HHHHHMHMHH AA, HHHMHHMHMH AA, HHHHMHHHHM AA,
HHMMMHHHHH A, HMHHHHHMMH A, MHHHMHMHHM A, HMHHMH-MHM BBB, MHHMHMHMMM BBB, HHMHM-MHMH BBB,
HMMHHMM-M- BB, MH-MMHMHHM BB, M-HHMM-H-M BB, HMMMM-HMML B, MH-HMM-ML- B, MMH-MMMHMM B,
ML-MLML-VL CCC, LMMLM-ML-M CCC, -LVLML-ML- CCC
"""
MATRIX = [row.split() for row in ROWS.split(",")]
FIRM_N = examples("agency-rating")[0]


@pytest.fixture(scope="module")
def every_combination():
    places = np.indices((4,) * 10, dtype=np.int8).reshape(10, -1)
    return {key: np.array(INSIDE[key], float)[at] for key, at in zip(INSIDE, places, strict=True)}


@pytest.fixture(scope="module")
def ranks(every_combination):
    return system("agency-rating").evaluate(every_combination).rank


def firm(cells):
    return {key: INSIDE[key]["VLMH".index(c)] for key, c in zip(INSIDE, cells, strict=True)}


def term_of(key, value):
    fuzzy = system("agency-rating")
    result = score(fuzzy, FIRM_N | {key: value})
    variable = fuzzy.definition.variable(key)
    return variable.term_keys[scoring.terms.own_terms(variable, result.readings[key].input)[0]]


def test_firm_n_is_aa():
    result = score("agency-rating", FIRM_N)
    assert (result.grade[0], result.national_class[0], result.decision[0]) == ("AA", "А", "lend")
    assert result.score[0] == pytest.approx(0.642857, abs=5e-7)


def test_the_counts_over_all_combinations(ranks):
    assert np.bincount(ranks).tolist() == [6, 42, 144, 3904, 36704, 132075, 579509, 296192]


def test_the_counts_by_quotas_alone(every_combination):
    quotas_only = scoring.compile(system("agency-rating").definition.replace(rules=()))
    counts = np.bincount(quotas_only.evaluate(every_combination).rank).tolist()
    assert counts == [6, 42, 144, 3888, 36720, 132075, 572597, 303104]


def test_a_better_criterion_never_lowers_the_grade(ranks):
    grid = ranks.reshape((4,) * 10)
    assert all((np.diff(grid, axis=axis) <= 0).all() for axis in range(10))


def test_each_row_gets_its_printed_grade():
    result = score("agency-rating", *(firm(cells.replace("-", "V")) for cells, _ in MATRIX))
    assert result.grade.tolist() == [grade for _, grade in MATRIX]


def test_read_exactly_the_rows_cover_269_combinations_and_not_firm_n(every_combination):
    exact = system("agency-rating").definition.replace(
        method="strongest_rule", quotas=(), inference=Inference(conjunction="product")
    )
    status = scoring.compile(exact).evaluate(every_combination).status
    assert ((status == "scored").sum(), (status == "unscored").sum()) == (269, 4**10 - 269)
    assert score(exact, firm("HHHMHHHMHH")).reason[0] == "No rule fires for these values."


def test_classes_and_decisions():
    grades = system("agency-rating").definition.scale.grades
    assert [grade.key for grade in grades] == GRADES
    assert "".join(grade.national_class for grade in grades) == "ААББВВГД"
    assert [grade.decision for grade in grades] == ["lend"] * 6 + ["decline"] * 2


@pytest.mark.parametrize(
    ("key", "value", "term"),
    [
        ("cash_ratio", 0.225, "M"),
        ("cash_ratio", 0.2249, "L"),
        ("current_ratio", 1.5, "H"),
        ("current_ratio", 2, "H"),
        ("current_ratio", 2.25, "M"),
        ("current_ratio", 2.5, "L"),
        ("current_ratio", 2.51, "VL"),
        ("liabilities_to_equity", 0.1, "L"),
        ("liabilities_to_equity", 1.9, "L"),
        ("past_performance", 1, "VL"),
        ("past_performance", 3, "M"),
        ("credit_history", 1, "VL"),
        ("credit_history", 3, "L"),
        ("credit_history", "nothing was due", "M"),
        ("firm_age_years", 1, "L"),
    ],
)
def test_a_value_on_a_boundary_belongs_to_the_better_term(key, value, term):
    assert term_of(key, value) == term


def test_a_computed_boundary_value_is_not_lost_to_rounding():
    assert (0.1 + 0.35) / 2 < 0.225
    items = {"cash_ratio": None, "cash": 0.1, "current_investments": 0.35, "current_liabilities": 2}
    best = firm("H" * 10)
    assert score("agency-rating", best | items, best | {"cash_ratio": 0.2249}).grade.tolist() == [
        "AAA",
        "BBB",
    ]


def test_with_negative_equity_its_two_computed_ratios_are_very_low():
    # (-100 - -50) / -100 would be a perfect manoeuvrability of 0.5.
    items = {"equity": -100, "non_current_assets": -50, "total_liabilities": -100}
    blank = {"liabilities_to_equity": None, "equity_manoeuvrability": None}
    result = score("agency-rating", firm("H" * 10) | items | blank, firm("HHHVVHHHHH"))
    assert result.grade[0] == result.grade[1] == "B"
    assert "Taken at the worst" in result.notes[0]


def test_the_aliases_u1_to_u10_name_the_columns():
    values = list(FIRM_N.values())[1:]
    by_alias = {f"U{number}": value for number, value in enumerate(values, 1)}
    assert score("agency-rating", by_alias).grade[0] == "AA"
