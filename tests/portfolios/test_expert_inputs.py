import json

import pytest

from creditrules.audit.models import Event
from creditrules.errors import Forbidden, Refusal
from creditrules.jobs import services as jobs
from creditrules.portfolios import queries, services
from creditrules.portfolios.models import Upload
from scoring.definition import Step
from tests.portfolios.firms import current, expected, firm, firms, grades, rows, rules
from tests.support.drafts import with_variable
from tests.support.replay import replayed


@pytest.fixture
@replayed
def two_years(upload, small):
    records = [firm("A", 0.5, period=year) for year in ("2023", "2024")]
    return upload("Book", *records, rule_bases=[small]).portfolio


@pytest.fixture
def typed(analyst, two_years):
    def set_inputs(values, **options):
        services.set_inputs(analyst, two_years, "A", values, **options)
        jobs.drain()
        return [row.grade for row in rows(current(two_years))]

    return set_inputs


def test_inputs_make_an_audited_revision_and_a_rescore(typed, two_years):
    assert typed({"liquidity": 2}, period="2024", reason="Audited figure") == ["fair", "good"]
    event = Event.objects.get(action="upload.inputs_added")
    details = json.loads(event.details)
    assert (event.actor_name, event.reason) == ("analyst", "Audited figure")
    assert (details["before"]["values"], details["before"]["revision"]) == ({"liquidity": 0.5}, 1)
    assert (details["after"]["values"], details["after"]["revision"]) == ({"liquidity": 2}, 2)
    cells = queries.firm_table(two_years.revision, "A")
    assert cells["liquidity:origin"][0] is None
    assert "by analyst" in cells["liquidity:origin"][1]


def test_the_latest_word_on_a_cell_wins_and_can_be_taken_back(typed):
    assert typed({"liquidity": 2}) == ["good", "good"]
    assert typed({"margin": 0}, period="2023") == ["fair", "good"]
    assert typed({"liquidity": None}) == ["poor", "fair"]


def test_inputs_fill_a_later_uploads_blanks_but_not_its_figures(typed, upload, two_years):
    typed({"liquidity": 2})
    upload(two_years, firm("A", None, period="2025"), firm("A", 0.5, period="2026"))
    assert [row.grade for row in rows(current(two_years))] == ["good", "good", "good", "fair"]


def test_a_step_is_given_by_its_name(typed, publish):
    steps = [Step(name="thin", value=0), Step(name="ample", value=2)]
    publish(with_variable(rules(), "liquidity", steps=steps))
    assert typed({"liquidity": "ample"}) == ["good", "good"]


def test_an_input_replaces_the_cell_that_the_file_had_under_an_alias(analyst, upload, publish):
    small = publish(with_variable(rules(), "liquidity", aliases=["U1"])).rule_base
    record = {"firm_id": "A", "U1": 0.5, "margin": 0.2}
    portfolio = upload("Book", record, rule_bases=[small]).portfolio
    for value, grade in ((2, "good"), (None, "fair")):
        services.set_inputs(analyst, portfolio, "A", {"liquidity": value})
        jobs.drain()
        assert grades(current(portfolio)) == [("A", grade)]


def test_an_input_leaves_alone_an_alias_that_another_rule_base_reads_as_something_else(
    analyst, upload, publish
):
    small = publish(with_variable(rules(), "liquidity", aliases=["X1"])).rule_base
    other = publish(with_variable(rules(), "margin", aliases=["X1"]).replace(slug="b")).rule_base
    record = {"firm_id": "A", "X1": 0.5, "margin": 0.5, "liquidity": 0.5}
    portfolio = upload("Book", record, rule_bases=[small, other]).portfolio
    services.set_inputs(analyst, portfolio, "A", {"liquidity": 2})
    assert queries.firm_table(portfolio.revision, "A")["x1"].to_list() == [0.5]


def test_a_second_file_is_joined_on_the_firms_code(upload, book):
    given = [{"firm_id": code, "margin": 0.5} for code in ("F000", "F021", "nobody")]
    stored = upload(book, *given, {"firm_id": "F003", "margin": None}, kind=Upload.Kind.INPUTS)
    records = [e | {"margin": 0.5} if e["firm_id"] in ("F000", "F021") else e for e in firms()]
    assert grades(current(book)) == expected(records)
    assert stored.sentences == ["Rows whose firm or period is not in the portfolio: 1."]


@pytest.mark.parametrize(
    ("codes", "cause"), [(["nobody"], "None of these firms"), (["F001", "F001"], "more than one")]
)
def test_a_file_of_inputs_that_cannot_be_joined_is_refused(upload, book, codes, cause):
    with pytest.raises(Refusal, match=cause):
        upload(book, *({"firm_id": code, "margin": 1} for code in codes), kind=Upload.Kind.INPUTS)
    assert book.revisions.count() == 1


@pytest.mark.parametrize(
    ("code", "values", "period", "cause"),
    [
        ("B", {"margin": 1}, "", "no such firm"),
        ("A", {"margin": 1}, "2020", "no such firm"),
        ("A", {"firm_id": "B"}, "", "cannot change"),
        ("A", {"margin": float("inf")}, "", "cannot be stored"),
        ("A", {}, "", "no values"),
    ],
)
def test_bad_inputs_are_refused(analyst, two_years, code, values, period, cause):
    with pytest.raises(Refusal, match=cause):
        services.set_inputs(analyst, two_years, code, values, period)


def test_a_typed_firm_joins_the_portfolio(analyst, auditor, book):
    services.add_firm(analyst, book, firm(" New ", 0.1, 0))
    jobs.drain()
    assert grades(current(book)) == [*expected(firms()), ("New", "poor")]
    with pytest.raises(Refusal, match="code"):
        services.add_firm(analyst, book, firm(""))
    with pytest.raises(Forbidden):
        services.add_firm(auditor, book, firm("X"))
    with pytest.raises(Forbidden):
        services.set_inputs(auditor, book, "New", {"margin": 1})
