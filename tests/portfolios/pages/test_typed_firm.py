import pytest

from creditrules.jobs import services as jobs
from creditrules.portfolios import demo
from creditrules.portfolios.models import Portfolio, Upload
from tests.portfolios import firms
from tests.portfolios.pages.reading import address
from tests.portfolios.pages.statements import ITEMS
from tests.support.drafts import small_matrix, with_variable
from tests.support.scoring import examples


def typed(rulebase="small", values=(), **more):
    values = dict(values) or {"liquidity": "2", "margin": "0.2"}
    return {"rulebase": rulebase, "rate": 1, **{f"value-{k}": v for k, v in values.items()}, **more}


def verdict(page):
    return page.all(".verdict-sentence")[0].text


def test_statement_items_are_explained_for_any_role_and_nothing_is_stored(visit, auditor, shipped):
    shipped("altman-z", "altman-z-double-prime")
    page = visit(auditor).send(address("try"), **typed("altman-z", ITEMS))
    assert "“high”, with a score of 2.31" in verdict(page)
    assert [(row["Score"], row["Grade"]) for row in page.one("#others").rows] == [("3.360", "safe")]
    assert not page.all("#add")
    assert not Upload.objects.exists()


def test_ready_ratios_and_named_steps_give_the_papers_grade(me, shipped):
    shipped("agency-rating")
    values = examples("agency-rating")[0] | {"past_performance": "5.0", "credit_history": "6.0"}
    page = me.send(address("try"), **typed("agency-rating", values))
    assert "“AA”, with a score of 0.6429" in verdict(page)


def test_every_built_in_rule_base_has_a_box_for_each_column_that_it_reads(me, builtins):
    columns = demo.generate(1).columns
    for version in (each for each in builtins if not each.definition.component):
        page = me.open(address("try", rulebase=version.definition.slug))
        boxes = {each["name"] for each in page.all("input") + page.all("select")}
        assert {f"value-{name}" for name in version.system.coverage(columns).columns} <= boxes


def test_numbers_are_typed_and_shown_the_ukrainian_way(me, shipped):
    shipped("altman-z")
    me.client.cookies["django_language"] = "uk"
    values = ITEMS | {"total_assets": "1 000", "net_sales": "1 000,0", "ebit": "100,000"}
    assert "2,31" in verdict(me.send(address("try"), **typed("altman-z", values)))


def test_a_number_that_could_be_read_two_ways_is_refused_and_kept(me, small):
    page = me.send(address("try"), **typed(values={"liquidity": "1,234", "margin": "0.2"}))
    assert "Liquidity: “1,234” can be read in two ways" in page.one(".alert-danger").text
    assert page.one("#id_value-liquidity")["value"] == "1,234"
    assert not page.all(".verdict")


@pytest.mark.parametrize(
    ("percent", "margin", "grade"),
    [(False, "0,25", "good"), (False, "25%", "good"), (False, "5%", "fair"), (True, "5%", "good")],
)
def test_a_form_takes_a_decimal_comma_and_a_percent_sign(me, publish, percent, margin, grade):
    publish(with_variable(small_matrix(), "margin", percent=percent))
    page = me.send(address("try"), **typed(values={"liquidity": "1,234.5", "margin": margin}))
    assert f"“{grade}”" in verdict(page)


def test_an_amount_takes_no_percent_sign(me, shipped):
    shipped("altman-z")
    page = me.send(address("try"), **typed("altman-z", ITEMS | {"ebit": "25%"}))
    assert "EBIT: “25%”: a percent sign has no meaning here" in page.one(".alert-danger").text


def test_a_missing_figure_gives_a_reason_and_no_grade(me, small):
    page = me.send(address("try"), **typed(values={"liquidity": "2"}))
    assert verdict(page) == "This firm is not scored."
    assert "No value for: Margin" in page.text
    assert "at least one figure" in me.send(address("try"), rulebase="small", rate=1).text


def test_choosing_another_rule_base_loses_nothing_that_was_typed(me, small, shipped):
    shipped("altman-z")
    page = me.send(address("try"), **typed("altman-z"))
    assert page.one("#id_value-margin")["value"] == "0.2"


def test_the_firm_goes_into_a_new_portfolio_that_the_rule_base_then_scores(me, small):
    identity = {"firm_id": "0042", "firm_name": "<b>Mill", "period": "31.12.2024"}
    page = me.send(
        address("add_firm"), **typed(new_portfolio="Typed", exposure="1 500", **identity)
    )
    assert page.one("h1").text == "<b>Mill"
    jobs.drain()
    (row,) = firms.rows(firms.current(Portfolio.objects.get(name="Typed")))
    assert (row.firm_id, row.period, row.grade, row.exposure) == ("0042", "2024", "good", 1500)


def test_a_firm_that_the_portfolio_has_is_replaced_only_when_the_analyst_says_so(me, book):
    fields = typed(firm_id="F000", period="2024", portfolio=book.pk)
    page = me.send(address("add_firm"), **fields)
    assert "already has this firm and period" in page.text
    assert (book.revisions.count(), page.one("#id_replace")["type"]) == (1, "checkbox")
    me.send(address("add_firm"), **fields, replace="on")
    jobs.drain()
    assert firms.grades(firms.current(book))[0] == ("F000", "good")


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"new_portfolio": "Typed"}, "Give the firm's code."),
        ({"firm_id": "A"}, "Either choose a portfolio or name a new one."),
        ({"firm_id": "A", "new_portfolio": "Book"}, "already a portfolio named"),
        ({"firm_id": "A", "new_portfolio": "Typed", "period": "06/07/24"}, "Type a year"),
    ],
)
def test_a_firm_that_cannot_be_added_stays_in_the_form(me, book, fields, said):
    page = me.send(address("add_firm"), **typed(**fields))
    assert said in page.one(".alert-danger").text
    assert page.one("#id_value-margin")["value"] == "0.2"
    assert Upload.objects.count() == 1


def test_an_impossible_ratio_is_named_by_its_box(me, shipped):
    shipped("altman-z")
    page = me.send(address("try"), **typed("altman-z", ITEMS | {"working_capital_to_assets": 15}))
    said = page.text
    assert "Column Working capital to assets: the value is" in said
    assert "Row 1" not in said
