import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from creditrules.audit.models import Event
from scoring import builtin
from tests.api.firms import FIGURES, figures
from tests.support.scoring import examples

ONE, MANY = "rulebases/altman-z/score/", "rulebases/altman-z/score-batch/"


@pytest.fixture
def api(altman, as_auditor):
    return as_auditor


def test_one_firm_gets_its_grade_and_the_rules_that_gave_it(api, altman):
    events = Event.objects.count()
    assert api.post(ONE, {"firm_id": "007", "period": "2024", "values": figures(1500)}) == {
        "firm_id": "007",
        "period": "2024",
        "score": pytest.approx(4.115),
        "grade": "very low",
        "class": "",
        "decision": "lend",
        "status": "scored",
        "reason": "",
        "notes": "",
        "flags": [],
        "rulebase": "altman-z",
        "version": 1,
        "sha256": altman.live.sha256,
        "unused": [],
    }
    assert Event.objects.count() == events


def test_a_publish_holds_from_the_very_next_request(api, stricter, publish):
    def grade(path=ONE, **more):
        answer = api.post(path, {"values": figures(500), **more})
        return answer["version"], answer["grade"]

    assert (grade(), grade(stricter + "score/")) == ((1, "very low"), (None, "possible"))
    publish(stricter)
    assert (grade(), grade(version=1)) == ((2, "possible"), (1, "very low"))


def test_one_firm_takes_two_queries(api):
    api.post(ONE, {"values": figures(1)})
    with CaptureQueriesContext(connection) as asked:
        api.post(ONE, {"values": figures(2)})
    assert len(asked) == 2


def test_a_misspelt_name_is_pointed_out(api):
    answer = api.post(ONE, {"values": FIGURES | {"Net Sale": 1500}})
    assert (answer["status"], answer["score"], answer["unused"]) == ("unscored", None, ["Net Sale"])
    assert "Sales to assets" in answer["reason"]


def test_a_number_in_a_local_style_is_never_guessed_at(api):
    answer = api.post(ONE, {"values": figures("1,500")})
    assert answer["status"] == "unscored"
    assert "1,500" in answer["reason"]


def test_a_text_is_read_as_a_typed_number_unless_it_names_a_step(as_methodologist):
    variables = [
        {"key": "margin"},
        {"key": "growth", "percent": True},
        {"key": "stake", "steps": [{"name": "50%", "value": 3}]},
        {"key": "cash"},
    ]
    definition = {"format": 1, "slug": "typed", "method": "sum", "variables": variables}
    draft = as_methodologist.post("drafts/", {"definition": definition}, 201)["id"]
    values = {"margin": "25%", "growth": "20%", "stake": "50%", "cash": "1 000,5"}
    firms = [{"values": values}, {"values": values | {"cash": "5%"}}]
    read, unread = as_methodologist.post(f"drafts/{draft}/score-batch/", {"firms": firms})[
        "results"
    ]
    assert read["score"] == 0.25 + 20 + 3 + 1000.5
    assert "“5%” is not a number" in unread["reason"]


def test_the_papers_firm_is_explained(builtins, as_analyst):
    (firm,) = examples("agency-rating")
    body = {"firm_id": firm.pop("firm_id"), "values": firm, "explain": True}
    answer = as_analyst.post("rulebases/agency-rating/score/", body)
    assert (answer["grade"], answer["class"]) == ("AA", "А")
    assert answer["score"] == pytest.approx(0.642857, abs=1e-6)
    assert answer["explanation"]["next_grade"] == "AAA"
    assert answer["explanation"]["lifts"]


def test_every_methods_explanation_is_as_the_document_says(builtins, as_analyst):
    for slug, definition in builtin.definitions().items():
        firms = [{"values": dict(firm.values)} for firm in definition.test_firms[:2]]
        body = {"firms": [*firms, {"values": {}}], "explain": True}
        results = as_analyst.post(f"rulebases/{slug}/score-batch/", body)["results"]
        expected = [firm.grade for firm in definition.test_firms[:2]]
        assert [result["grade"] for result in results] == [*expected, ""]
        assert results[-1]["explanation"]["status"] == "unscored"


def test_a_batch_keeps_its_order_and_one_bad_firm_spoils_no_other(api):
    firms = [{"values": figures(sales)} for sales in (200, "n/a?", 50)]
    results = api.post(MANY, {"firms": firms})["results"]
    assert [(each["firm_id"], each["grade"]) for each in results] == [
        ("1", "possible"), ("2", ""), ("3", "high"),
    ]  # fmt: skip


def test_earlier_periods_feed_the_later(as_methodologist):
    growth = {"key": "rise", "formula": "net_sales / previous(net_sales)"}
    definition = {"format": 1, "slug": "rise", "method": "sum", "variables": [growth]}
    draft = as_methodologist.post("drafts/", {"definition": definition}, 201)["id"]
    now, then = ({"period": p, "values": {"net_sales": n}} for p, n in (("2024", 6), ("2023", 4)))
    assert (
        as_methodologist.post(f"drafts/{draft}/score/", now | {"earlier": [then]})["score"] == 1.5
    )
    batch = {"firms": [now | {"firm_id": "a"}, then | {"firm_id": "a"}, now | {"firm_id": "b"}]}
    results = as_methodologist.post(f"drafts/{draft}/score-batch/", batch)["results"]
    assert [each["score"] for each in results] == [1.5, None, None]


def test_what_could_be_read_in_two_ways_is_refused(api):
    same = {"firm_id": "a", "period": "2024", "values": {}}
    for path, body, cause in [
        (ONE, {"values": {"net_sales": 1, "Net sales": 2}}, "given twice"),
        (ONE, {"values": {"net_sales": True}}, "values.net_sales"),
        (ONE, {"values": {"period": 2024}}, "values.period"),
        (ONE, {"values": {"net_sales": 10**400}}, "too large"),
        (ONE, {"values": {}, "period": "01/02/2024"}, "neither a year nor a date"),
        (ONE, {"values": {}, "earlier": [{"period": "2023", "values": {}}]}, "later than"),
        (MANY, {"firms": [same, same | {"period": "2024-12-31"}]}, "twice for one period"),
        (MANY, {"firms": [{"firm_id": "2", "values": {}}, {"values": {}}]}, "or none"),
        (MANY, {"firms": [same, {"value": {}}]}, "firms.1.value"),
        (MANY, {"firms": [{"values": {}}] * 201, "explain": True}, "up to 200"),
    ]:
        assert cause in api.refusal("POST", path, body)["message"]
