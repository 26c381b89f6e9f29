import pytest
from django.utils import translation

import scoring
from creditrules.audit.models import Event
from creditrules.jobs import services as jobs
from creditrules.portfolios.forms.questions import firm_questions
from scoring.table import table_from_records
from tests.portfolios import firms
from tests.portfolios.firms import firm
from tests.portfolios.pages.reading import address
from tests.support.scoring import examples


@pytest.fixture
def paper(upload, shipped):
    """The paper's firm N, which is AA, without its credit history."""

    def store(**changes):
        record = examples("agency-rating")[0] | {"credit_history": None} | changes
        return upload("Paper", record, rule_bases=shipped("agency-rating")).portfolio

    return store


def save(me, portfolio, code, scope="every", fields=(), **values):
    typed = {f"value-{name}": value for name, value in values.items()}
    page = me.send(address("inputs", portfolio, firm=code), scope=scope, **typed, **dict(fields))
    jobs.drain()
    return page


def grades(portfolio, slug="small"):
    return [grade for _code, grade in firms.grades(firms.current(portfolio, slug))]


def test_a_named_step_makes_an_audited_revision_and_a_rescore(me, paper):
    portfolio = paper()
    assert grades(portfolio, "agency-rating") == [""]
    steps = me.open(address("inputs", portfolio, firm="N")).one("#id_value-credit_history")
    (step,) = (each["value"] for each in steps.all("option") if "never borrowed" in each.text)
    save(me, portfolio, "N", fields={"reason": "Bureau report"}, credit_history=step)
    assert grades(portfolio, "agency-rating") == ["AA"]
    event = Event.objects.get(action="upload.inputs_added")
    assert (event.reason, event.after["values"]) == ("Bureau report", {"credit_history": step})
    assert "expert input by analyst" in me.open(address("firm", portfolio, firm="N")).text


@pytest.mark.parametrize(
    ("language", "label"), [("en", "never borrowed"), ("uk", "кредитів не було")]
)
def test_never_borrowed_is_one_answer_that_each_rule_base_counts_its_own_way(language, label):
    agency, weighted = map(scoring.load, ("agency-rating", "weighted-criteria"))
    for asked in ([agency], [weighted], [agency, weighted]):
        with translation.override(language):
            questions = firm_questions(each.definition for each in asked)
            field = next(q for q in questions if q.column == "credit_history").form_field("")
        (chosen,) = (value for value, text in field.choices if label in text)
        firm = table_from_records([{"credit_history": field.clean(chosen)}])
        assert [each.values(firm)["credit_history"][0] for each in (agency, weighted)] == [6, 4]


def test_an_input_also_replaces_a_cell_that_the_file_gave_under_an_alias(me, paper):
    portfolio = paper(U7=1)
    assert "Now: over 180 days late" in me.open(address("inputs", portfolio, firm="N")).text
    save(me, portfolio, "N", credit_history="6.0")
    assert grades(portfolio, "agency-rating") == ["AA"]


@pytest.mark.parametrize(("scope", "wanted"), [("one", ["good", "fair"]), ("every", ["fair"] * 2)])
def test_an_input_holds_for_one_period_or_for_all(me, upload, small, scope, wanted):
    portfolio = upload("Years", firm("A", period="2023"), firm("A"), rule_bases=[small]).portfolio
    save(me, portfolio, "A", scope, margin="0")
    assert grades(portfolio) == wanted


def test_taking_an_input_back_restores_the_files_value(me, upload, small):
    portfolio = upload("Book", firm("A"), rule_bases=[small]).portfolio
    save(me, portfolio, "A", margin="0")
    save(me, portfolio, "A", liquidity="0")
    assert grades(portfolio) == ["poor"]
    save(me, portfolio, "A", fields={"clear-value-margin": "on"})
    assert grades(portfolio) == ["fair"]


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({}, "Nothing was changed."),
        ({"firm_age_years": "five"}, "“five” is not a number"),
        ({"firm_age_years": "-1", "credit_history": "6.0"}, "out of range"),
    ],
)
def test_a_faulty_form_stores_nothing(me, paper, values, said):
    portfolio = paper()
    assert said in save(me, portfolio, "N", **values).one(".alert-danger").text
    assert portfolio.revisions.count() == 1
