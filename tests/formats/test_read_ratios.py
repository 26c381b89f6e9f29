"""Columns of ready-made ratios that are out by a factor of 100."""

import pytest

from scoring import builtin
from scoring.formats.tables import Options, Question, read_table, read_tables
from scoring.system import System
from tests.engine.test_given_ratios import ITEMS, NEDOSEKIN, RATIOS, without_ranges
from tests.support.scoring import define


def csv(*rows, first=0):
    lines = [["firm_id", *rows[0]], *([f"F{n}", *r.values()] for n, r in enumerate(rows, first))]
    return "\n".join(",".join(map(str, line)) for line in lines).encode()


def read(*rows, answer="", known=NEDOSEKIN):
    return read_table(csv(*rows), "a.csv", Options(ratios=answer), [known])


def test_a_percent_sign_in_an_industry_average_is_read_in_the_variables_unit():
    growth = {"key": "growth", "percent": True, "industry": {"below": 0.5, "above": 2}}
    definition = define("sum", [growth])
    rows = [{"growth": own, "growth_industry_average": "15%"} for own in ("10%", "20%")]
    table = read(*rows, known=definition).table
    assert System(definition).values(table)["growth"].tolist() == [5, 40]


def test_a_column_of_percentages_is_a_question_that_either_answer_settles():
    firm = ITEMS | {"Quick Ratio": 21, "Cash Ratio": 1}
    with pytest.raises(Question, match="Quick Ratio, Cash Ratio") as asked:
        read(firm)
    assert (asked.value.option, [c.value for c in asked.value.choices]) == (
        "ratios",
        ["percent", "as-is"],
    )
    mended, kept = (
        System(NEDOSEKIN).evaluate(read(firm, answer=a).table) for a in ("percent", "as-is")
    )
    assert mended.score[0] == pytest.approx(0.7833, abs=1e-4)
    assert "100 times" in kept.reason[0]


def test_other_large_ratios_follow_and_those_in_doubt_are_named():
    rows = [RATIOS | {"equity_to_assets": e, "return_on_assets": 4} for e in (61.9, -20, -35)]
    reading = read(*rows, answer="percent")
    assert reading.table["equity_to_assets"].to_list() == pytest.approx([0.619, -0.2, -0.35])
    assert reading.table.select("return_on_assets", "quick_ratio").row(0) == (0.04, 0.9)
    assert "quick_ratio" in str(reading.warnings[-1])


def test_a_few_bad_cells_or_signed_percentages_ask_nothing():
    for cells in ((61.9, 0.5, 0.4), ("61.9%", "50%")):
        table = read(*(RATIOS | {"equity_to_assets": cell} for cell in cells)).table
        assert table["equity_to_assets"][1] == 0.5


def test_the_answer_reaches_only_the_cells_and_the_file_that_need_it():
    good = csv(RATIOS, RATIOS, RATIOS, first=2)
    bad = csv(*(RATIOS | {"equity_to_assets": cell} for cell in (61.9, "61.9%")))
    files = [("good.csv", good), ("bad.csv", bad)]
    with pytest.raises(Question):
        read_tables(files, None, [NEDOSEKIN])
    table = read_tables(files, Options(ratios="percent"), [NEDOSEKIN]).table
    assert table["equity_to_assets"].to_list() == pytest.approx([0.619] * 5)


def test_a_column_that_is_a_hundredth_is_a_question_too():
    firm = ITEMS | {"quick_ratio": 0.0021}
    with pytest.raises(Question, match="hundredth"):
        read(firm)
    assert read(firm, answer="percent").table["quick_ratio"][0] == pytest.approx(0.21)


@pytest.mark.parametrize(("average", "expected"), [(30, 0.3), (0.3, 0.3)])
def test_an_industry_average_stays_on_its_ratios_scale(average, expected):
    firm = ITEMS | {"quick_ratio": 21, "quick_ratio_industry_average": average}
    table = read(firm, answer="percent", known=builtin.definition("weighted-criteria")).table
    assert table["quick_ratio_industry_average"][0] == pytest.approx(expected)


def test_a_version_without_ranges_still_asks_about_a_whole_column():
    with pytest.raises(Question):
        read(RATIOS | {"equity_to_assets": 61.9}, known=without_ranges(NEDOSEKIN))


@pytest.mark.parametrize(("written", "meant"), [(120, 1.2), (2.5, 2.5)])
def test_altmans_turnover_follows_the_percentages_beside_it_if_it_is_as_large(written, meant):
    row = {"working_capital_to_assets": 15, "sales_to_closing_assets": written}
    table = read(row, answer="percent", known=builtin.definition("altman-z-prime")).table
    assert table.select(*row).row(0) == (0.15, meant)
