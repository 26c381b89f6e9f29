import pytest

from tests.portfolios.firms import firm
from tests.portfolios.pages.reading import address
from tests.portfolios.pages.statements import statement
from tests.support.replay import replayed


@pytest.fixture
@replayed
def rule_bases(shipped):
    return shipped("altman-z", "altman-z-double-prime", "agency-rating")


def memo(me, portfolio, **query):
    return me.open(address("dossier", portfolio, firm="Z1", **query))


def test_every_method_that_the_data_allows_is_shown_and_a_disagreement_is_named(
    me, upload, rule_bases
):
    portfolio = upload("Book", statement(), rule_bases=rule_bases[:1]).portfolio
    shown = memo(me, portfolio).one("#side-by-side")
    assert [(r["Rule base"], r["Score"], r["Grade"], r["Decision"]) for r in shown.rows] == [
        ("Altman Z", "2.310", "high", "Decline"),
        ("Altman Z″, any industry *", "3.360", "safe", "Lend"),
    ]
    assert shown.one(".alert").text == (
        "The rule bases disagree on the decision. "
        "To lend (1): Altman Z″, any industry. To decline (1): Altman Z."
    )


def test_rule_bases_that_agree_are_said_to(me, upload, rule_bases):
    portfolio = upload("Book", statement(net_sales=2000)).portfolio
    assert "says to lend" in memo(me, portfolio).one("#side-by-side").one(".alert").text


def test_the_other_rule_bases_name_the_inputs_that_they_lack(me, upload, rule_bases):
    portfolio = upload("Book", statement(market_value=None, credit_history=6)).portfolio
    agency, altman = memo(me, portfolio).one("#missing").column("Why it gives no score")
    assert "Past performance" in agency
    assert "Credit history" not in agency
    assert altman == "Missing: Market value of equity."


def test_a_chained_method_names_what_the_rule_bases_under_it_lack(me, upload, shipped):
    shipped("nedosekin", "credit-trend", "financial-state", "mamdani-credit")
    portfolio = upload("Book", statement(cash=50, receivables=100, net_income=60)).portfolio
    page = memo(me, portfolio)
    (lacking,) = page.one("#missing").column("Why it gives no score")
    assert "Probability of late payment" in lacking
    assert "An earlier period is needed for: Change in" in lacking
    assert "Takes scores from: Financial state, version 1" in page.one("#sources").text


def test_zero_over_zero_is_not_called_missing(me, upload, rule_bases):
    portfolio = upload("Book", statement(market_value=0, total_liabilities=0)).portfolio
    reasons = memo(me, portfolio).one("#missing").column("Why it gives no score")
    assert reasons[1] == "Cannot be computed from these figures: Market value to liabilities."


def test_a_cell_that_is_no_number_is_not_called_missing(me, upload, rule_bases):
    portfolio = upload("Book", statement(market_value="a lot")).portfolio
    assert "a lot" in memo(me, portfolio).one("#missing").rows[1]["Why it gives no score"]


def test_trends_run_up_to_the_memos_period(me, upload, rule_bases):
    years = {"2022": 400, "2023": 1000, "2024": 2000}
    records = [statement(period=year, net_sales=sales) for year, sales in years.items()]
    portfolio = upload("Book", *records, rule_bases=rule_bases[:1]).portfolio
    page = memo(me, portfolio, period="2023")
    assert page.one("#grades").rows[0] == {
        "Rule base": "Altman Z",
        "2022": "very high",
        "2023": "high",
    }
    chart = page.one("#trends").all(".chart")[0]
    assert [dot.text for dot in chart.all("circle")] == ["1.71", "2.31"]
    assert "2024" not in page.one("#figures").text


def test_the_memo_names_the_versions_and_any_override(me, book, stricter, override):
    version = stricter()
    override(book, "F000", "fair")
    page = me.open(address("dossier", book, firm="F000"))
    (source,) = page.one("#sources").rows
    assert (source["Rules"], source["SHA-256"]) == ("Small, version 2", version.sha256[:12])
    assert page.rows[0]["Grade"] == "fair overrides the model's poor"
    assert "A <b>guarantee</b>" in page.one("#side-by-side").text


def test_the_memo_mentions_a_waiting_override_of_its_own_period_and_keeps_the_grade(
    me, book, propose, upload
):
    period = propose(book, "F000", "good").period
    upload(book, firm("F000", period="2019"))
    page = me.open(address("dossier", book, firm="F000", period=period))
    assert "Override: good Lend Waiting for approval" in page.one("#waiting").text
    assert page.rows[0]["Grade"] == "poor"
    assert not me.open(address("dossier", book, firm="F000", period="2019")).all("#waiting")
    assert not me.open(address("dossier", book, firm="F001")).all("#waiting")
