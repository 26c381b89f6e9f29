import pytest

from creditrules import hooks
from creditrules.rulebases import services
from scoring import builtin
from scoring.definition import StopFactor
from scoring.table import table_from_records
from tests.support.drafts import small_matrix, with_boundary, with_variable
from tests.support.hooks import replace_entries

FIRM = {"sample": "book", "firm_id": "7", "period": "2024"}


@pytest.fixture
def growing(methodologist, offer):
    """Its margin looks a year back: 130 / 100 - 1 = 0.3."""
    offer(
        {"firm_id": "7", "firm_name": "Мрія", "period": year, "net_sales": sales, "liquidity": 0.5}
        for year, sales in (("2023", 100), ("2024", 130))
    )
    formula = "net_sales / previous(net_sales) - 1"
    return services.propose(methodologist, with_variable(small_matrix(), "margin", formula=formula))


def test_a_firm_is_graded_under_the_draft_and_the_live_version(second, ask, methodologist):
    services.save_draft(
        methodologist, second, with_boundary(second.definition, "margin", 0, 0.3), 1
    )
    answer = ask(second, "trial", values={"liquidity": 2, "margin": 0.2})
    assert (answer["draft"]["grade"], answer["live"]["grade"]) == ("fair", "good")
    assert (answer["draft"]["rules"][0]["row"], answer["live"]["rules"][0]["row"]) == (2, 1)


def test_a_tried_firm_has_its_flags(draft, ask):
    values = {"liquidity": 2, "margin": 0.2}
    assert ask(draft, "trial", values=values)["draft"]["flags"] == ""
    flagged = ask(draft, "trial", values=values | {"equity": -1})["draft"]
    assert ">Negative equity<" in flagged["flags"]


def test_the_live_version_still_gets_a_variable_that_the_draft_renamed(second, ask, methodologist):
    renamed = second.definition.to_json().replace('"margin"', '"profit"')
    definition = with_variable(second.definition.from_json(renamed), "profit", aliases=["margin"])
    services.save_draft(methodologist, second, definition.replace(name="Renamed"), 1)
    assert ask(second, "trial", values={"liquidity": 2, "profit": 0.2})["live"]["grade"] == "good"


def test_a_firm_is_found_by_its_name_with_the_newest_period_first(growing, ask):
    found = ask(growing, "firms", sample="book", search="мрі")["firms"]
    assert [firm["label"] for firm in found] == ["Мрія, 2024", "Мрія, 2023"]


def test_a_firm_is_found_in_a_portfolio_that_has_no_names(draft, ask, monkeypatch):
    table = table_from_records([{"firm_id": code} for code in ("F14", "F1", "G")]).drop("firm_name")
    replace_entries(monkeypatch, hooks.sample_table, lambda key, limit: table)
    found = ask(draft, "firms", sample="book", search="f1")["firms"]
    assert [firm["label"] for firm in found] == ["F1", "F14"]


def test_moving_a_statement_item_moves_the_variable_that_looks_back(growing, ask):
    answer = ask(growing, "trial", **FIRM, values={"net_sales": 105})
    assert answer["inputs"][1]["value"] == pytest.approx(0.05)
    assert answer["draft"]["grade"] == "poor"


def test_a_kept_firm_carries_what_its_earlier_periods_gave(growing, ask):
    kept = ask(growing, "keep", **FIRM, values={})
    assert kept["values"]["margin"] == pytest.approx(0.3)
    assert kept["grade"] == "fair"


def test_a_firm_that_cannot_be_typed_in_is_not_kept_as_another(growing, ask):
    stop = StopFactor(condition="net_sales > previous(net_sales)", cap="poor", reason="Overtrading")
    ask(growing, "save", fields={"stop_factors": [stop.model_dump()]})
    assert "earlier periods" in ask(growing, "keep", **FIRM, values={})["error"]


def test_the_smallest_lift_reaches_the_boundary(growing, ask):
    (lift,) = ask(growing, "lifts", **FIRM, values={})["lifts"]
    assert lift["grade"] == "good"
    assert [(change["key"], change["to"]) for change in lift["changes"]] == [("liquidity", 1)]


def test_the_heat_map_has_a_grade_in_each_quarter(growing, ask):
    answer = ask(growing, "surface", **FIRM, values={}, x="liquidity", y="margin")
    ranks = answer["rank"]
    assert (ranks[0][0], ranks[0][-1], ranks[-1][0], ranks[-1][-1]) == (2, 1, 1, 0)
    assert answer["firm"] == pytest.approx([0.5, 0.3])


def test_a_heat_map_needs_two_variables_of_the_draft(draft, ask):
    for other in ("margin", "nothing"):
        assert "two different" in ask(draft, "surface", values={}, x="margin", y=other)["error"]


def test_a_word_that_is_no_term_leaves_the_firm_unscored_and_is_named(draft, ask):
    verdict = ask(draft, "trial", values={"liquidity": "plenty", "margin": 1})["draft"]
    assert verdict["grade"] is None
    assert "“plenty”" in verdict["because"][0]


def test_an_unfinished_draft_says_why_it_cannot_score(draft, ask):
    ask(draft, "save", rules={"start": 4, "stop": 4, "rows": [{}]})
    assert "cannot score a firm yet" in ask(draft, "trial", values={})["error"]


def test_every_built_in_rule_base_grades_its_test_firms_as_they_expect(draft_of, ask):
    for slug in builtin.slugs():
        draft = draft_of(slug)
        x, y = (variable.key for variable in draft.definition.criteria[:2])
        for firm in draft.definition.test_firms[:1]:
            values = dict(firm.values)
            assert ask(draft, "trial", values=values)["draft"]["grade"] == firm.grade
            assert ask(draft, "keep", values=values)["grade"] == firm.grade
            assert firm.grade in ask(draft, "explanation", values=values)["html"]
            assert ask(draft, "lifts", values=values)["remark"]
            assert ask(draft, "surface", values=values, x=x, y=y)["rank"]
        assert ask(draft, "trial", values={})["draft"]["grade"] is None
