import pytest

from creditrules.jobs import services as jobs
from creditrules.portfolios import services
from scoring.table import table_from_records
from tests.api.firms import labelled
from tests.support.scoring import pairwise_auc

FIRMS = labelled()


@pytest.fixture
def api(altman, as_methodologist):
    return as_methodologist


@pytest.fixture
def study(api, methodologist):
    upload = services.add_upload(methodologist, "Defaults", table_from_records(FIRMS))
    body = {"portfolio": upload.portfolio_id, "label": "bankrupt", "holdout": {"by": "none"}}
    return f"lab/studies/{api.post('lab/studies/', body, 201)['id']}/"


def finished(api, queued):
    jobs.drain()
    experiment = api.get(f"lab/experiments/{queued['id']}/")
    assert experiment["state"] == "done", experiment["failure"]
    return experiment


def test_a_versions_validation_gives_the_figures_worked_out_apart(api, study):
    queued = api.post(study + "validate/", {"rulebase": "altman-z"}, 202)
    path = f"lab/experiments/{queued['id']}/"
    api.get(path + "report/", 409)
    assert api.post(path + "cancel/")["state"] == "cancelled"
    finished(api, api.post(path + "retry/"))
    champion = api.get(path + "report/")["models"][0]
    labels, risks = zip(*((firm["bankrupt"], -firm["net_sales"]) for firm in FIRMS), strict=True)
    passed = [firm["net_sales"] >= 85 for firm in FIRMS if firm["bankrupt"]]
    assert champion["auc"] == pytest.approx(pairwise_auc(labels, risks))
    assert champion["type_i_error"] == pytest.approx(sum(passed) / len(passed))
    (brief,) = api.rows("rulebases/altman-z/versions/1/reports/")
    assert (brief["experiment"], brief["champion"]["auc"]) == (queued["id"], champion["auc"])


def test_learning_ends_in_a_draft_that_can_be_tuned(api, study):
    api.get(study + "indicators/", 409)
    queued = api.post(study + "learn/", {"name": "Learnt", "settings": {"rules": 3}}, 202)
    draft = finished(api, queued)["draft"]
    assert max(each["auc"] for each in api.get(study + "indicators/")["indicators"]) > 0.9
    assert len(api.rows(f"drafts/{draft}/reports/")) == 1
    knob = api.rows("lab/knobs/", draft=draft)[0]
    settings = {"generations": 2, "limits": {knob["key"]: 0}}
    tuned = finished(api, api.post(study + "tune/", {"draft": draft, "settings": settings}, 202))
    assert knob in api.rows("lab/knobs/", draft=tuned["draft"])
    aim = {"draft": draft, "settings": {"aim": "type_i", "value": 0.05}}
    assert finished(api, api.post(study + "set-suspicion/", aim, 202))["draft"] == draft
    assert len(api.rows("lab/experiments/", study=api.get(study)["id"], state="done")) == 4


def test_a_request_that_cannot_work_is_refused_before_it_is_queued(api, study):
    for step, body in [
        ("validate", {}),
        ("validate", {"rulebase": "altman-z", "draft": 1}),
        ("learn", {}),
        ("learn", {"name": "A", "settings": {"rules": 0}}),
        ("tune", {"rulebase": "altman-z", "settings": {"limits": {"nothing": 0}}}),
    ]:
        api.refusal("POST", f"{study}{step}/", body)
    assert [each["kind"] for each in api.rows("lab/experiments/")] == ["selection"]
